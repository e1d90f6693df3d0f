package control

import (
	"cmp"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

// predictive follows the path by pure pursuit while that is safe. When people are
// near, it plays each of some ninety manoeuvres forward, within the robot's limits,
// against the map and the forecasts, and begins the one that best trades risk for
// time. That is the idea of the dynamic window approach (Fox, Burgard and Thrun,
// 1997), with obstacles that move and manoeuvres that have a second half.
type predictive struct {
	pursuit
	// last is the manoeuvre in progress, if there is one.
	last  manoeuvre
	begun bool
}

// manoeuvre is a first leg, and then a share of full speed along the path.
type manoeuvre struct {
	// For duration seconds the robot makes for heading at speed, backwards if that is negative.
	heading, speed, duration float64
	onward                   float64
}

func (p *predictive) Clone() Controller { return new(*p) }

func (p *predictive) Steer(s *Situation) robot.Command {
	// A risk that costs less than this many seconds is not worth a thought.
	const negligible = 0.03
	plain := p.pursuit.Steer(s)
	r, ok := newRehearsal(s)
	if !ok || r.play(manoeuvre{onward: 1}).danger < negligible {
		p.begun = false
		return plain
	}

	var rollouts []rollout
	for _, m := range repertoire(s) {
		rollouts = append(rollouts, r.play(m))
	}
	if p.begun {
		// A little loyalty keeps it to one side of what is dead ahead.
		const loyalty = 0.05
		p.last.duration = max(p.last.duration-robot.Tick, 0)
		again := r.play(p.last)
		again.cost -= loyalty
		rollouts = append(rollouts, again)
	}
	slices.SortStableFunc(rollouts, func(a, b rollout) int { return cmp.Compare(a.cost, b.cost) })

	// The guard has the last word, so take the best that it lets pass.
	const tries = 12
	command := func(o *rollout) robot.Command {
		if o.duration > 0 {
			return o.first
		}
		return throttle(plain, o.onward*s.Spec.MaxSpeed)
	}
	best := max(slices.IndexFunc(rollouts[:tries], func(o rollout) bool {
		_, verdict := MonitorCollisions(s, command(&o))
		return verdict <= Slowed
	}), 0)
	winner := rollouts[best]
	p.last, p.begun = winner.manoeuvre, true
	s.Yielding = winner.duration > 0 || winner.onward < 1
	s.Rollouts = append(s.Rollouts, winner.points)
	for _, o := range slices.Delete(rollouts, best, best+1) {
		s.Rollouts = append(s.Rollouts, o.points)
	}
	return command(&winner)
}

// throttle slows a command to a top speed, along the same arc.
func throttle(c robot.Command, top float64) robot.Command {
	if c.Speed <= top {
		return c
	}
	return robot.Command{Speed: top, Turn: c.Turn * top / c.Speed}
}

// repertoire returns the manoeuvres to choose from: going on more slowly, waiting,
// and side-steps and retreats all round.
func repertoire(s *Situation) []manoeuvre {
	const directions = 16
	horizon, heading, top := s.Settings.Horizon, s.Pose.Theta, s.Spec.MaxSpeed
	list := []manoeuvre{
		{onward: 1}, {onward: 0.7}, {onward: 0.4},
		{heading, 0, horizon / 4, 1}, {heading, 0, horizon / 2, 1}, {heading, 0, horizon, 0},
	}
	for i := range directions {
		turn := geom.Wrap(2 * math.Pi * float64(i) / directions)
		if math.Abs(turn) > 2 && SeesBehind(s.Spec) {
			continue // Reversing gets there sooner.
		}
		for _, speed := range [...]float64{top, -top} {
			if speed < 0 && (!SeesBehind(s.Spec) || math.Abs(turn) > 1.6) {
				continue
			}
			list = append(list,
				manoeuvre{heading + turn, speed, horizon / 5, 1}, manoeuvre{heading + turn, speed, horizon / 2, 1},
				manoeuvre{heading + turn, speed, horizon, 0}, manoeuvre{heading + turn, speed / 2, horizon / 2, 0})
		}
	}
	return list
}
