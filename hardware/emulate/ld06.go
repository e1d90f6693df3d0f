package emulate

import "math"

// ld06 is an LD06. It spins and talks for as long as it has power.
type ld06 struct {
	board
	// angle is that of the next sample, in degrees, and owed the samples that are due.
	angle, samplesDue float64
	packet            []byte
}

func newLD06(b board) firmware { return &ld06{board: b} }

func (*ld06) baud() (rate, bits int) { return 230400, 10 }

func (*ld06) receive(byte) {}

func (l *ld06) advance() {
	const samplesPerSecond = 4500
	const meanSpeed, speedRipple = 3600, 15 // degrees/s
	speed := math.Round(meanSpeed + speedRipple*math.Sin(l.now.Seconds()))
	for l.samplesDue += samplesPerSecond * step.Seconds(); l.samplesDue >= 1; l.samplesDue-- {
		hundredths := uint16(l.angle * 100)
		if len(l.packet) == 0 {
			l.packet = le.AppendUint16(le.AppendUint16([]byte{0x54, 0x2C}, uint16(speed)), hundredths)
		}
		// Its distances move in steps of 15 or 16 mm.
		const notch = 15.6
		l.packet = append(le.AppendUint16(l.packet, uint16(notch*math.Round(l.measure(l.angle, 0.02)/notch))), 212)
		if len(l.packet) == 42 {
			l.packet = le.AppendUint16(le.AppendUint16(l.packet, hundredths), uint16(l.now.Milliseconds()%30000))
			l.send(append(l.packet, ld06CRC(l.packet))...)
			l.packet = nil
		}
		l.angle = math.Mod(l.angle+speed/samplesPerSecond, 360)
	}
}

func ld06CRC(data []byte) (crc byte) {
	for _, b := range data {
		crc ^= b
		for range 8 {
			if crc&0x80 != 0 {
				crc = crc<<1 ^ 0x4D
			} else {
				crc <<= 1
			}
		}
	}
	return crc
}
