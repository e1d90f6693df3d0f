package pilot

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/frontier"
	"gridrover/mapping/lines"
	"gridrover/mapping/locate"
	"gridrover/planning"
	"gridrover/planning/control"
)

// Phase is the part of its mission that the robot is in.
type Phase string

// The phases.
const (
	Exploring  Phase = "explore"
	Delivering Phase = "deliver"
	Escaping   Phase = "escape"
	Collecting Phase = "collect"
	Returning  Phase = "return"
	// Waiting means that nothing more can be done until something changes.
	Waiting Phase = "wait"
	// Lost means that the robot does not know where on its map it is.
	Lost Phase = "lost"
	// Manual means that someone else is driving.
	Manual Phase = "manual"
)

// View is what the pilot believes at one moment. Later steps do not affect it,
// and it must not be changed. All points are in the world's frame.
type View struct {
	Phase Phase
	// Status says in plain words what the robot is doing and why.
	Status string
	Pose   geom.Pose
	Grid   *mapping.Grid
	// This is a locate.DebugState: the estimator's particles, pose graph and covariance.
	locate.Workings //nolint:staticcheck // An embedded field's name cannot have an alias.
	// People are the things that move, or may, with where they are expected to go.
	People []control.Forecast
	// Rollouts are the trajectories that the controller has just considered, the chosen one first.
	Rollouts [][]geom.Vec
	// Moving are the returns of the latest scan that fell on ground known to be empty.
	Moving []geom.Vec
	// Frontiers are as they were when the robot last chose one. Their cells are Grid's.
	Frontiers []frontier.Frontier
	// Verdicts has one for each frontier.
	Verdicts []Verdict
	// Viewpoints are the places that the explorer means to go to after the goal, in order.
	Viewpoints []geom.Vec
	// Path is what is left of the path to the goal, which is its last point. It is
	// empty when there is no goal.
	Path      planning.Path
	Tour      Tour
	Customers []Customer
	Foraging  Foraging
	Zones     []Zone
	// Search is the planner's latest call, to be replayed step by step. It is nil before the first.
	Search *planning.Search
	// Walls are the straight walls that have been found in the scans.
	Walls []lines.Wall
	// A path never comes nearer to a wall than InscribedRadius. Within InflationRadius it costs extra.
	InscribedRadius, InflationRadius float64

	// Deprecated: Use InscribedRadius and InflationRadius.
	Berth, Comfort float64
	// Deprecated: Use Viewpoints.
	Lookouts []geom.Vec
}

// View returns the present belief.
func (p *Pilot) View() View {
	belief, navigator, exploration := p.perception.Belief(), p.navigator.View(), &p.blackboard.exploration
	v := View{
		Phase: p.activity.Phase, Status: p.activity.Status, Customers: p.Customers(), Zones: p.zones.list,
		Pose: belief.Pose, Grid: belief.Grid.Clone(), Workings: belief.DebugState(), Moving: belief.Moving, Walls: belief.Walls,
		Frontiers: exploration.frontiers, Verdicts: exploration.verdicts, Viewpoints: exploration.viewpoints(),
		Path: navigator.Path, People: navigator.People, Rollouts: navigator.Trajectories, Search: navigator.Search,
		InscribedRadius: navigator.InscribedRadius, InflationRadius: navigator.InflationRadius,
	}
	v.Berth, v.Comfort, v.Lookouts = v.InscribedRadius, v.InflationRadius, v.Viewpoints
	if viewer, ok := p.mission.(Viewer); ok {
		viewer.Show(&v)
	}
	return v
}
