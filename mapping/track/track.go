// Package track finds what moves, from the lidar alone.
//
// Returns that no wall of the map explains are split into clusters. Each cluster is taken
// for the near side of a disc, or two for the legs below one, and each disc is tracked by a Kalman filter.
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
	// These are track.max_width, track.timeout, track.static_time and track.person_static_time.
	Widest, Memory, Settle, Linger float64
}

// Params declares the settings.
func (s *Settings) Params() param.List {
	return param.List{
		param.Float(&s.Widest, "track.max_width", 0.9, "m", 0, 3, "Wider things are not taken for people.").Formerly("track.widest"),
		param.Float(&s.Memory, "track.timeout", 2, "s", 0, 10, "How long a person who is out of sight is still expected.").Formerly("track.memory"),
		param.Float(&s.Settle, "track.static_time", 3, "s", 0.5, 60, "How long something that moved must stand before it goes on the map.").Formerly("track.settle"),
		param.Float(&s.Linger, "track.person_static_time", 60, "s", 0, 600, "The same, for something round like a person.").Formerly("track.linger"),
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

// Tracker tracks things from scan to scan. The zero value is ready to use.
type Tracker struct {
	tracks []trackState
	lastID int
}

// Clone returns an independent copy.
func (t *Tracker) Clone() Tracker { return Tracker{slices.Clone(t.tracks), t.lastID} }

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
	// Dynamic is set if the return is of something that may move, and so should stay out of the map and of scan matching.
	Dynamic bool
	// Deprecated: Use Dynamic.
	Passing bool
}

func newLabel(track int, dynamic bool) Label { return Label{track, dynamic, dynamic} }

// Update takes in the sweep of one tick, and returns a label for each of its returns. The steps are
// the usual ones: predict the tracks, cluster the returns, associate and correct, and delete old tracks.
func (t *Tracker) Update(step Step) []Label {
	for i := range t.tracks {
		track := &t.tracks[i]
		track.predict(robot.Tick)
		track.age += robot.Tick
		track.hidden += robot.Tick
	}
	if lidarCovered(step) {
		return slices.Repeat([]Label{newLabel(0, true)}, len(step.Sweep.Returns))
	}

	s := newScene(step)
	clusters := s.pairLegs(s.clusters(step.Settings.Widest), t.expectedLegs(step.Sweep.Scan))
	labels := make([]Label, len(s.points))
	for i, owner := range t.associate(&s, clusters) {
		if owner == noTrack {
			continue
		}
		track := &t.tracks[owner]
		for _, r := range clusters[i].returns {
			labels[r] = newLabel(track.id, track.moving || track.age < tentativeSeconds || track.personLike(step))
		}
	}
	for i := range t.tracks {
		t.tracks[i].classify(step)
	}
	t.tracks = slices.DeleteFunc(t.tracks, func(track trackState) bool { return track.expired(step) })
	return labels
}

// expectedLegs returns where the people who are seen by their legs should be in a scan.
func (t *Tracker) expectedLegs(scan robot.Scan) (places []geom.Vec) {
	for i := range t.tracks {
		if track := &t.tracks[i]; track.legged() {
			places = append(places, track.before(scan.Age+scan.Duration/2))
		}
	}
	return places
}

// lidarCovered reports whether the lidar is blinded by something on top of the robot:
// all the returns are near, and some are from inside the robot's own disc.
func lidarCovered(step Step) bool {
	const noiseSigmas, oneIn = 4, 20
	inside, near := 0, 0
	for _, r := range step.Sweep.Returns {
		if d := r.Point.Len(); d < step.Spec.Radius-noiseSigmas*step.Spec.Lidar.Noise {
			inside++
		} else if d < step.Settings.Widest {
			near++
		}
	}
	return inside > len(step.Sweep.Returns)/oneIn && inside+near == len(step.Sweep.Returns)
}

// noTrack stands in for the index of a track.
const noTrack = -1

// associate is greedy nearest-neighbour data association. It corrects each track by the best cluster
// within its gate, and starts tracks for the clusters left over. It returns each cluster's track.
func (t *Tracker) associate(s *scene, clusters []cluster) []int {
	owners := slices.Repeat([]int{noTrack}, len(clusters))
	for _, p := range t.gatedPairs(s, clusters) {
		if track := &t.tracks[p.track]; owners[p.cluster] == noTrack && track.hidden > 0 {
			owners[p.cluster] = p.track
			track.observe(s, &clusters[p.cluster], p.centre)
		}
	}
	for i := range clusters {
		c := &clusters[i]
		if owners[i] == noTrack { // It may be a fragment of something that has just been observed.
			owners[i] = slices.IndexFunc(t.tracks, func(track trackState) bool {
				return track.hidden == 0 && track.before(s.age(c)).Dist(c.middle()) < track.radius+minDepthStep+gateSigmas*s.noise
			})
		}
		if owners[i] == noTrack && c.distinct() {
			owners[i] = len(t.tracks)
			t.lastID++
			t.tracks = append(t.tracks, newTrackState(t.lastID, s, c))
		}
	}
	return owners
}

// pair is a cluster that may belong to a track, with the centre that the track's disc would then have.
type pair struct {
	cluster, track int
	centre         geom.Vec
	cost           float64
}

// gatedPairs returns the pairs whose centre is within the track's validation gate, the best first.
func (t *Tracker) gatedPairs(s *scene, clusters []cluster) (pairs []pair) {
	const (
		minGate, maxGate = 0.2, 0.8 // m
		singleReturnCost = 0.1      // m
	)
	for i := range clusters {
		c := &clusters[i]
		age := s.age(c)
		for j := range t.tracks {
			track := &t.tracks[j]
			gate := min(minGate+gateSigmas*track.sigma(), maxGate)
			expected := track.before(age)
			if c.points[0].Dist(expected) > gate+track.radius+c.width() {
				continue // This saves fitting a disc.
			}
			if centre := track.centre(s, c); centre.Dist(expected) < gate {
				// The cost favours a track with a small sigma, and a cluster with many returns.
				cost := centre.Dist(expected) + track.sigma()/2 + singleReturnCost/float64(len(c.points))
				pairs = append(pairs, pair{i, j, centre, cost})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.cost, b.cost) })
	return pairs
}

// Tracks returns the things that are moving, or may be: those that have come on to
// empty ground, and those too new to tell.
func (t *Tracker) Tracks() (tracks []Track) {
	const furnitureSpeed = 0.2 // m/s
	for _, s := range t.tracks {
		if !s.mobile && (s.age >= tentativeSeconds || s.hidden > 0) {
			continue
		}
		track := Track{
			ID: s.id, At: s.at, Radius: s.radius, Sigma: s.sigma(), SpeedSigma: math.Sqrt(s.vv),
			Hidden: s.hidden, Moving: s.moving, Standing: s.standing >= tentativeSeconds,
		}
		if !s.mobile {
			track.SpeedSigma = min(track.SpeedSigma, furnitureSpeed) // Most such things are furniture.
		} else if !track.Standing || s.velocity.Len() > 2*minSpeed {
			track.Velocity = s.velocity
		}
		tracks = append(tracks, track)
	}
	return tracks
}

// Transform moves every track along with a correction to the robot's pose.
func (t *Tracker) Transform(correction geom.Pose) {
	frame := correction.Frame()
	for i := range t.tracks {
		s := &t.tracks[i]
		s.at, s.firstSeen, s.standingAt = frame.Apply(s.at), frame.Apply(s.firstSeen), frame.Apply(s.standingAt)
		s.velocity = frame.Rotate(s.velocity)
	}
}
