package carmen

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gridrover/geom"
	"gridrover/internal/textfile"
)

// Relation is a checked motion between two moments of a log.
type Relation struct {
	From, To float64
	// Motion is the pose at To in the frame of the pose at From.
	Motion geom.Pose
}

// LoadRelations reads lines of "t1 t2 x y z roll pitch yaw".
func LoadRelations(path string) ([]Relation, error) {
	const maxBytes = 64 << 20
	return textfile.Parse(path, maxBytes, parseRelations)
}

func parseRelations(text string) (relations []Relation, err error) {
	for i, line := range strings.Split(text, "\n") {
		if word, _ := cutWord(line); word == "" || word[0] == '#' {
			continue
		}
		f := fields{kind: "the relation", rest: line}
		var x [8]float64
		for j, name := range [...]string{"t1", "t2", "x", "y", "z", "roll", "pitch", "yaw"} {
			x[j] = f.number(name, maxTime)
		}
		if f.err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, f.err)
		}
		relations = append(relations, Relation{x[0], x[1], geom.P(x[2], x[3], x[7])})
	}
	if len(relations) == 0 {
		return nil, errors.New("there are no relations")
	}
	return relations, nil
}

// Fix is a pose at a moment of a log.
type Fix struct {
	Time float64
	Pose geom.Pose
}

// Score is how far a track is from a set of relations.
type Score struct {
	// Translation and Rotation are the mean errors, in metres and radians, over the
	// Matched relations: those with a fix at both their times.
	Translation, Rotation float64
	Matched               int
}

// Compare scores a track by the measure of Kümmerle and others, "On measuring the
// accuracy of SLAM algorithms", 2009.
func Compare(track []Fix, relations []Relation) Score {
	const tolerance = 1e-4 + 1e-6 // s, with room for rounding
	track = slices.SortedStableFunc(slices.Values(track), func(a, b Fix) int { return cmp.Compare(a.Time, b.Time) })
	at := func(time float64) (pose geom.Pose, ok bool) {
		i, _ := slices.BinarySearchFunc(track, time, func(f Fix, t float64) int { return cmp.Compare(f.Time, t) })
		minGap := tolerance
		for _, f := range track[max(i-1, 0):min(i+1, len(track))] {
			if gap := math.Abs(f.Time - time); gap <= minGap {
				pose, minGap, ok = f.Pose, gap, true
			}
		}
		return pose, ok
	}
	var s Score
	for _, r := range relations {
		from, hasFrom := at(r.From)
		if to, hasTo := at(r.To); hasFrom && hasTo {
			miss := r.Motion.Between(from.Between(to))
			s.Translation += miss.Pos().Len()
			s.Rotation += math.Abs(miss.Theta)
			s.Matched++
		}
	}
	s.Translation, s.Rotation = s.Translation/float64(max(s.Matched, 1)), s.Rotation/float64(max(s.Matched, 1))
	return s
}
