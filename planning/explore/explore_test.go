package explore

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/floorplan"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/mapping/frontier"
	"gridrover/planning"
	"gridrover/robot"
)

var wall = floorplan.Wall

// look returns the choice of a robot that has turned on the spot at each of some places, and stands at the last.
func look(tb testing.TB, floor *mapping.Map, places ...geom.Pose) *Choice {
	tb.Helper()
	spec, err := robot.Model(robot.DefaultModel)
	if err != nil {
		tb.Fatal(err)
	}
	c := &Choice{Spec: spec, Pose: places[len(places)-1], Flood: &planning.Flood{}}
	c.Settings.Params(spec).Reset()
	for _, at := range places {
		r := rig.New(tb, floor, at)
		if c.Grid != nil {
			r.Grid = c.Grid
		}
		r.Map(robot.Command{Turn: 0.4}, 2)
		c.Grid = r.Grid
	}
	g := c.Grid
	c.Costs = planning.NewCostmap(g.Lattice(), g.Bounds())
	for cell := range g.Bounds().Cells() {
		if g.At(cell) == mapping.Free && g.Clearance(cell) > 1.1*spec.Radius {
			c.Costs.Set(cell, planning.Clear)
		}
	}
	start := g.Lattice().Cell(c.Pose.Pos())
	c.Flood.Fill(c.Costs, start)
	c.Frontiers = frontier.Find(g, start, 5)
	if c.Options = Survey(g, c.Flood, spec, c.Frontiers); len(c.Options) == 0 {
		tb.Fatal("there are no options")
	}
	return c
}

// hall is open to the east, beyond the lidar's range, and has a door close by in its north wall.
func hall(t *testing.T) *Choice {
	return look(t, floorplan.Room(20, 9, wall(0, 6, 1.6, 6.1), wall(2.4, 6, 20, 6.1)), geom.P(2, 4, 0))
}

func TestEveryExplorerSendsTheRobotSomewhereThatItCanReach(t *testing.T) {
	c := hall(t)
	for _, explorer := range Explorers {
		plan := explorer.Value(c)
		if len(plan) == 0 || !slices.Equal(plan, explorer.Value(c)) {
			t.Errorf("%s: the plan %v is empty, or not the same twice", explorer.Name, plan)
		}
		for _, o := range plan {
			if length := c.Flood.Length(c.Grid.Lattice().Cell(o.Viewpoint)); math.IsInf(length, 1) || length != o.Distance ||
				!slices.Contains(c.Frontiers[o.Frontier].Cells, c.Grid.Lattice().Cell(o.Target)) {
				t.Errorf("%s: %+v is %g m away, or not of its frontier", explorer.Name, o, length)
			}
		}
	}
}

func TestNearestTakesTheDoorAndLargestTheHall(t *testing.T) {
	c := hall(t)
	if at := nearest(c)[0].Target; at.Dist(geom.V(2, 6)) > 1 {
		t.Errorf("nearest goes to %v", at)
	}
	if at := largest(c)[0].Target; at.X < 8 || at.Y > 6 {
		t.Errorf("largest goes to %v", at)
	}
}

func TestNearestGoesByPathAndCentroidInAStraightLine(t *testing.T) {
	c := hall(t)
	door := nearest(c)[0].Frontier
	for i, o := range c.Options {
		if o.Target.Y > 6 {
			c.Options[i].Distance += 20
		}
	}
	if at := nearest(c)[0].Target; at.Y > 6 {
		t.Errorf("nearest goes the long way to %v", at)
	}
	o := centroid(c)[0]
	if middle := c.Frontiers[o.Frontier].Centroid; middle.Y < 6 || o.Viewpoint.Dist(middle) > 0.5 {
		t.Errorf("centroid goes to %v, for frontier %d around %v; the door is frontier %d", o.Viewpoint, o.Frontier, middle, door)
	}
}

func TestCentroidSearchesOutwardFromOneInAWall(t *testing.T) {
	c := hall(t)
	inWall := geom.V(3, 6.05)
	for i := range c.Frontiers {
		c.Frontiers[i].Centroid = inWall
	}
	if o := centroid(c)[0]; o.Viewpoint.Dist(inWall) > 1.2 || math.IsInf(o.Distance, 1) || !c.Grid.Sees(o.Viewpoint, o.Target) {
		t.Errorf("it goes to %+v", o)
	}
}

func TestTheRobotKeepsToTheArmThatItChose(t *testing.T) {
	c := look(t, floorplan.Room(30, 1.4), geom.P(15, 0.7, math.Pi/2))
	for name, explorer := range map[string]Explorer{"nearest": nearest, "tour": byTour} {
		for _, side := range []float64{-1, 1} {
			c.Previous = []Option{{Target: geom.V(15+6*side, 0.7), Viewpoint: geom.V(15+5*side, 0.7)}}
			if at := explorer(c)[0].Viewpoint; (at.X-15)*side < 0 {
				t.Errorf("%s: it turns from %v to %v", name, c.Previous[0].Viewpoint, at)
			}
		}
	}
}

