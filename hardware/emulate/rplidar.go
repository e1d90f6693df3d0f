package emulate

import (
	"math"
	"time"
)

// rplidar is an RPLIDAR A1M8 with firmware 1.29. Its motor runs unless DTR is
// asserted, and a scan goes on when the host has gone.
type rplidar struct {
	board
	request   []byte
	requestAt time.Duration
	// scan is the type of the stream being sent, or 0. Its samples flow from flowAt.
	scan   byte
	flowAt time.Duration
	// angle is the rotor's, in degrees, and owed the samples that are due.
	angle, samplesDue float64
	// newTurn is set for the first sample of a turn, and restarted for the first capsule of a scan.
	newTurn, restarted bool
	capsule            []byte
	inCapsule          int
}

// The types of the two scans.
const (
	rpStandard = 0x81
	rpExpress  = 0x82
)

const (
	rpSettleTime = 400 * time.Millisecond
	// rpCorrection is how far, in eighths of a degree, a good sample lies behind the rotor.
	rpCorrection = 46
)

var rpModes = [...]struct {
	name         string
	microseconds uint32
	scan         byte
}{{"Standard", 508, rpStandard}, {"Express", 254, rpExpress}}

func newRPLidar(b board) firmware { return &rplidar{board: b} }

func (*rplidar) baud() (rate, bits int) { return 115200, 10 }

func (r *rplidar) receive(b byte) {
	if r.now-r.requestAt > 5*time.Second {
		r.request = nil
	}
	if len(r.request) == 0 {
		r.requestAt = r.now
		if b != 0xA5 {
			return
		}
	}
	r.request = append(r.request, b)
	switch q := r.request; {
	case len(q) == 2 && b < 0x80:
		r.request = nil
		r.execute(b, nil)
	case len(q) > 2 && len(q) == int(q[2])+4:
		r.request = nil
		if xor(q) == 0 {
			r.execute(q[1], q[3:len(q)-1])
		}
	}
}

func xor(data []byte) (sum byte) {
	for _, b := range data {
		sum ^= b
	}
	return sum
}

func (r *rplidar) reply(kind byte, data ...byte) {
	r.send(append([]byte{0xA5, 0x5A, byte(len(data)), 0, 0, 0, kind}, data...)...)
}

func (r *rplidar) execute(command byte, payload []byte) {
	if command == 0xF0 || command == 0xA8 {
		return // An A1's motor heeds only DTR.
	}
	r.scan = 0
	switch command {
	case 0x20, 0x21: // scan, force scan
		r.begin(rpStandard, 5)
	case 0x82: // express scan
		r.begin(rpExpress, 84)
	case 0x40: // reset
		r.send([]byte("RP LIDAR System.\r\nFirmware Ver 1.29 - rtm, HW Ver 7\r\nModel: 18\r\n")...)
	case 0x50: // get info
		r.reply(0x04, append([]byte{0x18, 29, 1, 7}, "\xA5gridrover-A1M8\x00"...)...)
	case 0x52: // get health
		r.reply(0x06, 0, 0, 0)
	case 0x59: // get sample rate
		r.reply(0x15, le.AppendUint16(le.AppendUint16(nil, 508), 254)...)
	case 0xFF: // get accessory board
		r.reply(0xFF, 0, 0, 0, 0)
	case 0x84: // get configuration
		if len(payload) >= 4 {
			r.reply(0x20, append(payload[:4:4], rpSetting(le.Uint32(payload), append(payload[4:], 0)[0])...)...)
		}
	}
}

func rpSetting(key uint32, number byte) []byte {
	mode := rpModes[int(number)%len(rpModes)]
	return map[uint32][]byte{
		0x70: {byte(len(rpModes)), 0}, 0x7C: {1, 0}, 0x01: le.AppendUint16(le.AppendUint16(nil, 330), 660),
		0x71: le.AppendUint32(nil, mode.microseconds<<8), 0x74: le.AppendUint32(nil, 12<<8), 0x75: {mode.scan}, 0x7F: []byte(mode.name + "\x00"),
	}[key]
}

func (r *rplidar) begin(scan, size byte) {
	r.send(0xA5, 0x5A, size, 0, 0, 0x40, scan)
	r.scan, r.flowAt = scan, r.now+rpSettleTime
	r.restarted, r.inCapsule = true, 0
}

func (r *rplidar) advance() {
	if r.socket.dtr() {
		r.flowAt = r.now + rpSettleTime
	}
	if r.scan == 0 || r.now < r.flowAt {
		return
	}
	period := float64(rpModes[r.scan-rpStandard].microseconds) / 1e6
	const meanSpeed, speedRipple = 5.5, 0.05 // turns/s
	turnsPerSecond := meanSpeed + speedRipple*math.Sin(r.now.Seconds())
	for r.samplesDue += step.Seconds() / period; r.samplesDue >= 1; r.samplesDue-- {
		// An empty sample gets no correction, so the angles do not rise steadily.
		correction := rpCorrection
		millimetres := r.measure(r.angle-rpCorrection/8.0, 0.15)
		if millimetres == 0 {
			correction = 0
		}
		if r.scan == rpStandard {
			r.sendSample(math.Mod(r.angle-float64(correction)/8+360, 360), millimetres)
		} else {
			r.pack(correction, millimetres)
		}
		r.angle += 360 * turnsPerSecond * period
		r.newTurn = r.angle >= 360
		if r.newTurn {
			r.angle -= 360
		}
	}
}

func (r *rplidar) sendSample(degrees, millimetres float64) {
	first := byte(0b10)
	if r.newTurn {
		first = 0b01
	}
	if millimetres > 0 {
		first |= 15 << 2
	}
	r.send(le.AppendUint16(le.AppendUint16([]byte{first}, uint16(degrees*64)<<1|1), uint16(millimetres*4))...)
}

// pack adds a sample to the capsule, and sends that when it is full.
func (r *rplidar) pack(correction int, millimetres float64) {
	if r.inCapsule == 0 {
		r.capsule = make([]byte, 84)
		le.PutUint16(r.capsule[2:], uint16(r.angle*64))
		if r.restarted {
			r.capsule[3], r.restarted = r.capsule[3]|0x80, false
		}
	}
	group, second := r.capsule[4+5*(r.inCapsule/2):], r.inCapsule%2
	le.PutUint16(group[2*second:], uint16(math.Round(millimetres))<<2|uint16(correction>>4))
	group[4] |= byte(correction&0xF) << (4 * second)
	r.inCapsule = (r.inCapsule + 1) % 32
	if r.inCapsule == 0 {
		sum := xor(r.capsule[2:])
		r.capsule[0], r.capsule[1] = 0xA0|sum&0xF, 0x50|sum>>4
		r.send(r.capsule...)
	}
}
