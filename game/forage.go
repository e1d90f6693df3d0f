package game

import (
	"fmt"

	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/game/internal/editor"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// This file has all that the window knows of foraging.

func foundFoodCommand(r runner) command {
	return command{shortcut{"G", "Tell a real robot it is on food"}, func() { r.Apply(edit.FindFood{}) }}
}

// showForaging adds a forager's progress to the panel.
func (m *missionSection) showForaging(column *geom.Rect) {
	if f := m.scene.Belief.Foraging; m.scene.Scenario.Mission == pilot.Forage {
		m.row(column, "Rounds made", fmt.Sprintf("%d of %d", len(f.Hauls), f.Rounds), "Trips from the nest and back.")
		m.row(column, "Food", fmt.Sprintf("%d home, %d carried", f.Brought(), f.Carrying), "Units brought to the nest, and picked up in this round.")
	}
}

// forageTools returns the editor's tools for food and the nest.
func (d *draft) forageTools() []tool {
	return []tool{
		{name: "Food", icon: ui.FoodIcon, use: d.onClick(d.doc.AddFood), hint: "Click to set down food, for the forage mission."},
		{name: "Nest", icon: ui.NestIcon, use: d.onClick(d.doc.SetNest), hint: "Click to place the nest. With none, a forager carries food to its start."},
	}
}

// drawForageItem draws food or the nest at a point of the editor's canvas.
func (d *draft) drawForageItem(kind editor.Kind, at geom.Vec) {
	pen, t := &d.ui.Pen, d.ui.Theme
	if kind == editor.Food {
		render.FoodMark(pen, at, 8, false, t)
		return
	}
	radius := d.robotMarkRadius() + 7
	pen.Disc(at, radius, paint.Fade(t.Hues[render.Tan], 0.3))
	pen.Ring(at, radius, 2, t.Hues[render.Tan])
	pen.Write("Nest", at.Sub(geom.V(0, radius+11)), paint.Centre, ui.Small, t.Ink)
}

func noteUnusedFood(u *ui.UI, column *geom.Rect, s *scenario.Scenario) {
	if s.Mission != pilot.Forage && (len(s.Food) > 0 || s.Forage.Nest != nil) {
		u.Paragraph(column, "Only the forage mission uses food and the nest.")
	}
}
