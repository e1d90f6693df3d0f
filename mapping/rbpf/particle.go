package rbpf

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"gridrover/geom"
)

// A particle's state vector is the robot's x, y and heading, the two systematic errors of its
// odometry, and then the x, y and heading of each wall.
const (
	headingAt, headingDriftAt, turnScaleAt = 2, 3, 4
	robotSize                              = 5
)

func wallAt(i int) int { return robotSize + 3*i }

// wall is one straight face.
type wall struct {
	// pose is the first segment that was seen of it, as it is now believed to lie.
	pose geom.Pose
	// It runs from low to high along the y axis of pose.
	low, high float64
	// id is the number of its first segment, among all segments.
	id, segments int
}

// anchor is a past pose relative to a wall, so that it moves when the wall does.
type anchor struct {
	step, wall int
	// pose is in the wall's frame.
	pose   geom.Pose
	before *anchor
}

// particle is one data association of all the segments, with the Gaussian
// over pose, odometry errors and walls that follows from it. What it points to is replaced,
// never changed in place, so a copy is independent.
type particle struct {
	weight float64
	pose   geom.Pose
	// The robot turns by headingDrift radians a metre, and by a share turnScale of each turn,
	// more than its odometry says.
	headingDrift, turnScale float64
	walls                   []wall
	anchors                 *anchor
	covariance              *mat.Dense
	// pending is the prediction since the latest segment, not yet applied to the covariance.
	pending prediction
}

// prediction gathers the Jacobians and the noise of several motions, so that the large covariance
// need not be updated at every step. shift gives the Jacobian by the earlier pose.
type prediction struct {
	shift            geom.Vec
	byDrift, byScale [3]float64
	noise            geom.Mat3
}

// corrected returns a motion by odometry with its systematic errors taken out.
func (p *particle) corrected(motion geom.Pose) geom.Pose {
	extra := p.headingDrift*motion.X + p.turnScale*motion.Theta
	return geom.P(motion.X, motion.Y+motion.X*extra/2, motion.Theta+extra)
}

// predict is the Kalman filter's prediction, given the variances of the distance and the turn.
func (p *particle) predict(motion geom.Pose, distanceVariance, turnVariance float64) {
	from, d := p.pose, &p.pending
	p.pose = from.Compose(p.corrected(motion))
	step := p.pose.Pos().Sub(from.Pos())
	lever := geom.Lever(step)
	d.shift = d.shift.Add(step)
	d.byDrift, d.byScale = lever.Apply(d.byDrift), lever.Apply(d.byScale)
	d.byDrift[headingAt] += motion.X
	d.byScale[headingAt] += motion.Theta
	d.noise = d.noise.Through(lever).Add(geom.Diagonal(distanceVariance, distanceVariance, turnVariance))
}

// predictedCovariance returns the covariance of the first size entries of the state, with the pending prediction applied.
func (p *particle) predictedCovariance(size int) *mat.Dense {
	d, lever := &p.pending, geom.Lever(p.pending.shift)
	jacobian := mat.NewDense(3, robotSize, nil)
	for i := range 3 {
		jacobian.SetRow(i, []float64{lever[i][0], lever[i][1], lever[i][2], d.byDrift[i], d.byScale[i]})
	}
	c := mat.DenseCopyOf(p.covariance.Slice(0, size, 0, size))
	var rows, columns mat.Dense
	rows.Mul(jacobian, c.Slice(0, robotSize, 0, size))
	c.Copy(&rows)
	columns.Mul(c.Slice(0, size, 0, robotSize), jacobian.T())
	c.Copy(&columns)
	for i := range 3 {
		for j := range 3 {
			c.Set(i, j, c.At(i, j)+d.noise[i][j])
		}
	}
	return c
}

// measurement is a number that depends on the pose and on one wall, to first order.
type measurement struct {
	value float64
	// jacobian holds its derivatives by the entries of the state that at lists.
	jacobian [6]float64
	at       [6]int
}

// measurements says how a segment lies against wall i: how far in front of it, how far
// turned from it, and how far along it.
func (p *particle) measurements(segment geom.Pose, i int) (offset, angle, along measurement) {
	seen, w, k := p.pose.Compose(segment), p.walls[i].pose, wallAt(i)
	arm, away := seen.Pos().Sub(p.pose.Pos()), seen.Pos().Sub(w.Pos())
	at := [6]int{0, 1, headingAt, k, k + 1, k + 2}
	towards := func(d geom.Vec) measurement {
		return measurement{d.Dot(away), [6]float64{d.X, d.Y, d.Dot(arm.Perp()), -d.X, -d.Y, d.Perp().Dot(away)}, at}
	}
	normal := geom.Polar(1, w.Theta)
	return towards(normal), measurement{geom.Wrap(seen.Theta - w.Theta), [6]float64{2: 1, 5: -1}, at}, towards(normal.Perp())
}

// covarianceOf returns the covariance of two measurements.
func (p *particle) covarianceOf(a, b measurement) (covariance float64) {
	for i, row := range a.at {
		for j, column := range b.at {
			covariance += a.jacobian[i] * p.covariance.At(row, column) * b.jacobian[j]
		}
	}
	return covariance
}

