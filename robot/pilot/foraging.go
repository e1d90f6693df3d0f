package pilot

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping/locate"
	"gridrover/planning"
	"gridrover/robot"
	"gridrover/robot/pilot/forage"
)

// Haul is what a forager brought home from one round.
type Haul struct {
	// Time is when it reached the nest.
	Time  float64
	Units int
}

// Foraging is how a foraging mission stands. Rounds is 0 on any other mission.
type Foraging struct {
	Nest   geom.Vec
	Rounds int
	// Hauls has an entry for each round that is over.
	Hauls []Haul
	// Carrying is the number of units taken in the present round.
	Carrying int
	Sources  []forage.Source
}

// Brought returns the number of units that have been carried to the nest.
func (f Foraging) Brought() (units int) {
	for _, h := range f.Hauls {
		units += h.Units
	}
	return units
}

// foraging is the state of the mission. A copy is independent.
type foraging struct {
	nest     geom.Vec
	rounds   int
	hauls    []Haul
	carrying int

	larder   forage.Larder
	wanderer forage.Wanderer
	feelers  forage.Feelers
	turned   float64
	// mapping is set for a robot that makes its own map by feel.
	lost, mapping bool

	// searched is how long it has explored in this round, and explored in all of them.
	searched, explored float64
	// gathering is set once this round's exploring is over.
	gathering bool
	// target is the ID of the source that it is going to, or 0, and casts the number
	// of places about it that it has tried.
	target, casts int
	// checks counts the times this round that it has left the nest to make sure of its pose,
	// as it is doing until checkUntil.
	checks     int
	checkUntil float64
}

func newForaging(c Config) foraging {
	if c.Mission != Forage {
		return foraging{}
	}
	f := foraging{
		nest: *cmp.Or(c.Forage.Nest, new(c.Start.Pos())), rounds: cmp.Or(c.Forage.Rounds, forage.DefaultRounds),
		larder: forage.Larder{Reach: c.Spec.FoodReach()}, wanderer: forage.NewWanderer(c.Seed),
	}
	// The nest is only as sure on a new map as the way from the start to the first wall.
	if f.mapping = c.KnownMap == nil && c.Spec.Sensor == robot.InfraredSensor; f.mapping {
		f.wanderer.SeekWall(c.Spec)
	}
	return f
}

// Foraging returns how the foraging stands.
func (p *Pilot) Foraging() Foraging {
	f := &p.foraging
	return Foraging{Nest: f.nest, Rounds: f.rounds, Hauls: f.hauls, Carrying: f.carrying, Sources: f.larder.Sources()}
}

// sense is perceive for a forager.
func (p *Pilot) sense(o robot.Observation) {
	f := &p.foraging
	motion, find := p.motionTo(o), forage.Find{}
	if f.turned = motion.Theta; p.sparse == nil {
		p.perceive(o)
	} else {
		p.now, p.odometry, p.sweeps = o.Time, o.Odometry, p.sweeps+1
		p.feel(motion, o)
		find.Moment = p.sparse.Moment()
	}
	f.feelers.Update(motion, o, p.fences(), p.spec)
	if !o.Food || len(f.hauls) == f.rounds {
		return
	}
	if f.carrying++; f.lost || p.scout != nil {
		p.decided(Delivery, "Took food, but is too lost to remember where")
		return
	}
	find.Pose = p.pose
	if id, isNew := f.larder.Take(find); isNew {
		p.decided(Delivery, "Found new food: source %d", id)
	} else {
		p.decided(Delivery, "Took the food at source %d", id)
	}
}

// fences returns points, in the robot's frame, on the edges of the keep-out zones and
// of the area that it keeps within.
func (p *Pilot) fences() (points []geom.Vec) {
	for _, o := range p.withFences(nil) {
		points = append(points, o.At)
	}
	if at, r := p.pose.Pos(), p.area; r != (geom.Rect{}) && r.Dist(at) == 0 {
		for _, edge := range [...]geom.Vec{geom.V(r.Min.X, at.Y), geom.V(r.Max.X, at.Y), geom.V(at.X, r.Min.Y), geom.V(at.X, r.Max.Y)} {
			points = append(points, p.pose.Frame().Local(edge))
		}
	}
	return points
}

