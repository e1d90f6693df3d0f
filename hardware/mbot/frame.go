package mbot

import (
	"encoding/binary"
	"math"

	"gridrover/geom"
	"gridrover/hardware/link"
)

// The topics.
const (
	timeSyncTopic = 201
	odometryTopic = 210
	velocityTopic = 214
)

const (
	// A frame is a head, a payload and a checksum.
	headSize = 7
	// maxPayload is well above that of any topic.
	maxPayload = 256
	stampSize  = 8
)

var little = binary.LittleEndian

func checksum(b []byte) byte {
	sum := byte(255)
	for _, x := range b {
		sum -= x
	}
	return sum
}

// encode returns a frame whose payload is a time in microseconds and some numbers.
func encode(topic uint16, stamp int64, values ...float64) []byte {
	b := little.AppendUint16([]byte{0xFF, 0xFE}, uint16(stampSize+4*len(values)))
	b = little.AppendUint16(append(b, checksum(b[2:])), topic)
	b = little.AppendUint64(b, uint64(stamp))
	for _, x := range values {
		if x == 0 {
			x = 0 // not -0
		}
		b = little.AppendUint32(b, math.Float32bits(float32(x)))
	}
	return append(b, checksum(b[5:]))
}

func check(b []byte) int {
	if b[0] != 0xFF {
		return link.NoFrame
	}
	if len(b) < headSize {
		return link.NeedMore
	}
	n := int(little.Uint16(b[2:]))
	switch {
	case b[1] != 0xFE || b[4] != checksum(b[2:4]) || n > maxPayload:
		return link.NoFrame
	case len(b) <= headSize+n:
		return link.NeedMore
	case b[headSize+n] != checksum(b[5:headSize+n]):
		return link.NoFrame
	default:
		return headSize + n + 1
	}
}

// decoder reads the odometry out of the robot's stream, and skips the other topics.
type decoder struct{ link.Framer }

func (d *decoder) feed(data []byte) (poses []geom.Pose) {
	d.Feed(data, check, func(b []byte) {
		payload := b[headSize : len(b)-1]
		if little.Uint16(b[5:]) != odometryTopic || len(payload) != stampSize+12 {
			return
		}
		value := func(i int) float64 { return float64(math.Float32frombits(little.Uint32(payload[stampSize+4*i:]))) }
		if sum := value(0) + value(1) + value(2); !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			poses = append(poses, geom.P(value(0), value(1), value(2)))
		}
	})
	return poses
}
