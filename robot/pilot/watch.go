package pilot

import (
	"gridrover/geom"
	"gridrover/mapping/frontier"
	"gridrover/mapping/locate"
	"gridrover/planning"
	"gridrover/planning/tour"
)

// This file opens the pilot's algorithms to someone who wants to go through them
// step by step. None of it changes what the pilot does.

// WatchFilter has each later stage of the particle filter passed to a watcher, or to nobody if that is nil.
func (p *Pilot) WatchFilter(w locate.Watcher) { p.filterWatcher = w }

// DrawnKeyframes returns the pose at which each keyframe is on the present map.
func (p *Pilot) DrawnKeyframes() []geom.Pose { return new(p.perception.Belief()).Keyframes() }

// WatchFrontiers looks for frontiers from where the robot is, as it does when it needs
// a goal. It reports false if the robot is so close to walls that no path can start.
func (p *Pilot) WatchFrontiers(w frontier.Watcher) bool {
	c := p.Clone().context()
	reach, ok := c.Navigator.ReachWithin(0)
	if ok {
		frontier.FindWatched(c.Belief.Grid, reach.Start, c.minFrontierCells(), w)
	}
	return ok
}

// SearchBy returns the latest search as a fresh planner of some name would make it,
// or nil if there has been none.
func (p *Pilot) SearchBy(planner string) (*planning.Search, error) {
	algorithm, err := planning.Planners.Find("planner", planner)
	latest := p.navigator.View().Search
	if err != nil || latest == nil {
		return nil, err
	}
	return latest.By(algorithm.New(p.settings.Planning, p.seed)), nil
}

// Tours returns the tour that the robot would plan from where it is, and that of one
// who always goes to the nearest customer left.
func (p *Pilot) Tours() (best, nearestFirst Tour) {
	c := p.Clone().context()
	best, _ = planTour(c, tour.Shortest)
	nearestFirst, _ = planTour(c, tour.NearestFirst)
	return best, nearestFirst
}
