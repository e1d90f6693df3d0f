package emulate

import (
	"encoding/binary"
	"math"
	"time"

	"gridrover/geom"
)

// mbot is the control board of an MBot Classic, at 25 Hz. It is silent and still
// unless it has had a time sync in the last second, and its commands never expire.
type mbot struct {
	board
	frame []byte
	// synced is set from the first time sync. The last came at syncedAt and told of hostTime.
	synced   bool
	syncedAt time.Duration
	hostTime int64
	// wanted and applied are the wheels' speeds, in m/s forward.
	wanted, applied [2]float64
	pose            geom.Pose
	seen, offsets   [2]float64
	stamp           int64
}

const (
	mbotCycle       = 40 * time.Millisecond
	mbotWheelRadius = 0.0837 / 2
	mbotHalfBase    = 0.07786
	mbotCountsPerM  = 14238.4
	mbotTopSpeed    = 0.7
)

var le = binary.LittleEndian

func newMBot(b board) firmware { return &mbot{board: b} }

// baud is the host's setting. Over USB it would be no limit, and 25 Hz fits within it.
func (*mbot) baud() (rate, bits int) { return 115200, 10 }

func mbotSum(b []byte) (sum byte) {
	for _, x := range b {
		sum += x
	}
	return 255 - sum
}

// receive takes the six bytes after FF in one go, so a frame that is cut short swallows the start of the next.
func (m *mbot) receive(b byte) {
	if len(m.frame) == 0 && b != 0xFF {
		return
	}
	m.frame = append(m.frame, b)
	if len(m.frame) < 7 {
		return
	}
	f, size := m.frame, int(le.Uint16(m.frame[2:]))
	switch {
	case f[1] != 0xFE || f[4] != mbotSum(f[2:4]):
		m.frame = nil
	case len(f) == size+8:
		m.frame = nil
		if b == mbotSum(f[5:7+size]) {
			// The board does not check the length against the topic.
			m.execute(le.Uint16(f[5:]), append(f[7:7+size], make([]byte, 48)...))
		}
	}
}

func (m *mbot) execute(topic uint16, payload []byte) {
	var x [3]float64
	for i := range x {
		if value := float64(math.Float32frombits(le.Uint32(payload[8+4*i:]))); math.Abs(value) < 1e6 {
			x[i] = value
		}
	}
	switch topic {
	case 201: // time sync
		m.synced, m.syncedAt, m.hostTime = true, m.now, int64(le.Uint64(payload))
	case 214: // body velocity
		m.wanted = [2]float64{x[0] - x[2]*mbotHalfBase, x[0] + x[2]*mbotHalfBase}
	case 231: // Going forward, the right wheel's speed is negative.
		m.wanted = [2]float64{x[0] * mbotWheelRadius, -x[1] * mbotWheelRadius}
	case 230: // motor PWM
		m.wanted = [2]float64{x[0] * mbotTopSpeed, -x[1] * mbotTopSpeed}
	case 211: // reset odometry
		m.pose = geom.P(x[0], x[1], x[2])
	case 222: // reset encoders
		m.offsets = [2]float64{float64(int32(le.Uint64(payload[8:]))) - m.counts(0), float64(int32(le.Uint64(payload[16:]))) + m.counts(1)}
	}
}

func (m *mbot) advance() {
	if m.now%mbotCycle != 0 {
		return
	}
	awake := m.synced && m.now-m.syncedAt <= time.Second
	var moved [2]float64
	for i := range moved {
		// The power is smoothed over four cycles, until friction takes over.
		const friction = 0.04
		m.applied[i] += (geom.Clamp(m.wanted[i], -mbotTopSpeed, mbotTopSpeed) - m.applied[i]) / 4
		if !awake || m.wanted[i] == 0 && math.Abs(m.applied[i]) < friction {
			m.applied[i] = 0
		}
		moved[i], m.seen[i] = math.Round(m.counts(i))-m.seen[i], math.Round(m.counts(i))
	}
	m.power(m.applied[0]*mbotCountsPerM, m.applied[1]*mbotCountsPerM)
	distance, turn := (moved[0]+moved[1])/2/mbotCountsPerM, (moved[1]-moved[0])/mbotCountsPerM/(2*mbotHalfBase)
	m.pose = m.pose.Arc(distance, turn)
	if !awake {
		return
	}

	before, dt := m.stamp, mbotCycle.Seconds()
	m.stamp = m.hostTime + (m.now - m.syncedAt).Microseconds()
	var encoders []byte
	for _, total := range [...]float64{m.seen[0] + m.offsets[0], -m.seen[1] + m.offsets[1], 0} {
		encoders = le.AppendUint64(encoders, uint64(int32(int64(math.Round(total)))))
	}
	for _, n := range [...]int64{int64(moved[0]), int64(-moved[1]), 0, m.stamp - before} {
		encoders = le.AppendUint32(encoders, uint32(n))
	}
	spin, yaw := 1/mbotCountsPerM/mbotWheelRadius/dt, m.pose.Theta
	m.publish(221, encoders)
	m.publish(210, floats(nil, m.pose.X, m.pose.Y, yaw))
	m.publish(220, floats(nil, 0, 0, turn/dt, 0, 0, 9.81, 0, 0, 0, 0, 0, yaw, math.Cos(yaw/2), 0, 0, math.Sin(yaw/2), 0))
	m.publish(234, floats(nil, distance/dt, 0, turn/dt))
	m.publish(232, floats(nil, moved[0]*spin, -moved[1]*spin, 0))
	m.publish(223, floats(le.AppendUint16(make([]byte, 6), 3276), 0, 0, 0, 12))
	m.publish(233, floats(nil, m.applied[0]/mbotTopSpeed, -m.applied[1]/mbotTopSpeed, 0))
}

func floats(to []byte, values ...float64) []byte {
	for _, x := range values {
		to = le.AppendUint32(to, math.Float32bits(float32(x)))
	}
	return to
}

func (m *mbot) publish(topic uint16, fields []byte) {
	size := le.AppendUint16(nil, uint16(8+len(fields)))
	rest := append(le.AppendUint64(le.AppendUint16(nil, topic), uint64(m.stamp)), fields...)
	m.send(append(append([]byte{0xFF, 0xFE, size[0], size[1], mbotSum(size)}, rest...), mbotSum(rest))...)
}
