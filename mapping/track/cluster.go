package track

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
)

// minDepthStep is the smallest difference in depth, in metres, that tells two surfaces apart.
const minDepthStep = 0.05

// cluster is a run of neighbouring returns that no wall explains.
type cluster struct {
	// returns are indices into the sweep's, and points the same in the world's frame.
	returns []int
	points  []geom.Vec
	// edges counts the ends, 0 to 2, at which the lidar sees past the cluster.
	edges int
	// onFreeGround is set if a third or more of it stands on ground that was seen to be empty.
	onFreeGround bool
	// legs is nil unless the cluster is two legs that have been joined.
	legs *legPair
}

func (c *cluster) width() float64 { return c.points[0].Dist(c.points[len(c.points)-1]) }

func (c *cluster) middle() geom.Vec { return c.points[len(c.points)/2] }

// distinct reports whether the cluster may be a thing of its own. A wall seen at a
// glancing angle also breaks into clusters, of a return or two, each hiding the next.
func (c *cluster) distinct() bool {
	if len(c.points) < 3 {
		return c.edges == 2 && (c.onFreeGround || len(c.points) == 2)
	}
	return c.onFreeGround || c.edges > 0
}

// scene is one sweep, placed in the world.
type scene struct {
	sweep  *mapping.Sweep
	grid   *mapping.Grid
	sensor geom.Vec
	points []geom.Vec
	noise  float64
}

func newScene(step Step) scene {
	frame, points := step.Pose.Frame(), make([]geom.Vec, len(step.Sweep.Returns))
	for i, r := range step.Sweep.Returns {
		points[i] = frame.Apply(r.Point)
	}
	return scene{step.Sweep, step.Grid, step.Pose.Compose(step.Sweep.Scan.Mount).Pos(), points, step.Spec.Lidar.Noise}
}

// spacing returns how far apart neighbouring beams land on something facing the lidar at p.
func (s *scene) spacing(p geom.Vec) float64 { return s.sweep.Scan.Step * p.Dist(s.sensor) }

// clusters splits the unexplained returns at gaps, and where two round things touch.
// It keeps the runs that are at most maxWidth across.
func (s *scene) clusters(maxWidth float64) []cluster {
	var clusters []cluster
	for _, run := range s.runs() {
		for _, part := range s.split(run, maxWidth) {
			c := cluster{returns: part}
			onFree := 0
			for _, i := range part {
				c.points = append(c.points, s.points[i])
				if s.grid.SeenEmpty(s.points[i]) {
					onFree++
				}
			}
			c.onFreeGround = 3*onFree >= len(part)
			c.edges = s.seesPast(part[0], -1) + s.seesPast(part[len(part)-1], 1)
			if c.width() <= maxWidth {
				clusters = append(clusters, c)
			}
		}
	}
	return clusters
}

// wallNoise returns the standard deviation of a return's distance from its wall on the map.
// It grows with the range, as do the noise of most lidars and the effect of an error in the heading.
func (s *scene) wallNoise(i int) float64 {
	const rangeShare = 0.01
	return max(s.noise, rangeShare*s.sweep.Scan.Ranges[s.sweep.Returns[i].Beam])
}

// split cuts a run into legs, and into round things that touch.
func (s *scene) split(run []int, maxWidth float64) (parts [][]int) {
	for _, part := range s.splitLegs(run) {
		parts = append(parts, s.splitAtNotches(part, maxWidth)...)
	}
	return parts
}

// age returns how long ago a cluster was measured, in seconds.
func (s *scene) age(c *cluster) float64 {
	return s.sweep.Scan.BeamAge(s.sweep.Returns[c.returns[len(c.returns)/2]].Beam)
}

// runs groups the returns that no wall or post explains into unbroken runs.
func (s *scene) runs() [][]int {
	// A run breaks at a gap of these metres, plus the noise, plus enough beams to allow for a dropped one.
	const gap, beams = 0.06, 2.2
	const wallSigmas = 2 // A return belongs to a wall within a cell and this much noise.
	var runs [][]int
	joins := func(run []int, i int) bool {
		last := run[len(run)-1]
		return s.points[last].Dist(s.points[i]) < gap+gateSigmas*s.noise+beams*s.spacing(s.points[i])
	}
	for i, p := range s.points {
		switch n := len(runs); {
		case s.sweep.Returns[i].OnPost():
		case s.grid.Explains(p, s.grid.Resolution()+wallSigmas*s.wallNoise(i)):
		case n > 0 && joins(runs[n-1], i):
			runs[n-1] = append(runs[n-1], i)
		default:
			runs = append(runs, []int{i})
		}
	}
	if n := len(runs); n > 1 && s.sweep.Scan.Circular() && joins(runs[n-1], runs[0][0]) {
		runs[0], runs = append(runs[n-1], runs[0]...), runs[:n-1]
	}
	return runs
}

