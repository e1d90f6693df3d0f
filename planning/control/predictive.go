package control

import (
	"cmp"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

// predictive follows the path by pure pursuit while that is safe. When people are
// near, it forward-simulates some ninety candidate motions, within the robot's limits,
// against the map and the forecasts, and begins the trajectory that best trades risk for
// time. That is the idea of the dynamic window approach (Fox, Burgard and Thrun,
// 1997), with obstacles that move and trajectories that have two parts.
type predictive struct {
	pursuit
	// chosen is the candidate in progress while the robot is avoiding people.
	chosen   candidate
	avoiding bool
}

// candidate is a motion in two parts. For duration seconds the robot steers for a heading
// at a speed, backwards if that is negative. Then it follows the path, at pathSpeed
// as a share of its top speed.
type candidate struct{ heading, speed, duration, pathSpeed float64 }

const (
	// negligibleCost is a collision cost that needs no avoiding, in seconds.
	negligibleCost = 0.03
	// hysteresis favours the candidate in progress, in seconds. It keeps the robot to
	// one side of someone who is straight ahead.
	hysteresis = 0.05
	// maxMonitored is how many of the best trajectories are tried on the collision monitor.
	maxMonitored = 12
)

func (p *predictive) Clone() Controller { return new(*p) }

func (p *predictive) Steer(s *Situation) robot.Command {
	pursuing := p.pursuit.Steer(s)
	sim, peopleNear := newSimulator(s)
	if !peopleNear || sim.simulate(candidate{pathSpeed: 1}).collisionCost < negligibleCost {
		p.avoiding = false
		return pursuing
	}

	var trajectories []trajectory
	for _, c := range candidates(s) {
		trajectories = append(trajectories, sim.simulate(c))
	}
	if p.avoiding {
		p.chosen.duration = max(p.chosen.duration-robot.Tick, 0)
		continued := sim.simulate(p.chosen)
		continued.cost -= hysteresis
		trajectories = append(trajectories, continued)
	}
	slices.SortStableFunc(trajectories, func(a, b trajectory) int { return cmp.Compare(a.cost, b.cost) })

	command := func(t trajectory) robot.Command {
		if t.duration > 0 {
			return t.firstCommand
		}
		return throttle(pursuing, t.pathSpeed*s.Spec.MaxSpeed)
	}
	// Take the best that the collision monitor would allow, or else the best of all.
	index := max(slices.IndexFunc(trajectories[:maxMonitored], func(t trajectory) bool {
		_, verdict := MonitorCollisions(s, command(t))
		return verdict == Passed || verdict == Slowed
	}), 0)
	best := trajectories[index]
	p.chosen, p.avoiding = best.candidate, true
	s.Yielding = best.duration > 0 || best.pathSpeed < 1
	s.Rollouts = append(s.Rollouts, best.points)
	for _, t := range slices.Delete(trajectories, index, index+1) {
		s.Rollouts = append(s.Rollouts, t.points)
	}
	return command(best)
}

// candidates returns the motions to choose from: going on more slowly, waiting,
// and side-steps and retreats all round.
func candidates(s *Situation) []candidate {
	const (
		directions                     = 16
		maxForwardTurn, maxReverseTurn = 2, 1.6 // rad
	)
	horizon, heading := s.Settings.Horizon, s.Pose.Theta
	list := []candidate{
		{pathSpeed: 1}, {pathSpeed: 0.7}, {pathSpeed: 0.4},
		{heading, 0, horizon / 4, 1}, {heading, 0, horizon / 2, 1}, {heading, 0, horizon, 0},
	}
	for i := range directions {
		turn := geom.Wrap(2 * math.Pi * float64(i) / directions)
		if math.Abs(turn) > maxForwardTurn && SeesBehind(s.Spec) {
			continue // Reversing gets there sooner.
		}
		for _, speed := range [...]float64{s.Spec.MaxSpeed, -s.Spec.MaxSpeed} {
			if speed < 0 && (!SeesBehind(s.Spec) || math.Abs(turn) > maxReverseTurn) {
				continue
			}
			list = append(list,
				candidate{heading + turn, speed, horizon / 5, 1}, candidate{heading + turn, speed, horizon / 2, 1},
				candidate{heading + turn, speed, horizon, 0}, candidate{heading + turn, speed / 2, horizon / 2, 0})
		}
	}
	return list
}
