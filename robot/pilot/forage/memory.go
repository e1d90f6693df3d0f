package forage

import (
	"slices"

	"gridrover/geom"
)

// Source is a place where the robot has found food.
type Source struct {
	// ID counts from 1, in the order found.
	ID int
	// At is the mean of the latest few finds.
	At geom.Vec
	// Taken is set once its unit is taken this round, and Missed once the robot has given up on it.
	Taken, Missed bool

	finds []Find
	// misses counts the rounds in a row in which it was missed.
	misses int
}

// Find is one taking of food.
type Find struct {
	// Pose is where the robot was, and Moment identifies the time, for Revise.
	Pose   geom.Pose
	Moment int
}

// FoodMemory is the robot's memory of food. Its slices are replaced, never changed in
// place, so a copy is independent.
type FoodMemory struct {
	// Reach is how near the robot comes to a source to take from it.
	Reach   float64
	sources []Source
	lastID  int
}

// Sources returns the known sources, which must not be changed.
func (m *FoodMemory) Sources() []Source { return m.sources }

// Take records a find. It belongs to the nearest source that is still full, or else to a
// new one. It returns the source's ID, and whether it is new.
func (m *FoodMemory) Take(find Find) (id int, isNew bool) {
	const maxFinds = 4
	m.sources = slices.Clone(m.sources)
	// Two finds of one source may be on opposite sides of it, and the pose is not exact.
	const sameSource = 3 // reaches
	nearest, minDistance := -1, sameSource*m.Reach
	for i, s := range m.sources {
		if distance := s.At.Dist(find.Pose.Pos()); !s.Taken && distance < minDistance {
			nearest, minDistance = i, distance
		}
	}
	isNew = nearest < 0
	if isNew {
		m.lastID++
		nearest, m.sources = len(m.sources), append(m.sources, Source{ID: m.lastID})
	}
	s := &m.sources[nearest]
	s.Taken, s.Missed, s.misses = true, false, 0
	s.finds = append(slices.Clip(s.finds[max(len(s.finds)-maxFinds+1, 0):]), find)
	m.place(s)
	return s.ID, isNew
}

// place works out where a source is. The robot takes food as it comes within reach,
// so the source is somewhere ahead of each find.
func (m *FoodMemory) place(s *Source) {
	s.At = geom.Vec{}
	for _, find := range s.finds {
		s.At = s.At.Add(find.Pose.Frame().Apply(geom.V(m.Reach/2, 0)).Scale(1 / float64(len(s.finds))))
	}
}

// Miss notes that a source could not be found or reached this round.
func (m *FoodMemory) Miss(id int) {
	m.sources = slices.Clone(m.sources)
	for i := range m.sources {
		if s := &m.sources[i]; s.ID == id {
			s.Missed, s.misses = true, s.misses+1
		}
	}
}

// NewRound takes every source to be full again, and forgets those missed twice in a row.
func (m *FoodMemory) NewRound() {
	m.sources = slices.DeleteFunc(slices.Clone(m.sources), func(s Source) bool { return s.misses >= 2 })
	for i := range m.sources {
		m.sources[i].Taken, m.sources[i].Missed = false, false
	}
}

// Revise moves the sources to suit a map that has been drawn again. poseAt gives the
// pose on it at a moment, if that has changed.
func (m *FoodMemory) Revise(poseAt func(moment int) (geom.Pose, bool)) {
	m.sources = slices.Clone(m.sources)
	for i := range m.sources {
		s := &m.sources[i]
		s.finds = slices.Clone(s.finds)
		for j, find := range s.finds {
			if pose, ok := poseAt(find.Moment); ok {
				s.finds[j].Pose = pose
			}
		}
		m.place(s)
	}
}
