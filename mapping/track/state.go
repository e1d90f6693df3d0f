package track

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

const (
	tentativeSeconds   = 1.0       // how long a new thing is kept off the map, to see if it moves
	minSpeed, maxSpeed = 0.08, 3.0 // m/s; a slower thing counts as standing, and none is faster
	gateSigmas         = 3         // the error, in standard deviations, that is still taken for noise
	maxRadiusSamples   = 20        // the most measurements that a radius is averaged over
)

// trackState is all that is known of one thing.
type trackState struct {
	kalman
	id int
	// radius is a moving average of the measured radii, and radiusSamples is the number that it averages over.
	radius, radiusSamples float64
	// fitError is a moving average of the distance from its returns to its circle, in metres.
	fitError float64
	// pairings counts the times that it was seen as two legs.
	pairings int
	// age, hidden and standing are in seconds.
	age, hidden, standing float64
	// firstSeen is a point that was on its surface when the track began.
	firstSeen, standingAt geom.Vec
	// mobile is set once there is hard evidence that it can move, and moving while it has moved lately.
	mobile, moving bool
}

// newTrackState starts a track from a cluster.
func newTrackState(id int, s *scene, c *cluster) trackState {
	const personSpeed = 0.8 // m/s
	t := trackState{id: id, radius: s.radius(c), firstSeen: c.middle(), mobile: c.onFreeGround}
	if c.edges < 2 {
		t.radius = max(t.radius, personRadius)
	}
	if c.legs != nil {
		t.observeLegs(c.legs)
	}
	sigma := t.centreSigma(s, c)
	t.kalman = kalman{at: t.centre(s, c), pp: sigma * sigma, vv: personSpeed * personSpeed}
	t.shift(s.age(c))
	return t
}

// legged reports whether the lidar sees the thing's legs, and not its body. One pairing may be chance.
func (t *trackState) legged() bool { return t.pairings >= 2 }

// centre returns where the thing was, if a cluster is of it.
func (t *trackState) centre(s *scene, c *cluster) geom.Vec {
	switch {
	case c.legs != nil:
		return c.legs.centre
	case t.legged():
		// This is one leg, or two with no gap between them. It shows only that the centre is near.
		const legShare, offsetShare = 1.0 / 3, 0.5 // of the body's radius
		leg := s.behind(c, legShare*t.radius)
		offset := t.before(s.age(c)).Sub(leg)
		return leg.Add(offset.Unit().Scale(min(offset.Len(), offsetShare*t.radius)))
	default:
		return s.centre(c, t.radius)
	}
}

// centreSigma returns the standard deviation of centre.
func (t *trackState) centreSigma(s *scene, c *cluster) float64 {
	const pairSigma, legSigma = 0.015, 0.08 // m
	switch {
	case c.legs != nil:
		return s.centreSigma(c) + pairSigma
	case t.legged():
		return s.centreSigma(c) + legSigma
	default:
		return s.centreSigma(c)
	}
}

// observeLegs estimates the radius of the body above two legs.
func (t *trackState) observeLegs(legs *legPair) {
	const bodyShare = 1.15 // A body is taken to be this much wider than the mean reach of its legs.
	t.pairings++
	measured := max(bodyShare*legs.reach, personRadius)
	t.radius += (measured - t.radius) / float64(min(t.pairings, maxRadiusSamples))
}

// observe corrects the track by a cluster, and the centre that was fitted to it.
func (t *trackState) observe(s *scene, c *cluster, centre geom.Vec) {
	t.correctPast(centre, t.centreSigma(s, c), s.age(c))
	if speed := t.velocity.Len(); speed > maxSpeed {
		t.velocity = t.velocity.Scale(maxSpeed / speed)
	}
	t.hidden = 0
	t.mobile = t.mobile || c.onFreeGround
	if c.legs != nil {
		t.observeLegs(c.legs)
	} else if !t.legged() {
		t.observeDisc(s, c, centre)
	}
}

// observeDisc estimates the radius and the roundness of a thing that is seen whole.
func (t *trackState) observeDisc(s *scene, c *cluster, centre geom.Vec) {
	const fitErrorSamples = 8
	squares := 0.0
	for _, p := range c.points {
		squares += math.Pow(p.Dist(centre)-t.radius, 2)
	}
	t.fitError += (math.Sqrt(squares/float64(len(c.points))) - t.fitError) / fitErrorSamples
	// A partly hidden thing is at least as large as it looks.
	if measured := s.radius(c); c.edges == 2 || measured > t.radius {
		t.radiusSamples = min(t.radiusSamples+1, maxRadiusSamples)
		change := (measured - t.radius) / t.radiusSamples
		t.radius += change
		// Its near side stays where it is, which is on average this share of a radius from the centre.
		const depth = 0.9
		t.at = t.at.Add(t.at.Sub(s.sensor).Unit().Scale(depth * change))
	}
}

// personLike reports whether a thing is more likely someone waiting than new furniture.
func (t *trackState) personLike(step Step) bool {
	const (
		minRadius                   = 0.08       // m; anything less may be a pole that the beams missed before
		roundnessError, noiseSigmas = 0.008, 1.3 // A round thing fits its circle to these metres, plus the lidar's noise.
	)
	round := t.fitError < roundnessError+noiseSigmas*step.Spec.Lidar.Noise
	return t.mobile && t.radius > minRadius && (round || t.legged()) && t.standing < step.Settings.Linger
}

// classify decides whether a thing that is in sight is moving.
func (t *trackState) classify(step Step) {
	const maxJitter = 0.09 // m; how far a thing can seem to move while it stands
	if t.hidden > 0 {
		return
	}
	t.mobile = t.mobile || step.Sweep.SeesThrough(step.Pose.Frame().Local(t.firstSeen), step.Grid.Resolution())
	t.standing += robot.Tick
	if t.at.Dist(t.standingAt) > maxJitter {
		t.standingAt, t.standing = t.at, 0
	}
	// A track that stands on ground not known to be free has jumped from a person to a pillar.
	if t.standing >= tentativeSeconds && step.Grid.At(step.Grid.Lattice().Cell(t.at)) != mapping.Free {
		t.mobile, t.moving = false, false
	}
	walking := t.mobile && t.standing < tentativeSeconds && t.velocity.Len() > minSpeed+math.Sqrt(t.vv)/2
	t.moving = walking || t.moving && t.standing < step.Settings.Settle
}

// expired reports whether to delete a track. One that is not in sight is kept
// only if it was moving or like a person, and only while something could be hiding it.
func (t *trackState) expired(step Step) bool {
	const briefSeconds = 3.5 * robot.Tick
	if t.hidden <= briefSeconds {
		return false
	}
	worthKeeping := (t.moving || t.personLike(step)) && t.age-t.hidden >= briefSeconds
	return !worthKeeping || t.hidden > step.Settings.Memory || step.Sweep.SeesThrough(step.Pose.Frame().Local(t.at), t.radius)
}
