package emulate

import (
	"math"
	"time"

	"gridrover/geom"
)

// create2 is an iRobot Create 2. It has no watchdog, and its commands have no
// framing: if a byte is lost, it takes the next opcode for data.
type create2 struct {
	board
	mode    byte
	command []byte
	// speed and radius are as last asked for by Drive, and wheels, left then right, in mm/s.
	speed, radius int
	wheels        [2]int
	// encoders count the way that they were last told to go, and seen is the true count then.
	encoders, seen [2]float64
	// distance, in mm, and angle, in degrees, are since they were last read.
	distance, angle float64
	stream          []byte
	streaming       bool
	// activeAt is when it last heard a byte.
	activeAt time.Duration
}

// The modes.
const (
	oiOff = iota
	oiPassive
	oiSafe
	oiFull
)

const (
	oiMillimetresPerCount = 0.444565
	oiHalfBase            = 117.5 // mm
	oiTopSpeed            = 500   // mm/s
	oiStreamPeriod        = 15 * time.Millisecond
	oiSleepAfter          = 5 * time.Minute
)

// oiDataLengths gives the bytes that follow each opcode that has a fixed number.
var oiDataLengths = map[byte]int{129: 1, 137: 4, 138: 1, 139: 3, 141: 1, 142: 1, 144: 3, 145: 4, 146: 4, 150: 1, 162: 2, 163: 4, 164: 4, 165: 1, 167: 15, 168: 3}

var oiGroups = map[byte][2]byte{0: {7, 26}, 1: {7, 16}, 2: {17, 20}, 3: {21, 26}, 4: {27, 34}, 5: {35, 42}, 6: {7, 42}, 100: {7, 58}, 101: {43, 58}, 106: {46, 51}, 107: {54, 58}}

// oiSizes gives the bytes in packets 7 to 58.
const oiSizes = "111111111111" + "22" + "1" + "22" + "1" + "22" + "22222" + "12" + "11111" + "2222" + "22" + "1" + "222222" + "11" + "2222" + "1"

var oiBauds = [...]int{300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 115200}

// No command zeroes the encoders. These are about to wrap.
func newCreate2(b board) firmware { return &create2{board: b, encoders: [2]float64{32000, -600}} }

func (*create2) baud() (rate, bits int) { return 115200, 10 }

func (c *create2) receive(b byte) {
	c.activeAt = c.now
	if c.mode == oiOff && b != 128 && b != 7 { // Only Start and Reset wake it.
		return
	}
	c.command = append(c.command, b)
	opcode, data := c.command[0], c.command[1:]
	wanted := oiDataLengths[opcode]
	switch opcode {
	case 148, 149: // Stream and Query List give their number of packets.
		wanted = 1
		if len(data) > 0 {
			wanted += int(data[0])
		}
	case 140: // Song gives its number of notes.
		wanted = 2
		if len(data) > 1 {
			wanted += 2 * int(data[1])
		}
	}
	if len(data) == wanted {
		c.command = nil
		c.execute(opcode, data)
	}
}

func (c *create2) execute(opcode byte, data []byte) {
	word := func(at int) int { return int(int16(data[at])<<8 | int16(data[at+1])) }
	switch opcode {
	case 7: // Reset
		c.enter(oiOff)
		c.send([]byte("bl-start\r\nSTR730\r\nbootloader id: #x47175347 4C636FFF\r\nRoomba by iRobot!\r\nr3_robot/tags/release-3.4.1\r\nbattery-current-zero 257\r\n")...)
	case 128, 133, 134, 135, 136, 143: // Start, Power, and the cleaning and docking commands
		c.enter(oiPassive)
	case 130, 131: // Control, Safe
		c.enter(oiSafe)
	case 132: // Full
		c.enter(oiFull)
	case 173: // Stop
		c.enter(oiOff)
	case 129: // Baud
		if int(data[0]) < len(oiBauds) {
			c.setRate(oiBauds[data[0]])
		}
	case 137: // Drive
		c.arc(word(0), word(2))
	case 145: // Drive Direct
		c.drive(word(2), word(0))
	case 146: // Drive PWM
		c.drive(word(2)*oiTopSpeed/fullPWM, word(0)*oiTopSpeed/fullPWM)
	case 142: // Sensors
		c.send(c.packet(nil, data[0])...)
	case 149: // Query List
		var reply []byte
		for _, number := range data[1:] {
			reply = c.packet(reply, number)
		}
		c.send(reply...)
	case 148: // Stream
		c.stream, c.streaming = data[1:], true
	case 150: // Pause or Resume Stream
		c.streaming = data[0] != 0
	}
}

