package trial

import (
	"fmt"
	"math"
	"path/filepath"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// CrossingTime is how long the robot has for a crossing, in seconds.
const CrossingTime = 25

// hall returns a scenario in an empty, walled hall, in which the robot starts at a pose.
func hall(area geom.Rect, start geom.Pose, seed uint64, settings []string) (*scenario.Scenario, error) {
	const side = 0.05 // m
	m := mapping.NewMap(int(area.Size().X/side), int(area.Size().Y/side), side, geom.P(area.Min.X, area.Min.Y, 0))
	return scenario.OnMap("hall", m, scenario.Options{Seed: &seed, Start: &start, KnownMap: "true", Set: settings})
}

// cross sends the robot from one point to another through the movers.
func cross(area geom.Rect, from, to geom.Vec, movers sim.MoverSpec, seed uint64, settings []string) (*scenario.Scenario, error) {
	s, err := hall(area, geom.P(from.X, from.Y, to.Sub(from).Angle()), seed, settings)
	if err == nil {
		s.Customers = []edit.AddCustomer{{At: to}}
		s.Movers = []sim.MoverSpec{movers}
		s.TimeLimit = CrossingTime
	}
	return s, err
}

// Circle returns the circle crossing of the CrowdNav benchmark: people of radius
// 0.3 m cross a circle of radius 4 m at 1 m/s, and so does a robot like them.
func Circle(people int, seed uint64, settings ...string) (*scenario.Scenario, error) {
	crowd := sim.MoverSpec{Kind: sim.Crowd, Count: people, Radius: 0.3, Speed: 1, Circle: sim.Circle{Radius: 4}}
	robot := []string{"robot.radius=0.3", "robot.max_speed=1", "robot.max_turn=2", "robot.max_accel=2"}
	return cross(geom.RectAround(geom.Vec{}, geom.V(12, 12)), geom.V(0, -4), geom.V(0, 4), crowd, seed, append(robot, settings...))
}

// Flow is a recording of real pedestrians, with a route across their main direction.
type Flow struct {
	Name string
	// File is relative to the folder of public data, and Length is in seconds.
	File   string
	Length float64
	// Area holds all the people.
	Area     geom.Rect
	From, To geom.Vec
}

// Flows lists the recordings.
var Flows = []Flow{
	{"zara01", "crowds/crowds_zara01.txt", 360, geom.Rect{Min: geom.V(-1.5, -2), Max: geom.V(17, 14)}, geom.V(7.5, 1), geom.V(7.5, 9.5)},
	{"hotel", "crowds/biwi_hotel.txt", 722, geom.Rect{Min: geom.V(-5, -12), Max: geom.V(6.5, 6)}, geom.V(-3, -3), geom.V(5, -3)},
}

// Crossing returns crossing i of n, whose starts are spread evenly over the
// recording. The robot is the courier at 1 m/s.
func (f Flow) Crossing(dataDir string, i, n int, settings ...string) (*scenario.Scenario, error) {
	trails, err := scenario.ReadTrails(filepath.Join(dataDir, f.File), geom.Vec{}, math.Floor((f.Length-CrossingTime)*float64(i)/float64(n)))
	if err != nil {
		return nil, err
	}
	people := sim.MoverSpec{Kind: sim.Recorded, Radius: 0.2, Trails: trails}
	return cross(f.Area, f.From, f.To, people, uint64(i+1), append([]string{"robot.max_speed=1"}, settings...))
}

// Exploration is Crossing with no map and no customer: the robot explores the hall among the people.
func (f Flow) Exploration(dataDir string, i, n int, settings ...string) (*scenario.Scenario, error) {
	s, err := f.Crossing(dataDir, i, n, settings...)
	if err == nil {
		const timeLimit = 600 // s
		s.KnownMap, s.Customers = nil, nil
		s.Mission, s.TimeLimit = pilot.Explore, timeLimit
	}
	return s, err
}

// Mishap says what went wrong with a crossing, or returns "" if nothing did.
func Mishap(s record.Summary) string {
	switch {
	case s.MoverContacts > 0 || s.WallContacts > 0:
		return fmt.Sprintf("%d contacts, %d at fault", s.MoverContacts+s.WallContacts, s.AtFaultContacts+s.WallContacts)
	case s.Delivered == 0:
		return "not across in time"
	}
	return ""
}
