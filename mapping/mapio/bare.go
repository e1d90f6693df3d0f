package mapio

import (
	"bufio"
	"cmp"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
)

const (
	// assumedResolution is the scale of a bare image, in metres a pixel.
	assumedResolution = 0.05
	// darkestFloor is the darkest shade that a bare image's floor may have.
	darkestFloor = 230
)

// readBareImage reads a floor plan that has no YAML file, and tells what it had to assume.
func (l loader) readBareImage(name string, r *bufio.Reader) (*mapping.Map, error) {
	p, err := readPicture(r)
	if err != nil {
		return nil, err
	}
	if p.lossy {
		p = p.withoutRinging()
	}
	if l.Resolution == 0 {
		l.warn(name, "an image has no scale, so assuming %g m a pixel (%.4g × %.4g m); --resolution changes that",
			assumedResolution, assumedResolution*float64(p.width), assumedResolution*float64(p.height))
	}
	const darkestGrey = 90 // ROS would read anything darker as a wall too
	if slices.ContainsFunc(p.greys, func(g uint8) bool { return g >= darkestGrey && bareOccupancy(g) == mapping.Occupied }) {
		l.warn(name, "taking greys darker than %d as walls; a ROS YAML file beside it can set other thresholds", darkestFloor)
	}
	if p.seeThrough != nil {
		l.warn(name, "taking transparent pixels as unknown, which is solid; floor must be opaque white")
	}
	return p.toMap(cmp.Or(l.Resolution, assumedResolution), geom.Pose{}, bareOccupancy), nil
}

func bareOccupancy(grey uint8) mapping.Occupancy {
	switch {
	case grey >= darkestFloor:
		return mapping.Free
	case grey == unknownGrey:
		return mapping.Unknown
	}
	return mapping.Occupied
}

// withoutRinging whitens the light specks that JPEG leaves beside dark lines. A light
// grey counts as a wall only where it is the shade of most of the pixels around.
func (p picture) withoutRinging() picture {
	const lightGrey, majority = 150, 5 // a shade, and a count of the 9 pixels around
	light := func(x, y int) bool {
		grey := p.greys[min(max(y, 0), p.height-1)*p.width+min(max(x, 0), p.width-1)]
		return lightGrey <= grey && grey < darkestFloor
	}
	clean := p
	clean.greys = slices.Clone(p.greys)
	for i := range p.greys {
		at, alike := geom.C(i%p.width, i/p.width), 0
		if !light(at.X, at.Y) {
			continue
		}
		for c := range at.Around(1).Cells() {
			if light(c.X, c.Y) {
				alike++
			}
		}
		if alike < majority {
			clean.greys[i] = freeGrey
		}
	}
	return clean
}