// likelihood returns the density of a segment, for each metre of offset and each radian,
// if it is part of wall i. That falls off beyond the ends of what has been seen of the wall.
func (p *particle) likelihood(segment geom.Pose, i int) float64 {
	const decayLength = 0.05 // m
	offset, angle, along := p.measurements(segment, i)
	// The covariance of the innovation is [oo oa; oa aa].
	oo := p.covarianceOf(offset, offset) + offsetSigma*offsetSigma
	oa := p.covarianceOf(offset, angle)
	aa := p.covarianceOf(angle, angle) + angleSigma*angleSigma
	determinant := oo*aa - oa*oa
	mahalanobis := (aa*offset.value*offset.value - 2*oa*offset.value*angle.value + oo*angle.value*angle.value) / determinant
	beyond := max(p.walls[i].low-along.value, along.value-p.walls[i].high, 0)
	return math.Exp(-mahalanobis/2-beyond/(decayLength+math.Sqrt(max(p.covarianceOf(along, along), 0)))) / (2 * math.Pi * math.Sqrt(determinant))
}

// update is the Kalman filter's correction, for a segment that is part of wall i.
func (p *particle) update(segment geom.Pose, i int) {
	p.covariance, p.walls = mat.DenseCopyOf(p.covariance), slices.Clone(p.walls)
	_, angle, _ := p.measurements(segment, i)
	p.correct(angle, angleSigma)
	offset, _, _ := p.measurements(segment, i)
	p.correct(offset, offsetSigma)
	_, _, along := p.measurements(segment, i)
	w := &p.walls[i]
	w.low, w.high = min(w.low, along.value-segmentLength/2), max(w.high, along.value+segmentLength/2)
	w.segments++
}

// correct is the Kalman update for a measurement that should be 0, with a standard deviation of sigma. It works in place.
func (p *particle) correct(m measurement, sigma float64) {
	cross := mat.NewVecDense(wallAt(len(p.walls)), nil)
	for i, row := range m.at {
		cross.AddScaledVec(cross, m.jacobian[i], p.covariance.RowView(row))
	}
	variance := p.covarianceOf(m, m) + sigma*sigma
	p.covariance.RankOne(p.covariance, -1/variance, cross, cross)
	cross.ScaleVec(-m.value/variance, cross)
	change := cross.RawVector().Data
	p.pose = p.pose.Plus([3]float64(change))
	p.headingDrift += change[headingDriftAt]
	p.turnScale += change[turnScaleAt]
	for i := range p.walls {
		p.walls[i].pose = p.walls[i].pose.Plus([3]float64(change[wallAt(i):]))
	}
}

// addWall adds a wall for a segment, which shares all the uncertainty of the robot's pose.
func (p *particle) addWall(segment geom.Pose, id int) {
	seen, size := p.pose.Compose(segment), wallAt(len(p.walls))
	lever := geom.Lever(seen.Pos().Sub(p.pose.Pos()))
	jacobian := mat.NewDense(3, 3, slices.Concat(lever[0][:], lever[1][:], lever[2][:]))
	var cross, own mat.Dense
	cross.Mul(jacobian, p.covariance.Slice(0, 3, 0, size))
	own.Mul(cross.Slice(0, 3, 0, 3), jacobian.T())
	own.Add(&own, mat.NewDiagDense(3, []float64{offsetSigma * offsetSigma, offsetSigma * offsetSigma, angleSigma * angleSigma}))
	var top, bottom, all mat.Dense
	top.Augment(p.covariance, cross.T())
	bottom.Augment(&cross, &own)
	all.Stack(&top, &bottom)
	p.covariance = &all
	p.walls = append(slices.Clip(p.walls), wall{seen, -segmentLength / 2, segmentLength / 2, id, 1})
}

// prune forgets a wall that no second segment has confirmed, such as a piece of something
// round. If there are too many walls, it forgets the least seen.
func (p *particle) prune(latest int) {
	const waitSegments, maxWalls = 3, 60
	weakest := -1
	for i, w := range p.walls {
		if w.id < latest-waitSegments && (weakest < 0 || w.segments < p.walls[weakest].segments) {
			weakest = i
		}
	}
	if weakest < 0 || p.walls[weakest].segments > 1 && len(p.walls) <= maxWalls {
		return
	}
	size, from := wallAt(len(p.walls)-1), wallAt(weakest)
	kept := make([]float64, 0, size*size)
	for i := range size + 3 {
		if row := p.covariance.RawRowView(i); i < from || i >= from+3 {
			kept = append(append(kept, row[:from]...), row[from+3:]...)
		}
	}
	p.covariance = mat.NewDense(size, size, kept)
	p.walls = slices.Delete(slices.Clone(p.walls), weakest, weakest+1)
}

// duplicates reports whether two particles have come to the same pose among the same
// walls. Keeping both would take the place of a different hypothesis.
func (p *particle) duplicates(q particle) bool {
	const maxOffset, maxAlong = 4 * offsetSigma, 2 * segmentLength
	// A wall may have been started by one segment in this particle, and by the next in that.
	return p.pose.Near(q.pose, maxOffset, angleSigma) && slices.EqualFunc(p.walls, q.walls, func(a, b wall) bool {
		seen := a.pose.Between(b.pose)
		return geom.P(seen.X, 0, seen.Theta).Near(geom.Pose{}, maxOffset, angleSigma) && math.Abs(seen.Y) < maxAlong
	})
}