// splitAtNotches cuts a run where it dips behind its own convex hull. A run too
// long to be a few people side by side is left whole.
func (s *scene) splitAtNotches(run []int, maxWidth float64) [][]int {
	const minReturns, maxPeople = 5, 3
	const minDepth, noiseSigmas = 0.03, 4 // A notch is deeper than these metres, plus the noise.
	first, last := s.points[run[0]], s.points[run[len(run)-1]]
	if len(run) < minReturns || first.Dist(last) > maxPeople*maxWidth {
		return [][]int{run}
	}
	// behind returns how far the point at b lies behind the line from a to c.
	behind := func(a, b, c int) float64 {
		from := s.points[run[a]]
		return s.points[run[b]].Sub(from).Cross(s.points[run[c]].Sub(from).Unit())
	}
	var hull []int
	for i := range run {
		for len(hull) >= 2 && behind(hull[len(hull)-2], hull[len(hull)-1], i) > 0 {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, i)
	}
	notch, depth := 0, minDepth+noiseSigmas*s.noise
	for h := 1; h < len(hull); h++ {
		for i := hull[h-1] + 1; i < hull[h]; i++ {
			if d := behind(hull[h-1], i, hull[h]); d > depth {
				notch, depth = i, d
			}
		}
	}
	if notch == 0 {
		return [][]int{run}
	}
	return append(s.splitAtNotches(run[:notch], maxWidth), s.splitAtNotches(run[notch:], maxWidth)...)
}

// seesPast returns 1 if the next beam to one side of a return goes well beyond it, and else 0.
// It looks past one dropped beam; two in a row are open space.
func (s *scene) seesPast(i, side int) int {
	scan, beam := s.sweep.Scan, s.sweep.Returns[i].Beam
	for step := 1; step <= 2; step++ {
		next := beam + side*step
		if n := len(scan.Ranges); scan.Circular() {
			next = (next + n) % n
		} else if next < 0 || next >= n {
			return 0
		}
		if scan.Returned(next) {
			if scan.Ranges[next] > scan.Ranges[beam]+minDepthStep {
				return 1
			}
			return 0
		}
	}
	return 1
}

// radius returns that of a disc as wide as the cluster looks.
func (s *scene) radius(c *cluster) float64 {
	first, last := c.points[0].Sub(s.sensor), c.points[len(c.points)-1].Sub(s.sensor)
	half := (math.Abs(math.Atan2(first.Cross(last), first.Dot(last))) + s.sweep.Scan.Step) / 2
	nearest := math.Inf(1)
	for _, p := range c.points {
		nearest = min(nearest, p.Dist(s.sensor))
	}
	const maxSine = 0.95 // A disc that fills half the view would be infinite.
	sine := min(math.Sin(half), maxSine)
	return (nearest + s.noise) * sine / (1 - sine)
}

// centre returns that of the disc of the given radius whose near side best fits
// the cluster, by Gauss-Newton steps from just behind its middle.
func (s *scene) centre(c *cluster, radius float64) geom.Vec {
	const steps, damping = 4, 0.2
	centre := s.behind(c, radius)
	for range steps {
		xx, xy, yy, gradient := damping, 0.0, damping, geom.Vec{}
		for _, p := range c.points {
			out := p.Sub(centre).Unit()
			xx, xy, yy = xx+out.X*out.X, xy+out.X*out.Y, yy+out.Y*out.Y
			gradient = gradient.Add(out.Scale(p.Dist(centre) - radius))
		}
		centre = centre.Add(geom.V(yy*gradient.X-xy*gradient.Y, xx*gradient.Y-xy*gradient.X).Scale(1 / (xx*yy - xy*xy)))
	}
	return centre
}

// behind returns a first guess at the centre of a disc of the given radius, from the mean of its returns.
func (s *scene) behind(c *cluster, radius float64) geom.Vec {
	const depth = 0.8 // Beams land on a disc π/4 of a radius before its centre, on average.
	var mean geom.Vec
	for _, p := range c.points {
		mean = mean.Add(p.Scale(1 / float64(len(c.points))))
	}
	return mean.Add(mean.Sub(s.sensor).Unit().Scale(depth * radius))
}

// centreSigma returns the standard deviation of a centre that is fitted to a cluster.
func (s *scene) centreSigma(c *cluster) float64 {
	const minSigma, hiddenEdge, singleReturn = 0.002, 0.01, 0.12 // m
	const noiseShare, spacingShare, fewReturns = 0.5, 0.125, 4
	sigma := minSigma + noiseShare*s.noise + spacingShare*s.spacing(c.points[0])
	if c.edges < 2 {
		sigma += hiddenEdge
	}
	if len(c.points) < fewReturns {
		sigma += singleReturn / float64(len(c.points)*len(c.points))
	}
	return sigma
}
