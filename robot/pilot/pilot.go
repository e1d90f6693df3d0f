// Package pilot is the robot's mind. It is given observations and orders, and
// never the truth, so it drives a simulated robot and a real one alike.
//
// Each Step works out the pose, adds the scan to the map, lets the mission
// choose a goal, follows a path to it, and passes the command through a safety
// layer.
package pilot

import (
	"errors"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/locate"
	"gridrover/mapping/track"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/planning/explore"
	"gridrover/robot"
	"gridrover/robot/pilot/forage"
)

// Config is what a pilot is told before it starts.
type Config struct {
	Spec     robot.Spec
	Settings Settings
	Mission  Mission
	// Start is the robot's pose in the world, which so becomes the map's frame.
	Start geom.Pose
	// KnownMap, if not nil, spares the robot from exploring before it delivers.
	KnownMap *mapping.Map
	// Area, unless it is the zero value, is the rectangle that the robot keeps within.
	Area geom.Rect
	Seed uint64
	// Forage matters only to that mission.
	Forage forage.Orders
}

// Pilot is the state of a robot's mind. Slices in it are replaced, never changed
// in place, unless Clone copies them.
type Pilot struct {
	spec     robot.Spec
	settings Settings
	mission  Mission
	seed     uint64

	locator    *locate.Locator
	explorer   explore.Explorer
	controller control.Controller
	router     *router

	// now and odometry are from the latest of so many sweeps.
	now      float64
	odometry geom.Pose
	sweeps   int

	pose      geom.Pose
	redrawing bool
	velocity  robot.Command
	grid      *mapping.Grid
	wallMap   wallMap
	tracker   track.Tracker
	labels    []track.Label
	moving    []geom.Vec
	obstacles []control.Obstacle
	close     closeCall
	zones     zones
	people    []control.Forecast
	bumped    bool

	// scout is nil unless the robot is lost, with rivals places that it could be in.
	scout   *Pilot
	rivals  int
	isScout bool
	// A scout prefers frontiers near its lure, if it is lured, as it last was at luredAt.
	lure    geom.Vec
	lured   bool
	luredAt float64

	decisions []Decision
	clock     stopwatch
	timing    Timing
	// filterWatcher is nil unless someone is stepping through the particle filter.
	filterWatcher locate.Watcher

	phase      Phase
	status     string
	manual     bool
	manualWish robot.Command
	unguarded  bool
	trip       trip
	// steered is set once the controller has had its say this tick, and rollouts are what it considered.
	steered     bool
	rollouts    [][]geom.Vec
	exploration exploration
	round       round
	escape      escape
	foraging    foraging
	// sparse stands in for the locator if the robot has only infrared sensors. Else it is nil.
	sparse locate.Sparse

	// area bounds where the robot goes, unless it is empty, and home is where it started.
	area         geom.Rect
	home         geom.Vec
	atHome       bool
	homeFailures int
	homeRetryAt  float64
}

// New returns a pilot. It fails if the settings name an unknown algorithm.
func New(c Config) (*Pilot, error) {
	p := &Pilot{
		mission: c.Mission, seed: c.Seed, pose: c.Start, home: c.Start.Pos(), area: c.Area, router: &router{},
		grid:  mapping.NewGrid(c.Settings.Resolution, 3.5*c.Spec.Radius),
		phase: Exploring, status: "Starting", foraging: newForaging(c),
	}
	var err error
	if p.locator, err = locate.NewLocator(c.Settings.Locate.Estimator, locate.Start{Pose: c.Start, Seed: c.Seed, Blank: c.KnownMap == nil}); err != nil {
		return nil, err
	}
	if c.Settings.Locate.StartPose == locate.UnknownStart {
		if c.KnownMap == nil {
			return nil, errors.New("start_pose=unknown needs a known map to find the robot on")
		}
		p.locator.Forget()
	}
	if c.KnownMap != nil {
		if err := p.grid.Adopt(c.KnownMap); err != nil {
			return nil, err
		}
		p.exploration.finished = c.Mission != Explore
		p.exploration.spared = c.Mission != Explore
	}
	if err := p.equip(c); err != nil {
		return nil, err
	}
	return p, p.Configure(c.Spec, c.Settings)
}

