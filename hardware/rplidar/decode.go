package rplidar

import (
	"encoding/binary"
	"math"

	"gridrover/hardware/link"
)

var little = binary.LittleEndian

// sample is a measurement in the lidar's own terms. Angles grow clockwise, and a
// distance of 0 means none.
type sample struct{ degrees, millimetres float64 }

// decoder reads one kind of scan.
type decoder interface{ feed(data []byte) []sample }

const sampleSize = 5

// parseSample reads a sample of a standard scan, and tests its fixed bits.
func parseSample(b []byte) (s sample, ok bool) {
	s = sample{float64(little.Uint16(b[1:])>>1) / 64, float64(little.Uint16(b[3:])) / 4}
	return s, b[0]&1 != b[0]>>1&1 && b[1]&1 == 1 && s.degrees <= 360
}

// standard reads a standard scan. That has no checksum, and a quarter of all
// windows pass its tests, so it is trusted only after several samples in a row
// that pass and point much the same way.
type standard struct{ link.Framer }

func (d *standard) check(b []byte) int {
	const samplesToSync, maxStep = 5, 15 // samples, degrees
	wanted := samplesToSync
	if d.InStep {
		wanted = 1
	}
	var last sample
	for i := range wanted {
		if len(b) < (i+1)*sampleSize {
			return link.NeedMore
		}
		s, ok := parseSample(b[i*sampleSize:])
		if !ok || i > 0 && math.Abs(math.Remainder(s.degrees-last.degrees, 360)) > maxStep {
			return link.NoFrame
		}
		last = s
	}
	return sampleSize
}

func (d *standard) feed(data []byte) (samples []sample) {
	d.Feed(data, d.check, func(b []byte) {
		s, _ := parseSample(b)
		samples = append(samples, s)
	})
	return samples
}

const (
	capsuleSize    = 84
	capsuleSamples = 32
)

// express reads a legacy express scan. A capsule's angles follow from the start of
// the next, so each is decoded only when that one has come.
type express struct {
	link.Framer
	previous [capsuleSize]byte
	// gap is the angle from the capsule before the previous one to that.
	gap float64
}

func checkCapsule(b []byte) int {
	if b[0]>>4 != 0xA || len(b) > 1 && b[1]>>4 != 0x5 {
		return link.NoFrame
	}
	if len(b) < capsuleSize {
		return link.NeedMore
	}
	var sum byte
	for _, x := range b[2:capsuleSize] {
		sum ^= x
	}
	if sum != b[0]&0xF|b[1]<<4 {
		return link.NoFrame
	}
	return capsuleSize
}

func startOf(capsule []byte) float64 { return float64(little.Uint16(capsule[2:])&0x7FFF) / 64 }

func (d *express) feed(data []byte) (samples []sample) {
	d.Feed(data, checkCapsule, func(b []byte) {
		if restarted := b[3]&0x80 != 0; d.InStep && !restarted {
			gap := math.Mod(startOf(b)-startOf(d.previous[:])+720, 360)
			// A gap that suddenly doubles means that a whole capsule was lost.
			const maxGrowth = 1.5
			if d.gap == 0 || gap < maxGrowth*d.gap {
				samples = unpack(samples, d.previous[:], gap)
			}
			d.gap = gap
		}
		copy(d.previous[:], b)
	})
	return samples
}

// unpack appends a capsule's samples. Their corrections are unsigned, as in the vendor's SDK.
func unpack(samples []sample, capsule []byte, gap float64) []sample {
	for k := range capsuleSamples {
		group := capsule[4+5*(k/2):]
		word := little.Uint16(group[2*(k%2):])
		correction := float64(byte(word&3)<<4|group[4]>>(4*(k%2))&0xF) / 8
		samples = append(samples, sample{math.Mod(startOf(capsule)+gap*float64(k)/capsuleSamples-correction+360, 360), float64(word >> 2)})
	}
	return samples
}
