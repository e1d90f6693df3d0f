//go:build window

package game

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gridrover/engine/record"
	"gridrover/engine/recording"
	"gridrover/geom"
	"gridrover/robot"
)

// tick returns the one that the title of a paused window shows.
func (d *desktop) tick() int {
	d.t.Helper()
	title := d.do("getwindowname", d.id)
	var minutes, seconds float64
	if _, err := fmt.Sscanf(title[strings.LastIndex(title, " at ")+1:], "at %f:%f", &minutes, &seconds); err != nil {
		d.t.Fatalf("the title %q has no time: %v", title, err)
	}
	return int(math.Round((60*minutes + seconds) / robot.Tick))
}

// step presses a key that steps by a tick some times, and waits to see them all taken.
func (d *desktop) step(key string, ticks int) {
	d.t.Helper()
	want := d.tick() + ticks
	d.do("key", "--repeat", fmt.Sprint(max(ticks, -ticks)), "--delay", "4", key)
	d.await(fmt.Sprint("tick ", want), func() bool { return d.tick() == want })
}

// scrub drags the timeline of a run that is known up to a tick, from one share of it to another.
// A seek pauses, so it cannot settle while the button is down: it waits for the time instead.
func (d *desktop) scrub(plan *user, last int, from, to float64) {
	d.t.Helper()
	reach := func(share float64) {
		d.await(fmt.Sprint("a share of ", share), func() bool { return math.Abs(float64(d.tick())/float64(last)-share) < 0.05 })
	}
	d.moveTo(plan.timelineAt(from))
	d.do("mousedown", "1")
	reach(from)
	end := plan.timelineAt(to)
	d.do("mousemove", "--window", d.id, fmt.Sprintf("%.0f", end.X), fmt.Sprintf("%.0f", end.Y))
	reach(to)
	d.do("mouseup", "1")
	d.settle()
}

func TestWindowRewindsAndBranches(t *testing.T) {
	folder, world, plan := savedRoom(t, "room.yaml")
	d, quit := launch(t, folder, world, "--start", "1,1,0", "--walkers", "0", "--customer", "3,4", "--out", "out")
	kept, dropped, branched := geom.V(6, 1), geom.V(7, 4), geom.V(2, 3)

	// Settling lets the run go on for a moment, so it is made slow, and the edits are far apart.
	d.do("key", "--repeat", "8", "bracketleft")
	d.do("key", "space")
	d.awaitFlip()
	d.click("1", plan.find("Record"))
	d.click("1", plan.truth(kept))
	early := d.tick()
	d.step("period", 2*early+200)
	d.click("1", plan.truth(dropped))
	late := d.tick()

	d.scrub(plan, late, 0.8, 0.1)
	d.moveTo(plan.find("Back to now"))
	d.do("click", "1")
	d.await("the present", func() bool { return d.tick() >= late })
	d.scrub(plan, d.tick(), 0.3, 0.6)
	d.step("comma", -3)
	d.step("period", 2)
	d.click("1", plan.truth(branched))
	quit()

	content, err := os.ReadFile(filepath.Join(folder, "out", "summary.json"))
	if err != nil {
		t.Fatal(err)
	}
	var summary record.Summary
	if err := json.Unmarshal(content, &summary); err != nil {
		t.Fatal(err)
	}
	playback, err := recording.Open(filepath.Join(folder, "room.grr"), func(warning string) { t.Error(warning) })
	if err != nil {
		t.Fatal(err)
	}
	playback.Seek(math.MaxInt32)
	end := playback.Snapshot()
	want := []geom.Vec{geom.V(3, 4), kept, branched}
	if len(summary.Customers) != len(want) || len(end.Belief.Customers) != len(want) || end.Tick >= late {
		t.Fatalf("the customers are %+v, and at tick %d of the recording %+v; want them at %v before tick %d", summary.Customers, end.Tick, end.Belief.Customers, want, late)
	}
	for i, c := range summary.Customers {
		if geom.V(c.X, c.Y).Dist(want[i]) > 2.5/plan.views.camera.Scale {
			t.Errorf("customer %d is at %.2f,%.2f, want %v", i+1, c.X, c.Y, want[i])
		}
	}
}