// Configure changes the robot's figures and the settings from the next step on.
// If it fails, nothing changes.
func (p *Pilot) Configure(spec robot.Spec, s Settings) error {
	if _, err := locate.Estimators.Find("estimator", s.Locate.Estimator); err != nil {
		return err
	}
	explorer, err := explore.Explorers.Find("explorer", s.Explore.Explorer)
	if err != nil {
		return err
	}
	newController, err := control.Controllers.Find("controller", s.Control.Controller)
	if err != nil {
		return err
	}
	if err := p.router.use(s.Planner, s.Planning, p.seed); err != nil {
		return err
	}
	if err := p.locator.Use(s.Locate.Estimator); err != nil {
		return err
	}
	if s.Control.Controller != p.settings.Control.Controller {
		p.controller = newController()
	}
	p.spec, p.settings, p.explorer = spec, s, explorer
	p.trip.replanAt = 0
	return nil
}

// Clone returns a pilot that goes on exactly as p would, independently of it.
func (p *Pilot) Clone() *Pilot {
	clone := *p
	clone.locator, clone.controller = p.locator.Clone(), p.controller.Clone()
	clone.router, clone.grid, clone.tracker = p.router.clone(), p.grid.Clone(), p.tracker.Clone()
	clone.exploration.setbacks = slices.Clone(p.exploration.setbacks)
	clone.round.customers = slices.Clone(p.round.customers)
	if p.scout != nil {
		clone.scout = p.scout.Clone()
	}
	if p.sparse != nil {
		clone.sparse = p.sparse.Clone()
	}
	return &clone
}

// Step takes in one observation and returns the command for the next tick.
func (p *Pilot) Step(o robot.Observation) robot.Command {
	p.round.settled, p.decisions = nil, nil
	p.clock.lap()
	if p.mission == Forage {
		p.sense(o)
	} else {
		p.perceive(o)
	}
	command := p.act()
	p.timing.Deciding = p.clock.lap()
	p.velocity = p.spec.Limit(p.velocity, command)
	return command
}

// act returns the mission's command, unless the robot is standing and must get out of someone's way.
func (p *Pilot) act() robot.Command {
	p.steered, p.rollouts = false, nil
	command := p.decide()
	if p.steered || p.manual || p.scout != nil || len(p.people) == 0 || p.sweeps < 3 {
		return command
	}
	s := p.situation()
	s.Path, s.Waited = planning.Path{p.pose.Pos()}, 0
	if dodge, _ := p.steer(s); dodge != (robot.Command{}) {
		return dodge
	}
	return command
}

// decide runs the mission for one tick.
func (p *Pilot) decide() robot.Command {
	switch {
	case p.mission == Observe:
		p.phase, p.status = Exploring, "Mapping from the log"
		return robot.Command{}
	case p.scout != nil:
		return p.roam()
	case p.manual:
		return p.obey()
	case p.mission == Forage:
		return p.forage()
	}
	if p.mission == Escape {
		if command, busy := p.flee(); busy {
			return command
		}
	}
	if !p.exploration.finished {
		if command := p.explore(); !p.exploration.finished {
			return command
		}
	}
	if p.mission == Deliver {
		if command, busy := p.deliver(); busy {
			return command
		}
	}
	if command, busy := p.goHome(); busy || p.mission == Escape && !p.escape.done && p.escape.giveUpAt == 0 {
		return command
	}
	p.wait()
	return robot.Command{}
}

// Pose returns where the robot believes that it is.
func (p *Pilot) Pose() geom.Pose { return p.pose }

// Grid returns a copy of the robot's map.
func (p *Pilot) Grid() *mapping.Grid { return p.grid.Clone() }

// Workings returns what the estimator has to show.
func (p *Pilot) Workings() locate.Workings {
	if p.sparse != nil {
		return p.sparse.Show()
	}
	return p.locator.Show()
}

// Phase returns the part of its mission that the robot is in.
func (p *Pilot) Phase() Phase { return p.phase }

// ExploreTime returns when exploration first ended, or the present time if it has not.
func (p *Pilot) ExploreTime() float64 {
	if p.mission == Forage {
		return min(p.foraging.explored, p.now) // In all its rounds.
	}
	if p.exploration.finished || p.exploration.resumed {
		return p.exploration.endedAt
	}
	return p.now
}
