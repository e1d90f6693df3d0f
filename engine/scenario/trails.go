package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"gridrover/geom"
	"gridrover/internal/textfile"
	"gridrover/sim"
)

// frameTime is the length of a frame of a pedestrian recording, in seconds.
const frameTime = 0.04

// ReadTrails reads a recording of pedestrians: lines of "frame id x y", in metres,
// at 25 frames a second. It moves them by an offset, and counts time from the
// given number of seconds after the first frame.
func ReadTrails(path string, offset geom.Vec, from float64) ([]sim.Trail, error) {
	const maxBytes = 64 << 20
	trails, err := textfile.Parse(path, maxBytes, parseTrails)
	if err != nil {
		return nil, err
	}
	first := trails[0][0].Time
	for _, trail := range trails {
		for i, step := range trail {
			trail[i] = sim.TrailPoint{Time: step.Time - first - from, At: step.At.Add(offset)}
		}
	}
	if !slices.ContainsFunc(trails, func(t sim.Trail) bool { return t[len(t)-1].Time >= 0 }) {
		return nil, fmt.Errorf("%s: the recording is over before %g s", path, from)
	}
	return trails, nil
}

// trailHeader matches a line that names the columns, in their proper order.
var trailHeader = regexp.MustCompile(`(?i)^\W*frame\w*\W+\w*id\W+\w*x\W+\w*y\W*$`)

// parseTrailLine reads four numbers. Commas are decimal ones if the line makes sense so.
func parseTrailLine(line string) (x [4]float64, ok bool) {
	for _, separators := range [...]string{`;"`, `,"`} {
		words := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(separators, r) })
		ok = len(words) == len(x)
		for i := 0; ok && i < len(x); i++ {
			x[i], ok = parseCoordinate(words[i])
		}
		if ok {
			break
		}
	}
	return x, ok
}

// parseTrails returns at least one trail, in the order in which they begin.
func parseTrails(text string) ([]sim.Trail, error) {
	var trails []sim.Trail
	places := map[float64]int{}
	for n, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if strings.Trim(line, ",; \t") == "" || line[0] == '#' || trails == nil && trailHeader.MatchString(line) {
			continue
		}
		x, ok := parseTrailLine(line)
		if !ok {
			return nil, fmt.Errorf("line %d: expected four numbers, frame id x y, not %.60q", n+1, line)
		}
		if _, known := places[x[1]]; !known {
			places[x[1]], trails = len(trails), append(trails, nil)
		}
		trails[places[x[1]]] = append(trails[places[x[1]]], sim.TrailPoint{Time: x[0] * frameTime, At: geom.V(x[2], x[3])})
	}
	if len(trails) == 0 {
		return nil, errors.New("there is nobody in the recording")
	}
	for _, trail := range trails {
		slices.SortStableFunc(trail, func(a, b sim.TrailPoint) int { return cmp.Compare(a.Time, b.Time) })
	}
	slices.SortStableFunc(trails, func(a, b sim.Trail) int { return cmp.Compare(a[0].Time, b[0].Time) })
	return trails, nil
}
