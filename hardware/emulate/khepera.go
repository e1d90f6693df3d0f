package emulate

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gridrover/geom"
)

// khepera is a Khepera II. It has no watchdog.
type khepera struct {
	board
	request []byte
	greeted bool
	offsets [2]float64
	// goals, unless nil, are the counter values that it is moving to, at the speeds in cruise.
	goals  *[2]float64
	cruise [2]float64
}

// A Khepera's unit of speed is one pulse each 10 ms.
const kheperaSpeedUnit, kheperaTopSpeed = 100, 127 // pulses/s, units

// kheperaArguments gives the count of numbers that each request takes.
var kheperaArguments = map[string]int{"B": 0, "D": 2, "E": 0, "G": 2, "H": 0, "N": 0, "O": 0, "C": 2, "L": 2, "P": 2, "A": 3, "F": 3, "J": 4, "I": 1}

func newKhepera(b board) firmware { return &khepera{board: b, cruise: [2]float64{20, 20}} }

func (*khepera) baud() (rate, bits int) { return 9600, 11 }

func (k *khepera) receive(b byte) {
	if b != '\n' && b != '\r' {
		if len(k.request) < maxRequest {
			k.request = append(k.request, b)
		}
		return
	}
	if len(k.request) > 0 {
		k.send([]byte(k.execute(strings.Split(string(k.request), ",")) + "\r\n")...)
	}
	k.request = nil
}

func (k *khepera) execute(fields []string) (reply string) {
	// What a real one says to a bad request is not known.
	const refusal = "z,Protocol error"
	if n, known := kheperaArguments[fields[0]]; !known || len(fields) != n+1 {
		return refusal
	}
	var x [4]float64
	for i, field := range fields[1:] {
		n, err := strconv.ParseInt(strings.TrimSpace(field), 10, 32)
		if err != nil {
			return refusal
		}
		x[i] = float64(n)
	}
	reply = strings.ToLower(fields[0])
	switch fields[0] {
	case "B": // version
		reply += ",5.02,5.01"
	case "D": // set speeds
		k.goals = nil
		k.power(kheperaSpeedUnit*geom.Clamp(x[0], -kheperaTopSpeed, kheperaTopSpeed), kheperaSpeedUnit*geom.Clamp(x[1], -kheperaTopSpeed, kheperaTopSpeed))
	case "P": // set PWM
		k.goals = nil
		const speedPerPWM = 50 // pulses/s
		k.power(speedPerPWM*geom.Clamp(x[0], -fullPWM, fullPWM), speedPerPWM*geom.Clamp(x[1], -fullPWM, fullPWM))
	case "C": // go to positions
		k.goals = &[2]float64{x[0], x[1]}
	case "J": // set the speed profile
		k.cruise = [2]float64{geom.Clamp(x[0], 0, kheperaTopSpeed), geom.Clamp(x[2], 0, kheperaTopSpeed)}
	case "E": // read speeds
		reply += fmt.Sprintf(",%d,%d", int(math.Round(k.body.rate(0)/kheperaSpeedUnit)), int(math.Round(k.body.rate(1)/kheperaSpeedUnit)))
	case "G": // set counters
		k.offsets = [2]float64{x[0] - k.counts(0), x[1] - k.counts(1)}
	case "H": // read counters
		reply += fmt.Sprintf(",%d,%d", int32(int64(math.Round(k.position(0)))), int32(int64(math.Round(k.position(1)))))
	case "N": // read proximity
		for _, count := range k.world.InfraredCounts() {
			reply += "," + strconv.Itoa(int(count))
		}
	case "O": // read ambient light
		reply += strings.Repeat(",500", 8)
	case "I": // read an analogue input
		reply += ",0"
	}
	return reply
}

func (k *khepera) position(wheel int) float64 { return k.counts(wheel) + k.offsets[wheel] }

func (k *khepera) advance() {
	// It is switched on just as the first host arrives.
	if k.hosted && !k.greeted {
		k.greeted = true
		k.send([]byte("ROM of minirobot KHEPERA\r\nSerial Communication Protocol\r\n")...)
	}
	if k.goals != nil {
		speed := func(wheel int) float64 {
			const gain = 20 // 1/s
			return geom.Clamp(gain*math.Round(k.goals[wheel]-k.position(wheel)), -kheperaSpeedUnit*k.cruise[wheel], kheperaSpeedUnit*k.cruise[wheel])
		}
		k.power(speed(0), speed(1))
	}
}