func (c *create2) enter(mode byte) {
	if mode < oiSafe {
		c.drive(0, 0)
	}
	c.mode = mode
	if mode == oiOff {
		c.stream = nil
	}
}

func (c *create2) drive(left, right int) {
	if c.mode >= oiSafe {
		c.wheels = [2]int{within(left, oiTopSpeed), within(right, oiTopSpeed)}
		c.power(float64(c.wheels[0])/oiMillimetresPerCount, float64(c.wheels[1])/oiMillimetresPerCount)
	}
}

func (c *create2) arc(speed, radius int) {
	if c.mode < oiSafe {
		return
	}
	c.speed, c.radius = speed, radius
	switch radius {
	case 0x7FFF, -0x8000, 0:
		c.drive(speed, speed)
	case 1, -1:
		c.drive(-radius*speed, radius*speed)
	default:
		swing := int(math.Round(float64(speed) * oiHalfBase / float64(radius)))
		c.drive(speed-swing, speed+swing)
	}
}

// packet appends the value of a packet, or those of a group.
func (c *create2) packet(to []byte, number byte) []byte {
	if group, ok := oiGroups[number]; ok {
		for member := group[0]; member <= group[1]; member++ {
			to = c.packet(to, member)
		}
		return to
	}
	if number < 7 || number > 58 {
		return to
	}
	value := c.value(number)
	if oiSizes[number-7] == '2' {
		to = append(to, byte(value>>8))
	}
	return append(to, byte(value))
}

func (c *create2) value(number byte) (value int) {
	bits := func(set bool, value int) int {
		if set {
			return value
		}
		return 0
	}
	switch number {
	case 7: // bumps and wheel drops
		return bits(c.pressing || c.mishap.Bump, 0b11) | bits(c.mishap.WheelDrop, 0b1100)
	case 10, 11: // front cliffs
		return bits(c.mishap.Cliff, 1)
	case 19: // distance
		value, c.distance = int(c.distance), 0 // The fraction is lost.
	case 20: // angle
		value, c.angle = int(c.angle), 0
	case 28, 29, 30, 31: // cliff signals
		return bits(!c.mishap.Cliff, 2700)
	case 43, 44: // encoder counts
		return int(math.Floor(c.encoders[number-43]))
	default:
		return map[byte]int{
			22: 15600, 23: -250, 24: 25, 25: 2400, 26: 2696, 35: int(c.mode), 38: len(c.stream),
			39: c.speed, 40: c.radius, 41: c.wheels[1], 42: c.wheels[0], 58: bits(c.wheels[0]+c.wheels[1] > 0, 1),
		}[number]
	}
	return value
}

func (c *create2) advance() {
	var moved [2]float64
	for i := range moved {
		moved[i] = math.Abs(c.counts(i) - c.seen[i])
		if c.wheels[i] < 0 {
			moved[i] = -moved[i]
		}
		c.seen[i] = c.counts(i)
		c.encoders[i] += moved[i]
	}
	c.distance += (moved[0] + moved[1]) / 2 * oiMillimetresPerCount
	c.angle += geom.Degrees((moved[1] - moved[0]) * oiMillimetresPerCount / (2 * oiHalfBase))

	if c.mode == oiSafe && (c.mishap.WheelDrop || c.mishap.Cliff && c.wheels[0]+c.wheels[1] > 0) {
		c.enter(oiPassive)
	}
	if c.mode == oiPassive && c.now-c.activeAt > oiSleepAfter {
		c.enter(oiOff)
	}
	if !c.streaming || len(c.stream) == 0 || c.now%oiStreamPeriod != 0 {
		return
	}
	frame := []byte{19, 0}
	for _, number := range c.stream {
		frame = c.packet(append(frame, number), number)
	}
	frame[1] = byte(len(frame) - 2)
	var sum byte
	for _, b := range frame {
		sum += b
	}
	c.send(append(frame, -sum)...)
}
