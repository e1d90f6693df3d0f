package scenario

import (
	"errors"

	"gridrover/geom"
)

// maxHazards is the most panes of glass, low obstacles or keep-out zones that a scenario may have.
const maxHazards = 1000

func readGlass(list node) (panes []geom.Segment) {
	for _, n := range list.items("a pane of glass", maxHazards) {
		n.allow("from", "to")
		pane := geom.Segment{A: n.key("from").point(), B: n.key("to").point()}
		if pane.A == pane.B {
			n.check(errors.New("a pane of glass must have two different ends"))
		}
		panes = append(panes, pane)
	}
	return panes
}

func encodePane(pane geom.Segment) string {
	return braces("from", encodePoint(pane.A), "to", encodePoint(pane.B))
}

// readRects reads a list of rectangles. An error calls each by the given name.
func readRects(list node, name string) (rects []geom.Rect) {
	for _, n := range list.items(name, maxHazards) {
		rects = append(rects, n.rect())
	}
	return rects
}
