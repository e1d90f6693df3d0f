package stepper

import (
	"errors"
	"fmt"
	"slices"

	"gridrover/engine"
	"gridrover/geom"
	"gridrover/mapping/locate"
	"gridrover/mapping/mcl"
)

// filterTicks is how many ticks of the filter are shown. It does not resample at every tick.
const filterTicks = 5

func explainFilter(t *engine.Timeline) (*Walkthrough, error) {
	var (
		steps  []Step
		focus  geom.Rect
		before []mcl.Particle
		moved  bool
	)
	last := t.Viewed().Tick()
	for e := t.Copy(last - filterTicks); e.Tick() < last; {
		scene := e.Snapshot() // The particles are weighed against the map as it was before the tick.
		e.Pilot().WatchFilter(func(stage locate.Stage, now []mcl.Particle) {
			earlier := before
			before = now
			moved = moved || stage == locate.Moved
			if stage == locate.Begun && len(steps) > 0 {
				return
			}
			if len(steps) == 0 {
				focus = geom.RectAround(now[0].Pose.Pos(), geom.V(1, 1).Scale(scene.Belief.Grid.Resolution()))
			}
			for _, p := range now {
				focus = focus.Include(p.Pose.Pos())
			}
			pane := Pane{Title: fmt.Sprintf("The particle filter, %s", ticksBefore(last-scene.Tick-1)), Scene: scene}
			if stage != locate.Begun && stage != locate.Weighed {
				pane.Figures = []Figure{{Label: "Before this step", Role: Earlier, Poses: weighted(earlier)}}
			}
			pane.Figures = append(pane.Figures, Figure{Label: "Particles, by weight", Role: Guess, Poses: weighted(now)})
			steps = append(steps, Step{describeStage(stage, earlier, now), []Pane{pane}})
		})
		tick := e.Tick()
		t.Advance(e)
		if e.Tick() == tick {
			break
		}
	}
	switch {
	case len(steps) == 0:
		return nil, errors.New("the filter has not run in the last half second, as the robot has only just started, is lost, or locates itself in another way")
	case !moved:
		return nil, errors.New("the robot has stood still for the last half second, which gives the filter nothing to do")
	}
	const zoomOut = 1.15
	return listed(steps, geom.RectAround(focus.Centre(), focus.Size().Scale(zoomOut))), nil
}

func ticksBefore(n int) string {
	if n == 0 {
		return "at the paused tick"
	}
	return count(n, "tick") + " before the pause"
}

func weighted(particles []mcl.Particle) []Pose {
	poses := make([]Pose, len(particles))
	for i, p := range particles {
		poses[i] = Pose{p.Pose, p.Weight * float64(len(particles))}
	}
	return poses
}

func describeStage(stage locate.Stage, before, now []mcl.Particle) string {
	shift := 100 * centre(now).Dist(centre(before))
	switch {
	case stage == locate.Begun:
		return fmt.Sprintf("The filter holds %s. Each is a guess at the robot’s pose, and the heavier ones count for more.", count(len(now), "particle"))
	case stage == locate.Moved:
		return fmt.Sprintf("Move: each particle follows the wheels, about %.1f cm, with random errors of its own. So the cloud spreads.", shift)
	case stage == locate.Weighed:
		return fmt.Sprintf("Weigh: a particle gains weight if, seen from it, the scan lands on the map’s walls. The %d now have an effective sample size of %.0f.", len(now), mcl.Effective(now))
	case stage == locate.Matched:
		return fmt.Sprintf("Match: scan matching sharpens the cloud’s mean into the robot’s pose, and all the particles shift with it, by %.1f cm.", shift)
	case slices.Equal(before, now):
		return fmt.Sprintf("Resample: no need. The %d particles still have an effective sample size of %.0f, which is at least half.", len(now), mcl.Effective(now))
	default:
		survivors := len(slices.CompactFunc(slices.Clone(now), func(a, b mcl.Particle) bool { return a.Pose == b.Pose }))
		return fmt.Sprintf("Resample: %d new particles are drawn from the %d, in proportion to weight. They are copies of %d; the rest die out.", len(now), len(before), survivors)
	}
}

func centre(particles []mcl.Particle) (mean geom.Vec) {
	for _, p := range particles {
		mean = mean.Add(p.Pose.Pos().Scale(p.Weight))
	}
	return mean
}
