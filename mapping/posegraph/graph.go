// Package posegraph finds the poses that best agree with measurements between them.
//
// It follows Grisetti, Kümmerle, Stachniss and Burgard, "A tutorial on graph-based
// SLAM", 2010: Gauss-Newton steps, each solved by a sparse Cholesky factorisation.
package posegraph

import (
	"math"
	"slices"

	"gridrover/geom"
)

// Edge is a constraint: it says where one pose lies as seen from another, which must be a different one.
type Edge struct {
	From, To int
	// Motion is To in the frame of From.
	Motion geom.Pose
	// Covariance is that of To, in its own frame. It must be positive definite.
	Covariance geom.Mat3
	// Closure marks a loop closure, which may be false.
	Closure bool
}

// Graph is poses and the edges between them. Every pose must be joined to the
// first, which stays where it is.
type Graph struct {
	Poses []geom.Pose
	Edges []Edge
}

const (
	// A closure has half its weight at a squared Mahalanobis error of cauchyScale, and is false above outlierError.
	cauchyScale, outlierError = 5 * 5, 10 * 10
	// Optimising ends once no pose, nor a point leverArm from it, moves by tolerance. Both are in metres.
	leverArm, tolerance = 10, 2e-3
	maxIterations       = 40
)

// Optimise returns the poses of least error, starting from g's, which it leaves
// as they are.
//
// Closures are under a Cauchy kernel. So one that bends the rest of the graph by a
// few standard deviations is closed, however far the poses must move, while one
// that the rest contradicts loses nearly all its weight.
func (g Graph) Optimise() []geom.Pose {
	g.Poses = slices.Clone(g.Poses)
	if len(g.Edges) == 0 {
		return g.Poses
	}
	information := make([]geom.Mat3, len(g.Edges))
	for i, e := range g.Edges {
		information[i] = e.Covariance.Inverse()
	}
	system := newSystem(len(g.Poses), g.Edges)
	for range maxIterations {
		g.linearise(system, information)
		largest := 0.0
		for i, step := range system.solve() {
			g.Poses[i] = g.Poses[i].Plus(step)
			largest = max(largest, math.Abs(step[0]), math.Abs(step[1]), leverArm*math.Abs(step[2]))
		}
		if largest < tolerance {
			break
		}
	}
	return g.Poses
}

// Rejects reports whether an edge is a closure that the poses plainly contradict.
func (g Graph) Rejects(e Edge) bool {
	return e.Closure && mahalanobis(g.residual(e), e.Covariance.Inverse()) > outlierError
}

// residual returns where To is, as seen from where the edge puts it.
func (g Graph) residual(e Edge) [3]float64 {
	r := g.Poses[e.From].Compose(e.Motion).Between(g.Poses[e.To])
	return [3]float64{r.X, r.Y, r.Theta}
}

// mahalanobis returns the squared Mahalanobis length of v.
func mahalanobis(v [3]float64, information geom.Mat3) float64 {
	w := information.Apply(v)
	return v[0]*w[0] + v[1]*w[1] + v[2]*w[2]
}

// linearise builds the normal equations at the present poses. The matrices a and b are
// the Jacobians of an edge's error by its From and its To, and omega is its information matrix.
func (g Graph) linearise(s *system, information []geom.Mat3) {
	const fixed = 1e12 // the information that holds the first pose still
	s.clear()
	s.add(0, 0, geom.Diagonal(fixed, fixed, fixed))
	for i, e := range g.Edges {
		from, to := g.Poses[e.From], g.Poses[e.To]
		residual, omega := g.residual(e), information[i]
		if e.Closure {
			omega = omega.Scale(1 / (1 + mahalanobis(residual, omega)/cauchyScale))
		}
		b := geom.Rotation(-from.Theta - e.Motion.Theta)
		a := b.Mul(geom.Lever(to.Pos().Sub(from.Pos()))).Scale(-1) // Turning From swings To about it.
		aTOmega, bTOmega := a.Transpose().Mul(omega), b.Transpose().Mul(omega)
		s.add(e.From, e.From, aTOmega.Mul(a))
		s.add(e.To, e.To, bTOmega.Mul(b))
		s.add(e.To, e.From, bTOmega.Mul(a))
		s.subtractRight(e.From, aTOmega.Apply(residual))
		s.subtractRight(e.To, bTOmega.Apply(residual))
	}
}
