// Package score measures a run against the truth.
package score

import (
	"math"
	"slices"

	"gridrover/engine/record"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/sim"
)

const (
	// contactGap is the gap, in metres, that counts as contact.
	contactGap = 0.002
	// faultSpeed is how fast the robot must be closing in, in m/s, for a contact to be its fault.
	faultSpeed = 0.05
	// deliveryReach is how near to a customer, in metres, the robot must truly be.
	deliveryReach = 0.25
)

// Tally holds the scores that build up as a run goes on.
type Tally struct {
	// Distance is how far the robot has truly driven.
	Distance float64
	// WallContacts and MoverContacts count the times that the robot's disc came to
	// touch a wall, a box or a hazard, or a mover. AtFaultContacts counts those of the latter
	// that began with the robot closing in.
	WallContacts, MoverContacts, AtFaultContacts int
	// PoseRMSE and OdomRMSE are the root mean square error of the believed position,
	// and of that by odometry alone.
	PoseRMSE, OdomRMSE float64
	// Delivered and FalseDeliveries count the true and the untrue reports of a delivery.
	Delivered, FalseDeliveries int
}

// Keeper follows a simulated run tick by tick.
type Keeper struct {
	radius float64
	start  geom.Vec

	tally                    Tally
	samples                  int
	poseSquares, odomSquares float64
	last                     record.Sample
	// jumped is set when the robot did not drive from the last sample to the next.
	jumped   bool
	atWall   bool
	touching []int
	// falseDeliveries is replaced, never changed in place.
	falseDeliveries FalseDeliveries

	// floor is worked out when it is first needed, and again when the walls change.
	floor *floor
	// changedAt is where the robot was when the walls or boxes last changed. The floor
	// spreads from there as well as from the start, which they may now cut off.
	changedAt  geom.Vec
	coverage   float64
	coveredAt  float64
	hasCovered bool
}

// NewKeeper returns a keeper for a robot of the given radius and start.
func NewKeeper(radius float64, start geom.Vec) *Keeper {
	return &Keeper{radius: radius, start: start, jumped: true}
}

// Clone returns an independent copy.
func (k *Keeper) Clone() *Keeper {
	clone := *k
	return &clone
}

// Jump says that the robot has been carried since the last sample.
func (k *Keeper) Jump() { k.jumped = true }

// Add takes in the next tick, which must have a truth.
func (k *Keeper) Add(s record.Sample) {
	at := s.Truth.Robot.Pos()
	if before := k.last.Truth; before == nil || before.Map != s.Truth.Map || !slices.Equal(before.Boxes, s.Truth.Boxes) {
		k.floor, k.changedAt = nil, at
	}
	var velocity geom.Vec
	if !k.jumped {
		step := at.Sub(k.last.Truth.Robot.Pos())
		k.tally.Distance += step.Len()
		velocity = step.Scale(1 / (s.Time - k.last.Time))
	}
	k.samples++
	k.poseSquares += math.Pow(at.Dist(s.Estimate.Pos()), 2)
	k.odomSquares += math.Pow(at.Dist(s.Odometry.Pos()), 2)

	atWall := solidWithin(s.Truth, at, k.radius+contactGap)
	if atWall && !k.atWall {
		k.tally.WallContacts++
	}
	var touching []int
	for _, m := range s.Truth.Movers {
		if at.Dist(m.At) > k.radius+m.Radius+contactGap {
			continue
		}
		touching = append(touching, m.ID)
		if !slices.Contains(k.touching, m.ID) {
			k.tally.MoverContacts++
			if velocity.Dot(m.At.Sub(at).Unit()) > faultSpeed {
				k.tally.AtFaultContacts++
			}
		}
	}
	k.last, k.jumped = s, false
	k.atWall, k.touching = atWall, touching
}

// Claim judges the report, at the last sample, of a delivery to a point.
func (k *Keeper) Claim(customer geom.Vec) {
	distance := k.last.Truth.Robot.Pos().Dist(customer)
	if distance <= deliveryReach {
		k.tally.Delivered++
		return
	}
	k.tally.FalseDeliveries++
	k.falseDeliveries = append(slices.Clip(k.falseDeliveries), FalseDelivery{customer, k.last.Time, distance})
}

// FalseDeliveries returns the claims that were not true. Later claims do not affect the result.
func (k *Keeper) FalseDeliveries() FalseDeliveries { return k.falseDeliveries }

// Tally returns the running scores.
func (k *Keeper) Tally() Tally {
	t, samples := k.tally, float64(max(k.samples, 1))
	t.PoseRMSE, t.OdomRMSE = math.Sqrt(k.poseSquares/samples), math.Sqrt(k.odomSquares/samples)
	return t
}

// RecentCoverage returns the share of the reachable floor that a grid holds as
// free. To be cheap enough for every frame, it measures once a robot second.
func (k *Keeper) RecentCoverage(g *mapping.Grid) float64 {
	if !k.hasCovered || k.last.Time >= k.coveredAt+1 {
		k.coverage = k.reachable().coverage(func(p geom.Vec) bool { return g.At(g.Lattice().Cell(p)) == mapping.Free })
		k.coveredAt, k.hasCovered = k.last.Time, true
	}
	return k.coverage
}

// Scores returns all the scores, given the robot's final map.
func (k *Keeper) Scores(belief *mapping.Map) record.Scores {
	t, floor := k.Tally(), k.reachable()
	precision, ghosts := wallPrecision(k.last.Truth, belief)
	return record.Scores{
		Distance:      record.Round(t.Distance),
		Coverage:      record.Round(floor.coverage(func(p geom.Vec) bool { return belief.At(belief.Cell(p)) == mapping.Free })),
		WallRecall:    record.Round(floor.recall(belief)),
		WallPrecision: record.Round(precision), GhostCells: ghosts,
		WallContacts: t.WallContacts, MoverContacts: t.MoverContacts, AtFaultContacts: t.AtFaultContacts,
		PoseRMSE: record.Round(t.PoseRMSE), OdomRMSE: record.Round(t.OdomRMSE),
		Delivered: t.Delivered, FalseDelivery: t.FalseDeliveries,
	}
}

func (k *Keeper) reachable() *floor {
	if k.floor == nil {
		k.floor = newFloor(k.last.Truth, k.radius, k.start, k.changedAt)
	}
	return k.floor
}

// solidWithin reports whether a wall, a box or a hazard comes within reach of p.
func solidWithin(truth *sim.Truth, p geom.Vec, reach float64) bool {
	return truth.Map.Touches(p, reach, mapping.Occupancy.Solid) || truth.Hazards.Touches(p, reach) ||
		slices.ContainsFunc(truth.Boxes, func(b sim.Box) bool { return b.Rect().Dist(p) <= reach })
}
