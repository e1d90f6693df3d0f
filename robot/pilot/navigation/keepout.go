package navigation

import (
	"gridrover/geom"
	"gridrover/planning"
	"gridrover/planning/control"
)

// SetKeepOut replaces the rectangles that the robot keeps out of, and drops the goal.
func (n *Stack) SetKeepOut(zones []geom.Rect) {
	n.keepOut = zones
	n.scratch.costs = costCache{}
	n.Cancel()
}

// InArea reports whether a point is in the rectangle that the robot keeps within, if it has one.
func (n *Navigator) InArea(p geom.Vec) bool { return n.inflation().inArea(p) }

// withKeepOut returns the cost of a cell, given what it would be with no keep-out zones.
func (n *Navigator) withKeepOut(c geom.Cell, cost planning.Cost) planning.Cost {
	grid := n.tick.Belief.Grid
	for _, zone := range n.keepOut {
		// One cell is added, since a path may cut the corner of a cell.
		if zone.Dist(grid.Lattice().Centre(c)) < n.config.Spec.Radius+n.config.Settings.Margin+grid.Resolution() {
			return planning.Blocked
		}
	}
	return cost
}

// keepOutEdges returns points, in the robot's frame, along the nearby edges of the zones.
// The collision monitor takes them for walls, so the zones hold for someone who drives by hand too.
func (n *Navigator) keepOutEdges() (points []geom.Vec) {
	for _, zone := range n.keepOut {
		reach := control.CollisionMonitorRange(n.config.Spec, n.config.Settings.Control)
		frame, spacing := n.tick.Belief.Pose.Frame(), n.config.Spec.Radius/4
		corners := [...]geom.Vec{zone.Min, geom.V(zone.Max.X, zone.Min.Y), zone.Max, geom.V(zone.Min.X, zone.Max.Y)}
		for i, corner := range corners {
			edge := geom.Segment{A: corner, B: corners[(i+1)%len(corners)]}
			nearest, along := edge.Nearest(n.position()), edge.B.Sub(edge.A).Unit()
			if nearest.Dist(n.position()) >= reach {
				continue
			}
			for offset := -reach; offset <= reach; offset += spacing {
				points = append(points, frame.Local(edge.Nearest(nearest.Add(along.Scale(offset)))))
			}
		}
	}
	return points
}

// virtualWalls returns keepOutEdges, and the nearest point of each side of the area that the robot keeps within.
func (n *Navigator) virtualWalls() []geom.Vec {
	points, area, at := n.keepOutEdges(), n.config.Area, n.position()
	if area == (geom.Rect{}) || !n.InArea(at) {
		return points
	}
	for _, side := range [...]geom.Vec{geom.V(area.Min.X, at.Y), geom.V(area.Max.X, at.Y), geom.V(at.X, area.Min.Y), geom.V(at.X, area.Max.Y)} {
		points = append(points, n.tick.Belief.Pose.Frame().Local(side))
	}
	return points
}
