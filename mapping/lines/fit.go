package lines

import (
	"math"

	"gridrover/geom"
)

// moments sums weighted points, their squares and their products, measured from an origin nearby.
type moments struct {
	origin     geom.Vec
	weight     float64
	sum        geom.Vec
	xx, xy, yy float64
}

func (m *moments) add(p geom.Vec, weight float64) {
	d := p.Sub(m.origin)
	m.weight += weight
	m.sum = m.sum.Add(d.Scale(weight))
	m.xx, m.xy, m.yy = m.xx+weight*d.X*d.X, m.xy+weight*d.X*d.Y, m.yy+weight*d.Y*d.Y
}

// addWall adds points spread evenly along a wall. Two, rightly placed, have the same moments.
func (m *moments) addWall(w Wall) {
	spread := 1 / math.Sqrt(12)
	m.add(w.A.Lerp(w.B, 0.5-spread), w.Weight/2)
	m.add(w.A.Lerp(w.B, 0.5+spread), w.Weight/2)
}

// wall returns the line with the least sum of squared distances to the points
// (Pearson, "On lines and planes of closest fit to systems of points in space", 1901).
// It points roughly along a heading, and is just long enough to span the given ends.
func (m *moments) wall(heading geom.Vec, ends ...geom.Vec) Wall {
	mean := m.sum.Scale(1 / m.weight)
	xx, xy, yy := m.xx-m.sum.X*mean.X, m.xy-m.sum.X*mean.Y, m.yy-m.sum.Y*mean.Y
	centre, along := m.origin.Add(mean), geom.Polar(1, math.Atan2(2*xy, xx-yy)/2)
	if along.Dot(heading) < 0 {
		along = along.Scale(-1)
	}
	first, last := math.Inf(1), math.Inf(-1)
	for _, p := range ends {
		t := p.Sub(centre).Dot(along)
		first, last = min(first, t), max(last, t)
	}
	return Wall{geom.Segment{A: centre.Add(along.Scale(first)), B: centre.Add(along.Scale(last))}, m.weight}
}

// fit returns the wall that best fits some points.
func fit(points []geom.Vec) Wall {
	m := moments{origin: points[0]}
	for _, p := range points {
		m.add(p, 1)
	}
	return m.wall(points[len(points)-1].Sub(points[0]), points...)
}