func TestTourVisitsEveryEntranceAndUsesDistantViews(t *testing.T) {
	c := hall(t)
	plan := byTour(c)
	if len(plan) < 2 || plan[0].Target.Y < 6 {
		t.Fatalf("the door is not first of %+v", plan)
	}
	east := func(o Option) bool { return o.Target.X > 8 && o.Target.Y < 6.1 }
	if i := slices.IndexFunc(plan, east); i < 0 || !plan[i].Peek || plan[i].Viewpoint.Dist(plan[i].Target) < 1 {
		t.Errorf("it does not look down the hall from afar: %+v", plan)
	}
	c.Missed = func(geom.Vec) bool { return true }
	if plan := byTour(c); !slices.ContainsFunc(plan, east) || slices.ContainsFunc(plan, func(o Option) bool { return o.Peek }) {
		t.Errorf("having missed from afar, it plans %+v", plan)
	}
}

func TestTourSkipsASmallEnclosedRegionUnlessItMustNot(t *testing.T) {
	// All that is left is the back of a pillar.
	c := look(t, floorplan.Room(12, 9, wall(9, 4, 10, 5)), geom.P(8.5, 1.5, 0), geom.P(8.5, 7.5, 0), geom.P(4, 7, 0), geom.P(2, 2, 0))
	if plan := byTour(c); len(plan) > 0 {
		t.Errorf("it goes to %+v", plan)
	}
	c.Wanted = []geom.Vec{geom.V(10.2, 4.5)}
	if plan := byTour(c); len(plan) == 0 || plan[0].Target.Dist(c.Wanted[0]) > 1 {
		t.Errorf("for a customer there, it plans %+v", plan)
	}
	c.Wanted = nil
	for _, c.Settings.Spare = range []float64{0, 0.001} {
		if len(byTour(c)) == 0 {
			t.Errorf("it skips the region, though only %g may stay unexplored", c.Settings.Spare)
		}
	}
}

func TestTourNeverSkipsWhatMayHideADoor(t *testing.T) {
	// A screen hides a stretch of the far wall.
	c := look(t, floorplan.Room(12, 9, wall(11.2, 3.8, 11.3, 5.2)), geom.P(8.5, 2.5, 0), geom.P(8.5, 6.5, 0), geom.P(4, 7, 0), geom.P(2, 2, 0))
	c.Settings.Spare = 0.2
	if plan := byTour(c); len(plan) == 0 || plan[0].Target.X < 11 || !plan[0].Pocket {
		t.Errorf("it plans %+v", plan)
	}
}

func TestWallsAreExtendedInAStraightLine(t *testing.T) {
	c := look(t, floorplan.Room(30, 6), geom.P(3, 3, 0))
	var south, north bool
	for _, w := range predictWalls(c.Grid, c.Frontiers, 1, 8) {
		if math.Abs(w.B.Y-w.A.Y) > 0.15 {
			t.Errorf("%v is askew", w)
		}
		south, north = south || w.B.X > 15 && w.B.Y < 0.2, north || w.B.X > 15 && w.B.Y > 5.8
	}
	if !south || !north {
		t.Errorf("extended: south %v, north %v", south, north)
	}
}

func TestWhatIsInViewIsSeenCellByCell(t *testing.T) {
	p, seen := newCoverage(hall(t), nil), 0
	for _, v := range p.viewpoints {
		for i := range v.sees.without(newBitset(len(p.regions))) {
			if s := &p.regions[i]; s.option != v.option {
				// The line may graze the cell at the end of a wall.
				aside := s.at.Sub(v.at).Unit().Perp().Scale(1.5 * p.Grid.Resolution())
				sees := func(k float64) bool { return p.Grid.Sees(v.at.Add(aside.Scale(k)), s.at.Add(aside.Scale(k))) }
				if seen++; !slices.ContainsFunc([]float64{0, 1, -1}, sees) || v.at.Dist(s.at) > p.Spec.Lidar.Range {
					t.Fatalf("%v is not in view of %v", s.at, v.at)
				}
			}
		}
	}
	if seen < 100 {
		t.Errorf("only %d are in view", seen)
	}
}

// BenchmarkChoice chooses in a hall of pillars, of which the southern two thirds are explored.
func BenchmarkChoice(b *testing.B) {
	for _, side := range []float64{20, 60} {
		var pillars []geom.Rect
		var places []geom.Pose
		for y := 3.0; y < side; y += 5 {
			for x := 3.0; x < side; x += 5 {
				if pillars = append(pillars, wall(x, y, x+1, y+1)); y < side*2/3 && int(x+y)%2 == 0 {
					places = append(places, geom.P(x-2, y-2, 0))
				}
			}
		}
		c := look(b, floorplan.Room(side, side, pillars...), places...)
		for _, explorer := range Explorers {
			b.Run(fmt.Sprintf("%s/%gm", explorer.Name, side), func(b *testing.B) {
				c.Previous = explorer.Value(c)
				for b.Loop() {
					c.Options = Survey(c.Grid, c.Flood, c.Spec, c.Frontiers)
					explorer.Value(c)
				}
			})
		}
	}
}
