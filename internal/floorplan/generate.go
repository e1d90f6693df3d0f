package floorplan

import (
	"math/rand/v2"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
)

// Floor is a generated floor plan. A disc of radius 0.3 m can get from any of its rooms to any other.
type Floor struct {
	Map *mapping.Map
	// Rooms are the spaces between the walls, and Doors the gaps in them.
	Rooms, Doors []geom.Rect
}

// Generate returns a random floor of 6 to 13 m a side. It splits the whole in two
// by a wall with a door, and so on down to rooms, some of which get a pillar.
func Generate(random *rand.Rand) Floor {
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	const minSide = 2.2 // m: the shortest side of a room
	var f Floor
	var walls []geom.Rect
	size := geom.V(between(7, 13), between(6, 10))
	for spaces := []geom.Rect{{Max: size}}; len(spaces) > 0; spaces = spaces[1:] {
		// The split is worked out across x, with the axes swapped if that is the shorter.
		swap := func(r geom.Rect) geom.Rect { return r }
		if spaces[0].Size().Y > spaces[0].Size().X {
			swap = func(r geom.Rect) geom.Rect { return Wall(r.Min.Y, r.Min.X, r.Max.Y, r.Max.X) }
		}
		r, thickness, width := swap(spaces[0]), between(0.06, 0.25), between(0.7, 1.2)
		x, y := between(r.Min.X+minSide, r.Max.X-minSide), between(r.Min.Y+0.2, r.Max.Y-0.2-width)
		whole := swap(Wall(x, r.Min.Y, x+thickness, r.Max.Y))
		if r.Size().X < 2*minSide+between(0.3, 2) || slices.ContainsFunc(f.Doors, func(d geom.Rect) bool { return whole.Dist(d.Centre()) < 1 }) {
			f.Rooms = append(f.Rooms, spaces[0])
			continue
		}
		walls = append(walls, swap(Wall(x, r.Min.Y, x+thickness, y)), swap(Wall(x, y+width, x+thickness, r.Max.Y)))
		f.Doors = append(f.Doors, swap(Wall(x, y, x+thickness, y+width)))
		spaces = append(spaces, swap(Wall(r.Min.X, r.Min.Y, x, r.Max.Y)), swap(Wall(x+thickness, r.Min.Y, r.Max.X, r.Max.Y)))
	}
	for _, room := range f.Rooms {
		if spare := room.Size().Sub(geom.V(2.6, 2.6)); min(spare.X, spare.Y) > 0 && random.IntN(3) > 0 {
			at := room.Centre().Add(geom.V(between(-0.5, 0.5)*spare.X, between(-0.5, 0.5)*spare.Y))
			walls = append(walls, geom.RectAround(at, geom.V(between(0.1, 0.9), between(0.1, 0.9))))
		}
	}
	f.Map = Room(size.X, size.Y, walls...)
	return f
}

// Spot returns a random place in a room with at least the given clearance.
func (f Floor) Spot(random *rand.Rand, clearance float64) geom.Vec {
	for {
		room := f.Rooms[random.IntN(len(f.Rooms))]
		at := room.Min.Add(geom.V(room.Size().X*random.Float64(), room.Size().Y*random.Float64()))
		if !f.Map.Touches(at, clearance, mapping.Occupancy.Solid) {
			return at
		}
	}
}
