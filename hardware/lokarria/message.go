package lokarria

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// Laser is the one that the courses' robot has.
var Laser = robot.Lidar{Beams: 271, FieldOfView: geom.Radians(270), Range: 40, Noise: 0.01, Mount: geom.P(0.15, 0, 0)}

type speeds struct{ TargetAngularSpeed, TargetLinearSpeed float64 }

// pose has pointers so that a reply which lacks a part is not read as zeros.
type pose struct {
	Position    *struct{ X, Y *float64 }
	Orientation *struct{ W, X, Y, Z float64 }
}

// planar allows for a quaternion that is only nearly of unit length.
func (p pose) planar() (geom.Pose, error) {
	if p.Position == nil || p.Position.X == nil || p.Position.Y == nil || p.Orientation == nil {
		return geom.Pose{}, errors.New("the reply has no pose")
	}
	const normTolerance, maxDistance = 0.01, 1e7 // The distance is in metres.
	q, at := p.Orientation, geom.V(*p.Position.X, *p.Position.Y)
	if norm := q.W*q.W + q.X*q.X + q.Y*q.Y + q.Z*q.Z; math.Abs(norm-1) > normTolerance || at.Len() > maxDistance {
		return geom.Pose{}, errors.New("the reply's pose is not a possible one")
	}
	return geom.P(at.X, at.Y, math.Atan2(2*(q.W*q.Z+q.X*q.Y), q.W*q.W+q.X*q.X-q.Y*q.Y-q.Z*q.Z)), nil
}

func parsePose(body []byte) (geom.Pose, error) {
	var reply struct{ Pose pose }
	if err := json.Unmarshal(body, &reply); err != nil {
		return geom.Pose{}, err
	}
	return reply.Pose.planar()
}

// properties describe the laser. Its AngleIncrement is left out, being a little too small.
type properties struct {
	StartAngle, EndAngle float64
	Pose                 pose
	mount                geom.Pose
}

func parseProperties(body []byte) (p properties, err error) {
	if err := json.Unmarshal(body, &p); err != nil {
		return p, fmt.Errorf("the laser's properties are not JSON (%w)", err)
	}
	if span := p.EndAngle - p.StartAngle; span < 0.01 || span > 2*math.Pi+0.01 || math.Abs(p.StartAngle) > 2*math.Pi {
		return p, errors.New("the laser's properties give no field of view")
	}
	p.mount, err = p.Pose.planar()
	return p, err
}

// parseEchoes counts an echo at the laser's reach, or beyond the given one, as none.
func (p properties) parseEchoes(body []byte, reach float64) (robot.Scan, error) {
	var reply struct{ Echoes []float64 }
	if err := json.Unmarshal(body, &reply); err != nil {
		return robot.Scan{}, err
	}
	if len(reply.Echoes) < 2 {
		return robot.Scan{}, errors.New("the reply has no echoes")
	}
	scan := robot.Scan{
		Mount: p.mount, First: p.StartAngle, Step: (p.EndAngle - p.StartAngle) / float64(len(reply.Echoes)-1),
		MaxRange: min(reach, Laser.Range), Ranges: reply.Echoes,
	}
	const belowMax = 0.999 // of the range
	for i, echo := range scan.Ranges {
		if echo <= 0 || echo > belowMax*scan.MaxRange {
			scan.Ranges[i] = math.Inf(1)
		}
	}
	return scan, nil
}
