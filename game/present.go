package game

import (
	"slices"

	"gridrover/game/ui"
	"gridrover/render/paint"
)

// enlargement returns how much larger than usual everything is drawn.
func (a *app) enlargement() float64 {
	if a.studio.presenting && !a.help { // The help needs the whole window.
		return 1.35
	}
	return 1
}

// showPresentation shows the views and the status line alone. The keys and the mouse work as ever.
func (a *app) showPresentation() {
	if slices.Contains(a.ui.In.Pressed, ui.Escape) && !a.help && a.gesture == nil && a.tool == &tools[0] {
		a.studio.presenting = false
	}
	a.obeyKeys()
	a.drive()
	rest := a.ui.Window()
	status := paint.CutBottom(&rest, statusHeight)
	a.showStage(rest)
	a.showStatus(status)
}
