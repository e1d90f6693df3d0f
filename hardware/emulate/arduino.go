package emulate

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// arduino is the ros_arduino_bridge firmware, with its speed loop, on a board that
// is reset whenever the port is opened.
type arduino struct {
	board
	bootedAt, movedAt, frameAt time.Duration
	request                    []byte
	origins                    [2]float64
	// gains are P, D, I and the divisor.
	gains  [4]int
	loops  [2]speedLoop
	moving bool
}

// speedLoop is one wheel's, in counts a frame.
type speedLoop struct {
	target, integral, pwm int
	// total and change are the encoder's at the last frame.
	total  int32
	change int
}

const (
	arduinoBoot     = 1200 * time.Millisecond
	arduinoFrame    = 33 * time.Millisecond
	arduinoWatchdog = 2 * time.Second
	// arduinoTopSpeed is a wheel's at full power, in m/s.
	arduinoTopSpeed = 0.7
	fullPWM         = 255
	// maxRequest is the size of the buffer for a request in text, in bytes.
	maxRequest = 64
)

// within returns x, limited to the range from -limit to limit.
func within(x, limit int) int { return min(max(x, -limit), limit) }

func newArduino(b board) firmware { return &arduino{board: b, bootedAt: -1} }

func (*arduino) baud() (rate, bits int) { return 57600, 10 }

// awake resets the board if the port has been opened again, and reports whether it has booted.
func (a *arduino) awake() bool {
	if a.bootedAt != a.openedAt {
		*a = arduino{board: a.board, bootedAt: a.openedAt, frameAt: a.now, gains: [4]int{20, 12, 0, 50}}
		a.zero()
		a.apply(0, 0)
	}
	return a.now >= a.bootedAt+arduinoBoot
}

func (a *arduino) total(wheel int) int32 {
	return int32(int64(math.Floor(a.counts(wheel) - a.origins[wheel])))
}

func (a *arduino) zero() {
	a.origins = [2]float64{a.counts(0), a.counts(1)}
	a.clearLoops()
}

func (a *arduino) clearLoops() { a.loops = [2]speedLoop{{total: a.total(0)}, {total: a.total(1)}} }

func (a *arduino) apply(left, right int) {
	scale := arduinoTopSpeed * a.countsPerMetre() / fullPWM
	a.power(scale*float64(within(left, fullPWM)), scale*float64(within(right, fullPWM)))
}

func (a *arduino) receive(b byte) {
	switch {
	case !a.awake():
	case b == '\r':
		a.send([]byte(a.execute(strings.Split(string(a.request)+"  ", " ")) + "\r\n")...)
		a.request = nil
	case len(a.request) < maxRequest:
		a.request = append(a.request, b)
	}
}

// atoi reads as an AVR does: up to the first character that is no digit, in 16 bits.
func atoi(text string) int {
	end := 0
	for end < len(text) && ('0' <= text[end] && text[end] <= '9' || end == 0 && (text[0] == '-' || text[0] == '+')) {
		end++
	}
	n, _ := strconv.Atoi(text[:end]) // No number is 0.
	return int(int16(n))
}

func (a *arduino) execute(words []string) (reply string) {
	var letter byte
	if words[0] != "" {
		letter = words[0][len(words[0])-1]
	}
	first, second := atoi(words[1]), atoi(words[2])
	switch letter {
	case 'b': // baud rate
		return strconv.Itoa(a.cable.rate)
	case 'e': // read encoders
		return fmt.Sprintf("%d %d", a.total(0), a.total(1))
	case 'a', 'd', 'p': // read a pin
		return "0"
	case 'c', 'w', 'x': // set a pin
	case 'r': // reset encoders
		a.zero()
	case 'm': // motor speeds
		a.movedAt, a.moving = a.now, first != 0 || second != 0
		if !a.moving {
			a.apply(0, 0)
			a.clearLoops()
		}
		a.loops[0].target, a.loops[1].target = first, second
	case 'o': // raw PWM
		a.movedAt, a.moving = a.now, false
		a.clearLoops()
		a.apply(first, second)
	case 'u': // update the gains
		for i, gain := range strings.SplitN(words[1], ":", 4) {
			a.gains[i] = atoi(gain)
		}
	default:
		return "Invalid Command"
	}
	return "OK"
}

func (a *arduino) advance() {
	a.awake()
	if a.now-a.movedAt > arduinoWatchdog {
		a.moving = false
		a.apply(0, 0)
	}
	if a.now < a.frameAt {
		return
	}
	a.frameAt += arduinoFrame
	if !a.moving || a.gains[3] == 0 {
		a.clearLoops()
		return
	}
	// A frame falls between two steps, so each count is taken back to its moment.
	late := (a.now - a.frameAt + arduinoFrame).Seconds()
	for i := range a.loops {
		l, total := &a.loops[i], a.total(i)-int32(math.Round(a.body.rate(i)*late))
		change := int(total - l.total)
		miss := l.target - change
		l.pwm += (a.gains[0]*miss - a.gains[1]*(change-l.change) + l.integral) / a.gains[3]
		if -fullPWM < l.pwm && l.pwm < fullPWM {
			l.integral += a.gains[2] * miss
		}
		l.pwm = within(l.pwm, fullPWM)
		l.total, l.change = total, change
	}
	a.apply(a.loops[0].pwm, a.loops[1].pwm)
}
