// Package trial sets up the standard missions on public floor plans, and says
// what they must achieve. The tests run a sample of them, and tools/figures runs
// them all.
package trial

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/planning"
)

// Floor is a floor plan that others made.
type Floor struct {
	Name string
	// File is relative to the folder of public data.
	File  string
	Start geom.Pose
	// Seeds is the number of runs behind the published figures.
	Seeds int
}

// Floors lists the floor plans.
var Floors = []Floor{
	{"newmaze", "floors/newmaze.yml", geom.P(2.8, 2.2, 0), 20},
	{"room", "floors/room.yaml", geom.P(8, 8, math.Pi/2), 20},
	{"corner", "floors/corner.yaml", geom.P(6, 6, math.Pi/2), 20},
	{"loop", "floors/loop.yaml", geom.P(8, 8, math.Pi/2), 20},
	{"tb3_world", "rosmaps/tb3_world/map.yaml", geom.P(-2, -0.5, 0), 20},
	{"kth-office", "floors/kth-office.yaml", geom.P(22, 13.5, 0), 3},
}

// Mission returns a delivery on the floor among three walkers, to five customers
// placed at random on the reachable floor. The settings are as for --set.
func (f Floor) Mission(dataDir string, seed uint64, settings ...string) (*scenario.Scenario, error) {
	return f.mission(dataDir, seed, "", settings)
}

func (f Floor) mission(dataDir string, seed uint64, knownMap string, settings []string) (*scenario.Scenario, error) {
	s, err := scenario.Open(filepath.Join(dataDir, f.File), scenario.Options{Seed: &seed, Start: &f.Start, Walkers: new(3), KnownMap: knownMap, Set: settings})
	if err != nil {
		return nil, err
	}
	const customers, margin = 5, 0.05 // The margin is in metres.
	costs := planning.Inflate(s.Map, s.Spec.Radius+margin+s.Map.Resolution/2)
	var flood planning.Flood
	flood.Fill(costs, s.Map.Cell(f.Start.Pos()))
	var floor []geom.Cell
	for c := range s.Map.Bounds().Cells() {
		if !math.IsInf(flood.Length(c), 1) {
			floor = append(floor, c)
		}
	}
	if len(floor) == 0 {
		return nil, fmt.Errorf("%s: the start is not on the floor", f.File)
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for range customers {
		s.Customers = append(s.Customers, edit.AddCustomer{At: s.Map.Centre(floor[random.IntN(len(floor))])})
	}
	return s, nil
}

// Shortfalls returns the ways in which a mission fell short of what it must achieve.
func Shortfalls(s record.Summary) []string {
	var found []string
	for _, must := range []struct {
		met  bool
		what string
	}{
		{s.Outcome == record.Complete, fmt.Sprintf("%s: %s", s.Outcome, s.Reason)},
		{s.Delivered == len(s.Customers), fmt.Sprintf("%d of %d delivered", s.Delivered, len(s.Customers))},
		{s.FalseDelivery == 0, fmt.Sprintf("%d false deliveries", s.FalseDelivery)},
		{s.Coverage >= 0.98, fmt.Sprintf("coverage %g", s.Coverage)},
		{s.WallRecall >= 0.95, fmt.Sprintf("wall recall %g", s.WallRecall)},
		{s.WallPrecision >= 0.95, fmt.Sprintf("wall precision %g", s.WallPrecision)},
		{s.PoseRMSE <= 0.1, fmt.Sprintf("pose RMSE %g m", s.PoseRMSE)},
		{s.WallContacts == 0, fmt.Sprintf("%d wall contacts", s.WallContacts)},
		{s.AtFaultContacts == 0, fmt.Sprintf("%d at-fault contacts", s.AtFaultContacts)},
	} {
		if !must.met {
			found = append(found, must.what)
		}
	}
	return found
}
