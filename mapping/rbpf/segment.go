package rbpf

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

const (
	// segmentLength is the length of wall, in metres, that makes one segment.
	segmentLength = 0.04
	// maxFitError is the furthest, as a root mean square, that its points may lie from its line.
	maxFitError = 0.0012
	// offsetSigma and angleSigma are the standard deviations of a segment's place and direction.
	offsetSigma, angleSigma = 0.003, 0.04
)

// segmentExtractor collects the points that each sensor measures along a wall as the robot
// drives by. One reading says too little to match to a map, but a few centimetres
// of them give a wall's place and direction (Beevers and Huang, "SLAM with sparse
// sensing", 2006). Its slices are replaced, never changed in place.
type segmentExtractor struct {
	// pose is by odometry, in a frame of the segmentExtractor's own, as are the points in the buffers.
	// There is a buffer for each sensor.
	pose    geom.Pose
	buffers [][]geom.Vec
}

// add takes in a scan, and returns the segments that it completes. A segment is a pose
// in the robot's frame: the middle of a straight piece of wall, facing out of it.
func (e *segmentExtractor) add(motion geom.Pose, scan robot.Scan) (segments []geom.Pose) {
	const minPoints, maxPoints = 4, 64
	e.pose = e.pose.Compose(motion)
	buffers := make([][]geom.Vec, len(scan.Ranges))
	copy(buffers, e.buffers)
	e.buffers = buffers
	for i, points := range buffers {
		if scan.Ranges[i] > scan.Vouched {
			buffers[i] = nil
			continue
		}
		point := e.pose.Frame().Apply(scan.Point(i))
		points = append(slices.Clip(points[max(len(points)-maxPoints, 0):]), point)
		buffers[i] = points
		if len(points) < minPoints || points[0].Dist(point) < segmentLength {
			continue
		}
		if segment, ok := fit(points, e.pose.Pos()); ok {
			segments = append(segments, e.pose.Between(segment))
			buffers[i] = nil
		} else {
			buffers[i] = points[1:]
		}
	}
	return segments
}

// fit returns the line through points, by total least squares, facing the side
// that they were seen from. It reports whether they are straight.
func fit(points []geom.Vec, seenFrom geom.Vec) (segment geom.Pose, straight bool) {
	share := 1 / float64(len(points))
	var mean geom.Vec
	for _, p := range points {
		mean = mean.Add(p.Scale(share))
	}
	var scatter geom.Mat3
	for _, p := range points {
		scatter.AddOuter([3]float64{p.X - mean.X, p.Y - mean.Y}, share)
	}
	_, across, along := scatter.Ellipse()
	normal := along.Perp().Scale(math.Copysign(1, along.Perp().Dot(seenFrom.Sub(mean))))
	return geom.P(mean.X, mean.Y, normal.Angle()), across < maxFitError*maxFitError
}
