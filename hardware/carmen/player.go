package carmen

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gridrover/robot"
)

// Resolution is the side of a cell, in metres, that suits the lasers of these logs.
const Resolution = 0.05

// IsLog reports whether a file is named as a CARMEN log: .clf, .log or .carmen,
// perhaps followed by .gz or .bz2.
func IsLog(path string) bool {
	name := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".bz2")
	return slices.Contains([]string{".clf", ".log", ".carmen"}, filepath.Ext(name))
}

// player is a log as a backend: its pose is the laser's, and it ignores commands.
type player struct {
	*Reader
	spec robot.Spec
}

// Play returns a backend that gives one scan of a log each tick, and then robot.ErrEnded.
func Play(path string, spec robot.Spec, warn func(string)) (robot.Backend, error) {
	r, err := Open(path, warn)
	if err != nil {
		return nil, err
	}
	return player{r, spec}, nil
}

func (p player) Spec() robot.Spec { return p.spec }

func (p player) Observe() (robot.Observation, error) {
	e, err := p.Next()
	if errors.Is(err, io.EOF) {
		err = robot.ErrEnded
	}
	return robot.Observation{Time: float64(p.scans-1) * robot.Tick, Odometry: e.Laser, Scan: e.Scan}, err
}

func (player) Drive(robot.Command) error { return nil }
