package carmen

import (
	"fmt"
	"math"
	"strconv"

	"gridrover/geom"
	"gridrover/robot"
)

// These bound the size of the numbers in a line.
const (
	maxAngle  = 7    // rad: a full turn, rounded up
	maxLength = 1e7  // m
	maxTime   = 1e12 // s
)

// fields reads the words of a line in turn, and keeps the first fault.
type fields struct {
	kind, rest string
	err        error
}

// cutWord splits off the first word. Control characters count as space.
func cutWord(text string) (word, rest string) {
	start := 0
	for start < len(text) && text[start] <= ' ' {
		start++
	}
	end := start
	for end < len(text) && text[end] > ' ' {
		end++
	}
	return text[start:end], text[end:]
}

func (f *fields) fail(what, found string) {
	switch {
	case f.err != nil:
	case found == "":
		f.err = fmt.Errorf("%s ends before %s", f.kind, what)
	default:
		f.err = fmt.Errorf("%s: expected %s, found %.40q", f.kind, what, found)
	}
}

func (f *fields) skip(n int) {
	for range n {
		_, f.rest = cutWord(f.rest)
	}
}

// number reads a number from -limit to limit.
func (f *fields) number(what string, limit float64) float64 {
	var word string
	word, f.rest = cutWord(f.rest)
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || !(math.Abs(x) <= limit) {
		f.fail(what, word)
		return 0
	}
	return x
}

func (f *fields) count(what string, minCount int) int {
	const maxBeams = 20000
	n := f.number(what, maxBeams)
	if n < float64(minCount) || n != math.Trunc(n) {
		f.fail(what, fmt.Sprint(n))
		return minCount
	}
	return int(n)
}

func (f *fields) pose() geom.Pose {
	// Some robots never wrap their heading, so it too can be large.
	part := func() float64 { return f.number("a pose", maxLength) }
	return geom.P(part(), part(), geom.Wrap(part()))
}

// ranges reads a count and that many readings. Those of about zero, at or beyond
// reach, or not finite all mean that nothing came back.
func (f *fields) ranges(reach float64) robot.Scan {
	const aboutZero = 0.02 // m
	scan := robot.Scan{MaxRange: reach, Vouched: noReturnRange, Ranges: make([]float64, f.count("the number of readings", 2))}
	for i := range scan.Ranges {
		var word string
		word, f.rest = cutWord(f.rest)
		reading, err := strconv.ParseFloat(word, 64)
		if err != nil {
			f.fail(fmt.Sprintf("reading %d of %d", i+1, len(scan.Ranges)), word)
			break
		}
		scan.Ranges[i] = reading
		if !(aboutZero < reading && reading < reach) {
			scan.Ranges[i] = math.Inf(1)
		}
	}
	return scan
}