// forage runs the mission for one tick: explore, collect, go home.
func (p *Pilot) forage() robot.Command {
	// With no food known there is nothing else to do, so it looks for up to this many times as long.
	const persistence = 3
	f := &p.foraging
	switch {
	case len(f.hauls) == f.rounds:
		p.phase, p.status = Waiting, fmt.Sprintf("At the nest: all %d rounds are done, and %s brought home", f.rounds, units(p.Foraging().Brought()))
		return robot.Command{}
	case p.Stranded():
		p.phase, p.status = Waiting, "Stopped: there is no way back to the nest"
		return robot.Command{}
	case f.lost:
		command, doing := p.wander()
		p.phase, p.status, p.trip = Lost, "Lost: "+doing+", until one place on the map fits", trip{}
		return command
	}
	allowed := p.settings.Forage.ExploreTime
	if len(f.larder.Sources()) == 0 {
		allowed *= persistence
	}
	if f.gathering = f.gathering || f.searched >= allowed; !f.gathering {
		command, doing := p.wander()
		f.searched, f.explored, p.phase = f.searched+robot.Tick, f.explored+robot.Tick, Exploring
		p.report("looking for food, " + doing)
		return command
	}
	if source, ok := p.nextSource(); ok {
		return p.collect(source)
	}
	return p.carryHome()
}

func (p *Pilot) report(doing string) {
	f := &p.foraging
	p.status = fmt.Sprintf("Round %d of %d: %s; carrying %s", len(f.hauls)+1, f.rounds, doing, units(f.carrying))
}

func units(n int) string {
	if n == 1 {
		return "1 unit"
	}
	return fmt.Sprintf("%d units", n)
}

// wander explores for one tick.
func (p *Pilot) wander() (command robot.Command, doing string) {
	f := &p.foraging
	wish, doing := f.wanderer.Steer(forage.Situation{
		Spec: p.spec, Settings: p.settings.Forage, Pose: p.pose, Turned: f.turned, Grid: p.grid, Feelers: &f.feelers, Mapping: f.mapping,
	})
	if p.sparse != nil {
		return wish, doing
	}
	command, _ = guardOrTurn(p.situation(), wish)
	return command, doing
}

// journey drives on towards a goal, by whichever means the robot's sensors allow.
func (p *Pilot) journey(goal geom.Vec) (command robot.Command, state progress, note string) {
	if !p.trip.active {
		p.setOut(goal, min(p.spec.Radius/3, 0.05))
	}
	if p.trip.goal = goal; p.sparse != nil { // A map that is drawn again moves the goal.
		command, state, note = p.grope()
	} else {
		command, state, note = p.travel()
	}
	if state != underway {
		p.trip = trip{}
	}
	return command, state, note
}

// nextSource returns the source that the robot is going to, or if it has none, the
// nearest by path of those still to be collected.
func (p *Pilot) nextSource() (next forage.Source, ok bool) {
	f := &p.foraging
	due := slices.DeleteFunc(slices.Clone(f.larder.Sources()), func(s forage.Source) bool { return s.Taken || s.Missed })
	if i := slices.IndexFunc(due, func(s forage.Source) bool { return s.ID == f.target }); i >= 0 {
		return due[i], true
	}
	if f.target != 0 || len(due) > 0 {
		f.target, f.casts, p.trip = 0, 0, trip{}
	}
	if len(due) == 0 {
		return next, false
	}
	var costs *planning.Costmap
	if p.sparse != nil {
		costs = p.coastalCosts()
	} else {
		costs = p.costmap()
	}
	here, _ := p.footing(costs, p.pose.Pos())
	p.router.flood.Fill(costs, p.grid.Lattice().Cell(here))
	way := func(s forage.Source) float64 {
		if there, ok := p.footing(costs, s.At); ok {
			return p.router.flood.Length(p.grid.Lattice().Cell(there))
		}
		return math.Inf(1)
	}
	next = slices.MinFunc(due, func(a, b forage.Source) int { return cmp.Compare(way(a), way(b)) })
	f.target = next.ID
	p.decided(NewGoal, "Going to source %d, the nearest of the %d still to collect", next.ID, len(due))
	return next, true
}

