//go:build window

package game

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/mapping/mapio"
)

// patience bounds every wait. Nothing here depends on how fast the machine is.
const patience = 2 * time.Minute

// desktop works the real program's window with xdotool.
type desktop struct {
	t      *testing.T
	id     string
	paused bool
}

func xdotool(ctx context.Context, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	out, err := exec.CommandContext(ctx, "xdotool", args...).CombinedOutput()
	return strings.TrimSpace(string(out)), err
}

func (d *desktop) do(args ...string) string {
	d.t.Helper()
	out, err := xdotool(d.t.Context(), args...)
	if err != nil {
		d.t.Fatalf("xdotool %v: %v: %s", args, err, out)
	}
	return out
}

func (d *desktop) await(what string, done func() bool) {
	d.t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(30 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// awaitFlip waits for the title to show that the run was paused or resumed.
func (d *desktop) awaitFlip() {
	d.t.Helper()
	d.paused = !d.paused
	d.await(fmt.Sprint("paused to be ", d.paused), func() bool { return strings.Contains(d.do("getwindowname", d.id), "(paused)") == d.paused })
}

// settle returns once the window has dealt with all input so far. Input comes in
// order, so that is when it has answered a press of the pause key. The second
// press puts the pace back, and makes sure of a further frame.
func (d *desktop) settle() {
	d.t.Helper()
	for range 2 {
		d.do("key", "space")
		d.awaitFlip()
	}
}

func (d *desktop) moveTo(p geom.Vec) {
	d.do("mousemove", "--window", d.id, fmt.Sprintf("%.0f", p.X), fmt.Sprintf("%.0f", p.Y))
	d.settle()
}

func (d *desktop) click(button string, at geom.Vec) {
	d.moveTo(at)
	d.do("click", button)
	d.settle()
}

func (d *desktop) drag(from, to geom.Vec) {
	d.moveTo(from)
	d.do("mousedown", "1")
	d.settle()
	d.moveTo(to)
	d.do("mouseup", "1")
	d.settle()
}

// launch builds the program and starts it in a folder, in a window of the minimum
// size. quit interrupts it, and fails the test unless it ends cleanly.
func launch(t *testing.T, folder string, args ...string) (d *desktop, quit func()) {
	if _, err := exec.LookPath("xdotool"); err != nil || os.Getenv("DISPLAY") == "" {
		t.Fatal("this test needs xdotool and a display: run it under xvfb-run")
	}
	binary := filepath.Join(t.TempDir(), "gridrover")
	if out, err := exec.Command("go", "build", "-o", binary, "gridrover").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, out)
	}
	var output bytes.Buffer
	program := exec.CommandContext(t.Context(), binary, args...)
	program.Dir, program.Stdout, program.Stderr = folder, &output, &output
	if err := program.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan struct{})
	var exit error
	go func() { exit = program.Wait(); close(ended) }()
	t.Cleanup(func() { <-ended; t.Logf("the program said: %q", &output) })
	over := func() bool {
		select {
		case <-ended:
			return true
		default:
			return false
		}
	}

	d = &desktop{t: t}
	d.await("the window", func() bool {
		if over() {
			t.Fatalf("the program ended: %v", exit)
		}
		var err error
		d.id, err = xdotool(t.Context(), "search", "--all", "--onlyvisible", "--pid", fmt.Sprint(program.Process.Pid), "--name", " - gridrover$")
		return err == nil
	})
	d.do("windowfocus", "--sync", d.id)
	d.settle()
	d.await("the window to take its size", func() bool {
		d.do("windowmove", d.id, "0", "0", "windowsize", d.id, fmt.Sprint(minWidth), fmt.Sprint(minHeight))
		d.settle()
		return strings.Contains(d.do("getwindowgeometry", d.id), fmt.Sprintf("%dx%d", minWidth, minHeight))
	})
	return d, func() {
		if err := program.Process.Signal(os.Interrupt); err != nil {
			t.Fatal(err)
		}
		if d.await("the program to end", over); exit != nil {
			t.Fatalf("the program ended with %v", exit)
		}
	}
}

// savedRoom saves the room as a map, and opens it in an app with no window, which
// tells where things are in the real one.
func savedRoom(t *testing.T, name string) (folder, world string, plan *user) {
	folder = t.TempDir()
	world = filepath.Join(folder, name)
	if err := mapio.Save(world, room().Map); err != nil {
		t.Fatal(err)
	}
	s, err := scenario.Open(world, scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return folder, world, newUser(t, s)
}

func TestWindowTakesClicksAndDrags(t *testing.T) {
	folder, world, plan := savedRoom(t, "room.yaml")
	d, quit := launch(t, folder, world, "--start", "1,1,0", "--walkers", "0", "--customer", "3,4", "--customer", "1,4", "--out", "out")

	moved, first, second := geom.V(2, 3), geom.V(6, 1), geom.V(6.5, 3)
	d.moveTo(plan.find("Pause"))
	d.do("click", "1")
	d.awaitFlip()
	d.drag(plan.belief(geom.V(3, 4)), plan.belief(moved))
	d.click("3", plan.truth(geom.V(1, 4)))
	d.click("1", plan.truth(first))
	// After a pan, the same place is elsewhere in both views.
	pan := geom.V(-30, 20)
	d.drag(plan.belief(geom.V(7, 4)), plan.belief(geom.V(7, 4)).Add(pan))
	d.click("1", plan.truth(second).Add(pan))
	d.do("key", "s")
	d.settle()
	quit()

	if _, err := mapio.Load(filepath.Join(folder, "room-map.yaml"), mapio.Options{}); err != nil {
		t.Errorf("the saved map: %v", err)
	}
	content, err := os.ReadFile(filepath.Join(folder, "out", "summary.json"))
	if err != nil {
		t.Fatal(err)
	}
	var summary record.Summary
	if err := json.Unmarshal(content, &summary); err != nil {
		t.Fatal(err)
	}
	want, tolerance := []geom.Vec{moved, first, second}, 2.5/plan.views.camera.Scale
	if len(summary.Customers) != len(want) {
		t.Fatalf("the customers are %+v, want them at %v", summary.Customers, want)
	}
	for i, c := range summary.Customers {
		if geom.V(c.X, c.Y).Dist(want[i]) > tolerance {
			t.Errorf("customer %d is at %.2f,%.2f, want %v", i+1, c.X, c.Y, want[i])
		}
	}
}
