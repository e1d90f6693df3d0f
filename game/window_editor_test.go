//go:build window

package game

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"gridrover/engine/scenario"
	"gridrover/geom"
)

func TestWindowUndoesAndSaves(t *testing.T) {
	folder, world, plan := savedRoom(t, "plan.yaml")
	plan.press("e")
	d, quit := launch(t, folder, world, "--start", "1,1,0")
	// The title bar tells when each step has been taken.
	then := func(state string, args ...string) {
		t.Helper()
		d.do(args...)
		d.await(state, func() bool { return strings.Contains(d.do("getwindowname", d.id), state) })
	}
	click := func(at geom.Vec) []string {
		return []string{"mousemove", "--window", d.id, fmt.Sprintf("%.0f", at.X), fmt.Sprintf("%.0f", at.Y), "click", "1"}
	}
	const clean, unsaved = "(editing)", "(editing, unsaved)"
	then(clean, "key", "e")
	d.do("key", "3")
	then(unsaved, click(plan.inEditor(2, 3))...)
	then(clean, "key", "ctrl+z")
	d.do("key", "2")
	then(unsaved, click(plan.inEditor(6, 2))...)
	then(clean, click(plan.find("Undo"))...)
	then(unsaved, "key", "ctrl+shift+z")
	then("Save the scenario", "key", "ctrl+s")
	then("mine.yaml "+clean, "key", "m", "i", "n", "e", "Return")
	quit()

	saved, err := scenario.Open(filepath.Join(folder, "mine.yaml"), scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if len(saved.Boxes) != 0 || len(saved.Customers) != 1 || saved.Customers[0].At.Dist(geom.V(6, 2)) > 0.05 {
		t.Errorf("saved the boxes %v and the customers %v, want only a customer at 6,2", saved.Boxes, saved.Customers)
	}
}
