// Package perception turns observations into a [Belief]: where the robot is, what its
// surroundings look like, and what moves in them. It knows nothing of goals or missions.
//
// The robot's sensor chooses the [Pipeline]: there is one for a lidar, and one for a
// ring of infrared sensors.
package perception

import (
	"errors"
	"fmt"
	"time"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/lines"
	"gridrover/mapping/locate"
	"gridrover/mapping/track"
	"gridrover/robot"
)

// Pipeline keeps a belief up to date. It is the only writer of that belief.
type Pipeline interface {
	// Update takes in one observation.
	Update(Input) Report
	// Belief returns the present belief.
	Belief() Belief
	// Local returns the pipeline that maps the surroundings of a lost robot, in a frame
	// of its own. It is nil unless the robot is lost and has a lidar.
	Local() Pipeline
	// ClearTransients takes off the map the small things that were seen only briefly.
	ClearTransients()
	// Configure changes the robot's specification and the settings. If it fails, nothing changes.
	Configure(robot.Spec, Settings) error
	// Clone returns a pipeline that goes on exactly as this one would, independently of it.
	Clone() Pipeline
}

// Settings are the parameters of perception.
type Settings struct {
	// Resolution is the side of a cell of the map, in metres.
	Resolution float64
	Locate     locate.Settings
	Track      track.Settings
	Lines      lines.Settings
}

// Config is what a pipeline is told before it starts.
type Config struct {
	Spec     robot.Spec
	Settings Settings
	Start    geom.Pose
	Seed     uint64
	// KnownMap is nil if the robot starts with no map.
	KnownMap *mapping.Map
	// FromLog is set if the scans do not come a tick apart, and nobody can move the robot.
	FromLog bool
}

// Input is what a pipeline is told each tick.
type Input struct {
	Observation robot.Observation
	// Map is the stage of the robot's map, and Local the stage of a lost robot's local map.
	Map, Local Stage
	// Watcher, unless nil, is told of the particle filter's stages.
	Watcher locate.Watcher
}

// Stage says what is being done with a map.
type Stage int

// The stages of a map.
const (
	// Growing means that the robot is adding new ground to it.
	Growing Stage = iota
	// Complete means that nothing is left to explore.
	Complete
	// Discarded is for a local map only. It asks for a new, empty one.
	Discarded
)

// Report says what an Update did.
type Report struct {
	// Event is worth telling the user, in the words of Text, unless it is NoEvent.
	Event Event
	Text  string
	// Redrawn is set if the map was replaced, so that paths on the old one no longer hold.
	Redrawn bool
	// These are the clock times that the stages took. They are only ever shown.
	Tracking, Locating, Mapping time.Duration
}

// Event is something that happens to the pose.
type Event int

// The events.
const (
	NoEvent Event = iota
	BecameLost
	Relocalised
	LoopClosed
)

// clearanceRadii is how far from a wall, in robot radii, the grid measures clearance.
const clearanceRadii = 3.5

// New returns the pipeline for the robot's sensor.
func New(c Config) (Pipeline, error) {
	if c.Settings.Locate.StartPose == locate.UnknownStart && c.KnownMap == nil {
		return nil, errors.New("start_pose=unknown needs a known map to find the robot on")
	}
	belief := Belief{Pose: c.Start, Grid: mapping.NewGrid(c.Settings.Resolution, clearanceRadii*c.Spec.Radius)}
	if c.KnownMap != nil {
		if err := belief.Grid.Adopt(c.KnownMap); err != nil {
			return nil, err
		}
	}
	if c.Spec.Sensor == robot.InfraredSensor {
		return newInfrared(c, belief)
	}
	return newLidar(c, belief)
}

// common is what both pipelines have.
type common struct {
	spec     robot.Spec
	settings Settings
	belief   Belief
}

func (p *common) Belief() Belief { return p.belief }

func (p *common) ClearTransients() { p.belief.Grid.ClearTransients(p.settings.Track.Widest) }

func (p *common) Configure(spec robot.Spec, s Settings) error {
	p.spec, p.settings = spec, s
	return nil
}

func (r *Report) tell(event Event, format string, args ...any) {
	r.Event, r.Text = event, fmt.Sprintf(format, args...)
}
