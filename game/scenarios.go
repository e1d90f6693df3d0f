package game

import (
	"path/filepath"
	"slices"

	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
)

// scenarioMenu is the toolbar's list of the built-in scenarios, and of the files that were opened or saved.
type scenarioMenu struct {
	*env
	// names are what Options.Open takes, and labels what the menu shows for each.
	names, labels []string
}

func newScenarioMenu(e *env) *scenarioMenu {
	m := &scenarioMenu{env: e}
	for _, builtin := range scenario.Builtins() {
		m.add(builtin.Name, builtin.Title)
	}
	if first := e.runner.Snapshot().Scenario; !slices.Contains(m.names, first.Name) {
		m.add(first.Name, first.Title)
	}
	return m
}

// add lists a scenario last, in place of any of the same name.
func (m *scenarioMenu) add(name, title string) {
	if i := slices.Index(m.names, name); i >= 0 {
		m.names, m.labels = slices.Delete(m.names, i, i+1), slices.Delete(m.labels, i, i+1)
	}
	label := filepath.Base(name)
	if title != "" && title != label {
		label += ": " + title
	}
	m.names, m.labels = append(m.names, name), append(m.labels, label)
}

func (m *scenarioMenu) show(r geom.Rect, open func(name string)) {
	running := m.scene.Scenario.Name
	face := ui.Face{Label: filepath.Base(running), Tip: "Choose a scenario"}
	m.ui.Menu("scenario", r, face, m.labels, slices.Index(m.names, running), func(i int) { open(m.names[i]) })
}