// collect drives to a source. If the food is not quite there, it casts about in a ring.
func (p *Pilot) collect(source forage.Source) robot.Command {
	const ring = 6
	f, goal := &p.foraging, source.At
	if f.casts > 0 {
		goal = goal.Add(geom.Polar(1.2*p.spec.FoodReach(), 2*math.Pi*float64(f.casts)/ring))
	}
	var command robot.Command
	state, note := arrived, ""
	if f.casts == 0 || p.grid.Sees(source.At, goal) && p.grid.Clearance(p.grid.Lattice().Cell(goal)) > p.spec.Radius {
		command, state, note = p.journey(goal)
	}
	if p.phase = Collecting; f.casts == 0 {
		p.report(fmt.Sprintf("going to source %d, %.2f m away%s", source.ID, p.trip.path.Length(), note))
	} else {
		p.report(fmt.Sprintf("casting about for source %d, which is not quite where it thought", source.ID))
	}
	if state != underway {
		if f.casts++; f.casts > ring || f.casts == 1 && state == failed {
			f.larder.Miss(source.ID)
			p.decided(Delivery, "Gave up on source %d for this round: it is gone, or out of reach", source.ID)
		}
	}
	return command
}

// carryHome drives to the nest, and there ends the round.
func (p *Pilot) carryHome() robot.Command {
	// Four standard deviations of sureEnough, in metres, keep it within 10 cm.
	const sureEnough, mostChecks = 0.025, 3
	f := &p.foraging
	if p.phase = Returning; p.now < p.homeRetryAt {
		command, doing := p.wander()
		p.report("no way to the nest yet, " + doing)
		return command
	}
	if p.now < f.checkUntil && p.unsure(sureEnough/2) {
		command, doing := p.wander()
		p.report("making sure of where the nest is, " + doing)
		return command
	}
	f.checkUntil = 0
	command, state, note := p.journey(f.nest)
	p.report(fmt.Sprintf("going back to the nest, %.2f m away%s", p.trip.path.Length(), note))
	switch {
	case state == failed:
		p.homeFailures, p.homeRetryAt = p.homeFailures+1, p.now+p.settings.Patience/(mostFailures-1)
	case state == arrived && f.checks < mostChecks && p.unsure(sureEnough):
		p.decided(NewGoal, "Not sure that this is the nest: going to the nearest wall, to check")
		f.checks, f.checkUntil = f.checks+1, p.now+p.settings.Forage.Boredom*2
		f.wanderer.SeekWall(p.spec)
	case state == arrived:
		f.hauls = append(slices.Clip(f.hauls), Haul{p.now, f.carrying})
		p.decided(Delivery, "Back at the nest with %s: round %d of %d is over", units(f.carrying), len(f.hauls), f.rounds)
		f.carrying, f.searched, f.gathering, f.checks, p.homeFailures = 0, 0, false, 0, 0
		if f.wanderer.Restart(); len(f.hauls) < f.rounds {
			f.larder.NewRound()
		}
	}
	return command
}

// unsure reports whether the position is in more doubt than a standard deviation, and feeling a wall could help.
func (p *Pilot) unsure(sigma float64) bool {
	if p.sparse == nil || p.settings.Locate.Estimator == locate.DeadReckoning {
		return false
	}
	major, _, _ := p.sparse.Show().Covariance.Ellipse()
	return major > sigma*sigma
}
