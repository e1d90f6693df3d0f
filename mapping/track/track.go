// Package track finds what moves, from the lidar alone.
//
// Returns that no wall of the map explains are split into blobs. Each blob is
// taken for the near side of a disc, and each disc is followed by a Kalman filter.
// A thing counts as moving only on hard evidence: it stands where the lidar saw
// nothing before, or the lidar now sees through the place where it stood.
package track

import (
	"cmp"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/param"
	"gridrover/robot"
)

// Settings are the parameters of tracking.
type Settings struct {
	Widest, Memory, Settle, Linger float64
}

// Params declares the settings.
func (s *Settings) Params() param.List {
	return param.List{
		param.Float(&s.Widest, "track.widest", 0.9, "m", 0, 3, "Wider things are not taken for people."),
		param.Float(&s.Memory, "track.memory", 2, "s", 0, 10, "How long a person who is out of sight is still expected."),
		param.Float(&s.Settle, "track.settle", 3, "s", 0.5, 60, "How long something that moved must stand before it goes on the map."),
		param.Float(&s.Linger, "track.linger", 60, "s", 0, 600, "The same, for something round like a person."),
	}
}

// Track is a thing that is not on the map, as a disc in the world's frame.
type Track struct {
	// ID counts from 1, in order of appearance.
	ID           int
	At, Velocity geom.Vec
	Radius       float64
	// Sigma and SpeedSigma are the standard deviations of At and Velocity, along each axis.
	Sigma, SpeedSigma float64
	// Hidden is how long it has been out of sight, in seconds.
	Hidden float64
	// Moving is set if it has been seen to move, and has not stood for long since.
	Moving bool
	// Standing is set if it has not moved for a second or more.
	Standing bool
}

// Tracker follows things from sweep to sweep. The zero value is ready to use.
type Tracker struct {
	followers []follower
	lastID    int
}

// Clone returns an independent copy.
func (t *Tracker) Clone() Tracker { return Tracker{slices.Clone(t.followers), t.lastID} }

// Step is what a tracker is told each tick.
type Step struct {
	Pose     geom.Pose
	Sweep    *mapping.Sweep
	Grid     *mapping.Grid
	Spec     robot.Spec
	Settings Settings
}

// Label says what one return belongs to.
type Label struct {
	// Track is the ID of the track, or 0.
	Track int
	// Dynamic is set if the return should stay out of the map and of scan matching.
	Dynamic bool
	// Passing is the same.
	//
	// Deprecated: Use Dynamic.
	Passing bool
}

func newLabel(track int, dynamic bool) Label { return Label{track, dynamic, dynamic} }

// Update takes in the sweep of one tick, and returns a label for each of its returns.
func (t *Tracker) Update(step Step) []Label {
	s := scene{sweep: step.Sweep, grid: step.Grid, eye: step.Pose.Compose(step.Sweep.Scan.Mount).Pos(), noise: step.Spec.Lidar.Noise}
	frame := step.Pose.Frame()
	s.points = make([]geom.Vec, len(step.Sweep.Returns))
	for i, r := range step.Sweep.Returns {
		s.points[i] = frame.Apply(r.Point)
	}
	for i := range t.followers {
		f := &t.followers[i]
		f.predict(robot.Tick)
		f.age, f.hidden = f.age+robot.Tick, f.hidden+robot.Tick
	}

	labels := make([]Label, len(s.points))
	if engulfed(step) {
		for i := range labels {
			labels[i] = newLabel(0, true)
		}
		return labels
	}
	blobs := s.blobs(step.Settings.Widest)
	for i, owner := range t.associate(&s, blobs) {
		if owner < 0 {
			continue
		}
		f := &t.followers[owner]
		for _, r := range blobs[i].returns {
			labels[r] = newLabel(f.id, f.moving || f.age < probation || f.personLike(step))
		}
	}
	for i := range t.followers {
		t.followers[i].judge(step)
	}
	t.followers = slices.DeleteFunc(t.followers, func(f follower) bool { return f.gone(step) })
	return labels
}

