package recording

import (
	"encoding/json"
	"errors"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

// This file holds the parts that are too bulky to write as they are.

const (
	// rangeUnit is the step in which ranges are kept, in metres.
	rangeUnit = 1e-4
	// A file whose figures are beyond these limits is damaged.
	maxCells      = 400_000_000
	minResolution = 1e-4 // m
	minBeamStep   = 1e-5 // rad
	maxRange      = 1000 // m
	maxScanAge    = 60   // s
	// patchSize is the count of numbers in one patch of a gridChange.
	patchSize = 5
)

// storedScan is a scan whose ranges are Steps: each the change from the one before,
// in rangeUnit. A beam that did not come back has a range of -1.
type storedScan struct {
	robot.Scan
	Steps []int
}

func writeScan(now, _ *frame) ([]byte, error) {
	s, last := storedScan{Scan: now.scan}, 0
	s.Ranges = nil
	for i, reading := range now.scan.Ranges {
		units := -1
		if now.scan.Returned(i) {
			units = int(math.Round(reading / rangeUnit))
		}
		s.Steps, last = append(s.Steps, units-last), units
	}
	return marshal(s, exact)
}

func readScan(f *frame, data []byte) error {
	var s storedScan
	if err := json.Unmarshal(data, &s); err != nil {
		return err
	}
	if n := len(s.Steps); s.Bearings != nil && len(s.Bearings) != n || s.Origins != nil && len(s.Origins) != n || n > 0 && !(s.Step > minBeamStep && s.MaxRange <= maxRange) {
		return errors.New("its beams do not add up")
	}
	if !(min(s.Age, s.Duration) >= 0 && s.Age+s.Duration <= maxScanAge) {
		return errors.New("its age is out of range")
	}
	s.Ranges = make([]float64, len(s.Steps))
	units := 0
	for i, step := range s.Steps {
		units += step
		if units < 0 {
			s.Ranges[i] = math.Inf(1)
		} else {
			s.Ranges[i] = min(float64(units)*rangeUnit, s.MaxRange)
		}
	}
	f.scan = s.Scan
	return nil
}

// storedMap is a map with its cells as bytes, which JSON keeps in base 64.
type storedMap struct {
	Width, Height int
	Resolution    float64
	Origin        geom.Pose
	Cells         []byte
}

func mapPart(name string, field func(*frame) **mapping.Map) part {
	return part{
		name: name,
		write: func(now, last *frame) ([]byte, error) {
			m := *field(now)
			switch m {
			case *field(last):
				return nil, nil
			case nil:
				return []byte("null"), nil
			}
			s := storedMap{m.Width, m.Height, m.Resolution, m.Origin, make([]byte, len(m.Cells))}
			for i, o := range m.Cells {
				s.Cells[i] = byte(o)
			}
			return marshal(s, exact)
		},
		read: func(f *frame, data []byte) error {
			var s *storedMap
			if err := json.Unmarshal(data, &s); err != nil || s == nil {
				*field(f) = nil
				return err
			}
			if s.Width < 1 || s.Width > len(s.Cells) || s.Height != len(s.Cells)/s.Width || len(s.Cells)%s.Width != 0 || !(s.Resolution >= minResolution) {
				return errors.New("its size does not add up")
			}
			m := mapping.NewMap(s.Width, s.Height, s.Resolution, s.Origin)
			for i, b := range s.Cells {
				m.Cells[i] = mapping.Occupancy(b)
			}
			*field(f) = m
			return nil
		},
	}
}

// gridChange is how the robot's map changed. Patches has five numbers for each: its
// column and row less those of the one before, its occupancy, and its surface.
type gridChange struct {
	// Resolution and Reach are given only when the map starts afresh.
	Resolution, Reach float64 `json:",omitempty"`
	Bounds            geom.Bounds
	Patches           []int
}

func writeGrid(now, last *frame) ([]byte, error) {
	g, old := now.belief.Grid, last.belief.Grid
	change := gridChange{Bounds: g.Bounds()}
	if old == nil || old.Resolution() != g.Resolution() || old.Reach() != g.Reach() || old.Bounds().Union(g.Bounds()) != g.Bounds() {
		change.Resolution, change.Reach, old = g.Resolution(), g.Reach(), nil
	}
	var at geom.Cell
	for _, p := range g.Patches(old) {
		change.Patches, at = append(change.Patches, p.Cell.X-at.X, p.Cell.Y-at.Y, int(p.Occupancy), int(p.X), int(p.Y)), p.Cell
	}
	if old != nil && change.Patches == nil && old.Bounds() == g.Bounds() {
		return nil, nil
	}
	return marshal(change, exact)
}

func readGrid(f *frame, data []byte) error {
	var change gridChange
	if err := json.Unmarshal(data, &change); err != nil {
		return err
	}
	if change.Resolution >= minResolution {
		f.belief.Grid = mapping.NewGrid(change.Resolution, change.Reach)
	}
	g, b := f.belief.Grid, change.Bounds
	const maxSide, maxCoordinate = 1 << 17, 1 << 40 // cells
	if g == nil || len(change.Patches)%patchSize != 0 || max(b.Min.X, -b.Min.X, b.Min.Y, -b.Min.Y) > maxCoordinate || uint(b.Width()) > maxSide || uint(b.Height()) > maxSide ||
		b.Width()*b.Height() > maxCells || b.Union(g.Bounds()) != b && !b.Empty() {
		return errors.New("its size does not add up")
	}
	g.SetBounds(b)
	var at geom.Cell
	// A known map's walls may lie just outside its bounds.
	const margin = 4 // cells
	around := b.Union(b.Min.Around(margin)).Union(b.Max.Around(margin))
	for p := range slices.Chunk(change.Patches, patchSize) {
		at = at.Add(geom.C(p[0], p[1]))
		if !around.Contains(at) {
			return errors.New("a cell is outside it")
		}
		g.Apply(mapping.Patch{Cell: at, Occupancy: mapping.Occupancy(p[2]), X: int8(p[3]), Y: int8(p[4])})
	}
	return nil
}
