package pilot

import (
	"cmp"
	"fmt"

	"gridrover/registry"
	"gridrover/robot"
)

// Mission is the name of the job that the robot is given.
type Mission string

// The missions of the first release. MissionTypes lists them all.
const (
	// Deliver explores, unless the map is known, then visits every customer in
	// the shortest order, not returning.
	Deliver Mission = "deliver"
	// Explore maps all that the robot can reach.
	Explore Mission = "explore"
	// Escape finds a way out of the building, to beyond the bounding square of its walls.
	Escape Mission = "escape"
	// Forage finds food, collects it, and carries it to the nest, round after round.
	Forage Mission = "forage"
	// Observe maps what it is shown, and gives no commands. It is for logs, and is not in MissionTypes.
	Observe Mission = "observe"
)

// MissionType is one kind of mission.
type MissionType struct {
	// New returns the mission at its start.
	New func(Config) Behaviour
	// VisitsCustomers is set if customers are what it drives to. The window then adds one at a click.
	VisitsCustomers bool
	// ExploresKnownMap is set if Context.Explore is to explore even when the map is given.
	ExploresKnownMap bool
	// WorksByInfrared is set if the mission needs no lidar.
	WorksByInfrared bool
}

// MissionTypes lists the missions by name. The first is the default.
var MissionTypes = registry.Of[MissionType]{
	{Name: string(Deliver), Value: MissionType{New: newDelivery, VisitsCustomers: true}},
	{Name: string(Explore), Value: MissionType{New: newMapMaking, ExploresKnownMap: true}},
	{Name: string(Escape), Value: MissionType{New: newEscape}},
	{Name: string(Forage), Value: MissionType{New: newForager, WorksByInfrared: true}},
}

// Behaviour is a mission that is under way. It chooses goals, and leaves it to the
// navigator to get there. It may also be an [EventHandler] or a [Viewer].
//
// So that a run can be repeated, it must not use the clock or a global random source.
type Behaviour interface {
	// Step does one tick's work. It is not called while the robot is lost or driven by hand,
	// and those drop the navigator's goal. The robot stands unless Step calls Advance or the like.
	Step(*Context) Activity
	// Outcome says how the mission stands, and changes nothing. A result other than Unfinished
	// ends the run once Step has returned the phase Waiting, as Context.Wait does.
	Outcome(*Context) Outcome
	// Clone returns a mission that goes on exactly as this one would, independently of it.
	Clone() Behaviour
}

// EventHandler is a mission that wants to know what happens, even when it is not in control.
// Handle should only take note, and leave the navigator to Step: it may still have the last tick's map.
type EventHandler interface {
	Handle(*Context, Event)
}

// Viewer is a mission that has something to show, such as a tour.
type Viewer interface {
	// Show adds to a view. Later steps must not affect what it adds.
	Show(*View)
}

// Event is something that happens to a mission from outside.
type Event int

// The events.
const (
	// Observed comes once a tick, when the belief is up to date.
	Observed Event = iota
	// MapRedrawn means that the map has been replaced, as after a loop closure.
	MapRedrawn
	// Relocalised means that the robot was lost, and has found its place.
	Relocalised
	// CustomerRemoved means that a delivery has been cancelled.
	CustomerRemoved
	// ConditionsChanged is anything else that may change the best goal: a customer was added or
	// moved, a keep-out zone changed, someone stopped driving by hand, or exploration ended.
	ConditionsChanged
)

// Activity is what the robot is doing. A field that is left empty stays as it was.
type Activity struct {
	// Phase may be a word of the mission's own. It is written to trace.csv.
	Phase Phase
	// Status says it in plain words, and why.
	Status string
}

func (a Activity) followedBy(next Activity) Activity {
	return Activity{cmp.Or(next.Phase, a.Phase), cmp.Or(next.Status, a.Status)}
}

// Outcome is how a mission stands, as the robot believes.
type Outcome struct {
	Result Result
	// Reason says why, as the end of a sentence.
	Reason string
	// Provisional is for a mission with no end of its own. Its result counts when the time limit ends the run.
	Provisional bool
}

// Result says whether a mission has done its job.
type Result int

// The results.
const (
	Unfinished Result = iota
	Succeeded
	Failed
)

// Missions returns the missions for a robot that can be driven, the default first.
func Missions() (missions []Mission) {
	for _, name := range MissionTypes.Names() {
		missions = append(missions, Mission(name))
	}
	return missions
}

// VisitsCustomers reports whether customers are what the mission drives to.
func (m Mission) VisitsCustomers() bool {
	kind, err := m.find()
	return err == nil && kind.VisitsCustomers
}

func (m Mission) find() (MissionType, error) {
	switch m {
	case "":
		return MissionType{New: newMapMaking}, nil
	case Observe:
		return MissionType{New: func(Config) Behaviour { return observing{} }}, nil
	default:
		return MissionTypes.Find("mission", string(m))
	}
}

// typeFor returns the mission's type, if a robot can carry it out.
func (m Mission) typeFor(spec robot.Spec) (MissionType, error) {
	kind, err := m.find()
	switch {
	case err != nil:
	case kind.New == nil:
		err = fmt.Errorf("the %s mission was registered with no function New", m)
	case spec.Sensor == robot.InfraredSensor && !kind.WorksByInfrared:
		err = fmt.Errorf("the %s mission needs a lidar, and this %s has only infrared sensors that reach 7 cm: "+
			"add --set robot.sensor=lidar to give it one (--lidar, if it is real), or use --mission %s", m, spec.Model, Forage)
	}
	return kind, err
}
