package stepper

import (
	"errors"
	"fmt"
	"slices"

	"gridrover/engine"
	"gridrover/geom"
	"gridrover/robot/pilot"
)

func explainClosure(t *engine.Timeline) (*Walkthrough, error) {
	viewed := t.Snapshot()
	for _, m := range slices.Backward(viewed.History.Marks) {
		if m.Kind == pilot.Closure && viewed.History.First < m.Tick && m.Tick <= viewed.Tick {
			return closureWalkthrough(t, m), nil
		}
	}
	return nil, errors.New("no loop has been closed by this moment (closures are the diamonds on the timeline)")
}

// closureWalkthrough sets the tick of a closure beside the one before.
func closureWalkthrough(t *engine.Timeline, mark engine.Mark) *Walkthrough {
	e := t.Copy(mark.Tick - 1)
	old, drawn := e.Snapshot(), e.Pilot().DrawnKeyframes()
	t.Advance(e)
	now, redrawn := e.Snapshot(), e.Pilot().DrawnKeyframes()
	graph, sameMap := now.Belief.Graph, slices.Equal(drawn, redrawn[:min(len(drawn), len(redrawn))])
	if sameMap {
		drawn = redrawn // With the newest keyframe, which is the one that closed the loop.
	}

	trajectory := func(label string, role Role, poses []geom.Pose) Figure {
		line := make([]geom.Vec, len(poses))
		for i, p := range poses {
			line[i] = p.Pos()
		}
		return Figure{Label: label, Role: role, Lines: [][]geom.Vec{line}}
	}
	constraints := func(poses []geom.Pose) Figure {
		f := Figure{Label: "Closures", Role: Latest}
		for _, edge := range graph.Edges {
			if edge.Closure && max(edge.From, edge.To) < len(poses) && !graph.Rejects(edge) {
				f.Lines = append(f.Lines, []geom.Vec{poses[edge.From].Pos(), poses[edge.To].Pos()})
			}
		}
		return f
	}
	maxShift := 0.0
	for i := range min(len(drawn), len(graph.Poses)) {
		maxShift = max(maxShift, drawn[i].Pos().Dist(graph.Poses[i].Pos()))
	}
	was, is := trajectory("Keyframes as drawn", Earlier, drawn), trajectory("Keyframes as optimised", Path, graph.Poses)
	step := func(caption string, before []Figure, title string, scene *engine.Snapshot, after ...Figure) Step {
		return Step{caption, []Pane{{Title: "Before", Scene: old, Figures: before}, {Title: title, Scene: scene, Figures: after}}}
	}
	if len(drawn) == 0 { // The estimator has no keyframes to show.
		pose := func(s *engine.Snapshot) Figure {
			return Figure{Label: "Believed position", Role: Path, Rings: []geom.Vec{s.Belief.Pose.Pos()}}
		}
		return listed([]Step{step(mark.Text+".", []Figure{pose(old)}, "After", now, pose(now))}, mapped(now))
	}

	ending := "The map is drawn again from the corrected keyframes, so walls that were seen twice now fall together."
	if sameMap {
		ending = "The map stays as it is at this tick. If it proves to be bent by over two cells it is redrawn, at a later mark."
	}
	before := []Figure{was, constraints(drawn)}
	return listed([]Step{
		step(fmt.Sprintf("The map was drawn from %s along the robot’s path. Small errors add up from each to the next.", count(len(drawn), "keyframe")),
			before[:1], "So far", old, was),
		step(fmt.Sprintf("Where a scan matches a place seen before, a loop closure adds a constraint between the two keyframes. The graph has %s.", count(len(before[1].Lines), "such constraint")),
			before[:1], "Constrained", old, before...),
		step(fmt.Sprintf("Optimising the graph spreads the disagreement round each loop. The keyframes are up to %.1f cm from where they were drawn.", 100*maxShift),
			before, "Optimised", old, was, is, constraints(graph.Poses)),
		step(ending, before[:1], "After", now, is),
	}, mapped(now))
}