// engulfed reports whether the lidar is blinded by something on top of the robot:
// all the returns are near, and over one in twenty are from inside the robot's own disc.
func engulfed(step Step) bool {
	inside, near := 0, 0
	for _, r := range step.Sweep.Returns {
		if d := r.Point.Len(); d < step.Spec.Radius-4*step.Spec.Lidar.Noise {
			inside++
		} else if d < step.Settings.Widest {
			near++
		}
	}
	return inside > len(step.Sweep.Returns)/20 && inside+near == len(step.Sweep.Returns)
}

// associate gives each blob to the follower that expects it most nearly, closest
// pairs first, or else to a new one. It returns each blob's follower, or -1.
func (t *Tracker) associate(s *scene, blobs []blob) []int {
	const (
		// A centre must be within a gate of three sigmas, with these bounds in metres.
		leastGate, widestGate = 0.2, 0.8
		// A blob of one return counts as this much further off.
		sparseness = 0.1
	)
	type pair struct {
		blob, follower int
		centre         geom.Vec
		miss           float64
	}
	var pairs []pair
	for i := range blobs {
		for j := range t.followers {
			f, gate := &t.followers[j], min(leastGate+3*t.followers[j].sigma(), widestGate)
			if blobs[i].points[0].Dist(f.at) > gate+f.radius+blobs[i].width() {
				continue
			}
			if centre := s.centre(&blobs[i], f.radius); centre.Dist(f.at) < gate {
				// Of two blobs, the fuller one says more; of two followers, the surer.
				pairs = append(pairs, pair{i, j, centre, centre.Dist(f.at) + f.sigma()/2 + sparseness/float64(len(blobs[i].points))})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.miss, b.miss) })
	owners := slices.Repeat([]int{-1}, len(blobs))
	for _, p := range pairs {
		if f := &t.followers[p.follower]; owners[p.blob] < 0 && f.hidden > 0 {
			owners[p.blob] = p.follower
			f.observe(s, &blobs[p.blob], p.centre)
		}
	}
	for i := range blobs {
		b := &blobs[i]
		if owners[i] < 0 {
			// A scrap of something that is already followed.
			owners[i] = slices.IndexFunc(t.followers, func(f follower) bool {
				return f.hidden == 0 && f.at.Dist(b.points[len(b.points)/2]) < f.radius+relief+3*s.noise
			})
		}
		if owners[i] < 0 && b.standsOut() {
			owners[i] = len(t.followers)
			t.lastID++
			t.followers = append(t.followers, newFollower(t.lastID, s, b))
		}
	}
	return owners
}

// Tracks returns the things that are moving, or may be: those that have come on to
// empty ground, and those too new to tell.
func (t *Tracker) Tracks() []Track {
	const furnitureSpeed = 0.2 // m/s
	var tracks []Track
	for _, f := range t.followers {
		if !f.mobile && (f.age >= probation || f.hidden > 0) {
			continue
		}
		track := Track{ID: f.id, At: f.at, Radius: f.radius, Sigma: f.sigma(), SpeedSigma: math.Sqrt(f.vv), Hidden: f.hidden, Moving: f.moving, Standing: f.standing >= probation}
		if !f.mobile {
			track.SpeedSigma = min(track.SpeedSigma, furnitureSpeed) // Most such things are furniture.
		}
		if f.mobile && (!track.Standing || f.velocity.Len() > 2*leastSpeed) {
			track.Velocity = f.velocity
		}
		tracks = append(tracks, track)
	}
	return tracks
}

// Transform moves every track along with a correction to the robot's pose.
func (t *Tracker) Transform(correction geom.Pose) {
	frame := correction.Frame()
	for i := range t.followers {
		f := &t.followers[i]
		f.at, f.anchor, f.rest, f.velocity = frame.Apply(f.at), frame.Apply(f.anchor), frame.Apply(f.rest), frame.Rotate(f.velocity)
	}
}
