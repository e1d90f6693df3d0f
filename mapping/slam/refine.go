package slam

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
)

// Prior is what is believed of a pose before a scan is matched.
type Prior struct {
	Pose geom.Pose
	// Information is the inverse of the covariance. It must be positive definite.
	Information geom.Mat3
}

// Around returns a prior with the given standard deviations of position and heading.
func Around(pose geom.Pose, position, heading float64) Prior {
	return Prior{pose, geom.Diagonal(1/(position*position), 1/(position*position), 1/(heading*heading))}
}

// Match is how a scan lies on a map.
type Match struct {
	Pose geom.Pose
	// Information is what the scan alone says of the pose, in the map's frame, if
	// its returns are independent. It is singular in a bare corridor.
	Information geom.Mat3
	// Fit is the share of the returns that lie on walls.
	Fit float64
}

// Refine returns the pose near start that best lays the returns on the grid's
// walls while agreeing with the prior.
//
// It is point-to-line ICP (Censi, "An ICP variant using a point-to-line metric",
// 2008), solved by Gauss-Newton steps with Cauchy weights, so that returns from
// things that are not on the map count for little. A return constrains the pose only across
// its own surface: in a bare corridor, the prior alone decides the place along it.
func Refine(g *mapping.Grid, returns []mapping.Return, start geom.Pose, prior Prior) Match {
	return refine(gridWalls{g}, g.Resolution(), returns, start, prior)
}

// FitAt returns the share of the returns that lie on the grid's walls from a pose, as in a Match.
func FitAt(g *mapping.Grid, returns []mapping.Return, pose geom.Pose) float64 {
	_, fit := appendResiduals(nil, gridWalls{g}, returns, pose, returnSigmaCells*g.Resolution())
	return fit
}

// walls is a map that scans can be matched to.
type walls interface {
	// correspondence returns the piece of wall that a return belongs to, if there is one.
	// The return's normal may be zero, and so may the result's, for a lone point.
	correspondence(point, normal geom.Vec) (wall, wallNormal geom.Vec, ok bool)
}

// gridWalls is a grid as walls. Its surfaces face only roughly, so the return's own normal is used.
type gridWalls struct{ *mapping.Grid }

func (g gridWalls) correspondence(point, normal geom.Vec) (wall, wallNormal geom.Vec, ok bool) {
	const reachCells, minCosine = 6, 0.3
	s, ok := g.Nearest(point)
	offset, limit := s.Point.Sub(point), reachCells*g.Resolution()
	return s.Point, normal, ok && s.Facing.Dot(normal) >= minCosine && offset.Dot(offset) <= limit*limit
}

// returnSigmaCells is how far from its wall a return is expected to lie.
const returnSigmaCells = 0.4

// residual is one term of the least-squares problem: a return lies at a distance from its
// wall, along a normal. arm leads from the robot to the return.
type residual struct {
	arm, normal      geom.Vec
	distance, weight float64
}

// refine is Refine for any kind of walls. Each iteration pairs the returns with walls,
// builds the normal equations from those pairs and the prior, and solves them for a step.
func refine(w walls, resolution float64, returns []mapping.Return, start geom.Pose, prior Prior) Match {
	const (
		// It has converged at a step of under sigma / toleranceDivisor and toleranceRadians.
		maxIterations, toleranceDivisor, toleranceRadians = 20, 30, 2e-4
		// maxTilt is the sine of the greatest angle by which noise turns a normal.
		maxTilt = 0.3
	)
	sigma, m := returnSigmaCells*resolution, Match{Pose: start}
	residuals := make([]residual, 0, len(returns)+len(returns)/4)
	for range maxIterations {
		residuals, m.Fit = appendResiduals(residuals[:0], w, returns, m.Pose, sigma)
		unconstrained := unconstrainedDirection(residuals)
		m.Information = geom.Mat3{}
		gradient := prior.Information.Apply(prior.Pose.Minus(m.Pose))
		for _, r := range residuals {
			// Noise tilts the normals of a corridor's walls a little. That must not
			// be taken for information about the position along it.
			if along := r.normal.Dot(unconstrained); math.Abs(along) < maxTilt {
				r.normal = r.normal.Sub(unconstrained.Scale(along))
			}
			jacobian := [3]float64{r.normal.X, r.normal.Y, r.arm.Cross(r.normal)}
			m.Information.AddOuter(jacobian, r.weight)
			for i, slope := range jacobian {
				gradient[i] += r.weight * r.distance * slope
			}
		}
		step := m.Information.Add(prior.Information).Inverse().Apply(gradient)
		m.Pose = m.Pose.Plus(step)
		if math.Hypot(step[0], step[1]) < sigma/toleranceDivisor && math.Abs(step[2]) < toleranceRadians {
			break
		}
	}
	return m
}

// appendResiduals pairs each return with a wall. It also returns the share that lie on one.
func appendResiduals(residuals []residual, w walls, returns []mapping.Return, pose geom.Pose, sigma float64) ([]residual, float64) {
	// A return is off its wall altogether at outlierSigmas. One with no normal is matched
	// point to point, with pointSigmas times the sigma and pointWeight times the weight.
	const outlierSigmas, pointSigmas, pointWeight = 5, 2, 0.5
	frame, onWalls := pose.Frame(), 0.0
	for _, r := range returns {
		point := frame.Apply(r.Point)
		wall, normal, ok := w.correspondence(point, frame.Rotate(r.Normal))
		if !ok {
			continue
		}
		arm, offset := point.Sub(pose.Pos()), wall.Sub(point)
		squared := offset.Dot(offset)
		if normal == (geom.Vec{}) {
			weight := pointWeight / (pointSigmas*pointSigmas*sigma*sigma + squared)
			residuals = append(residuals, residual{arm, geom.V(1, 0), offset.X, weight}, residual{arm, geom.V(0, 1), offset.Y, weight})
		} else {
			distance := offset.Dot(normal)
			squared = distance * distance
			residuals = append(residuals, residual{arm, normal, distance, 1 / (sigma*sigma + squared)})
		}
		onWalls += max(1-squared/(outlierSigmas*outlierSigmas*sigma*sigma), 0)
	}
	return residuals, onWalls / float64(max(len(returns), 1))
}

// unconstrainedDirection returns the direction of which the residuals say almost nothing, or zero if there is none.
func unconstrainedDirection(residuals []residual) geom.Vec {
	const maxRatio = 0.08 // of the information in the best direction
	var scatter geom.Mat3
	for _, r := range residuals {
		scatter[0][0] += r.weight * r.normal.X * r.normal.X
		scatter[0][1] += r.weight * r.normal.X * r.normal.Y
		scatter[1][1] += r.weight * r.normal.Y * r.normal.Y
	}
	if major, minor, axis := scatter.Ellipse(); minor < maxRatio*major {
		return axis.Perp()
	}
	return geom.Vec{}
}
