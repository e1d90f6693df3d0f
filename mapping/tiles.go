package mapping

import (
	"reflect"
	"slices"

	"gridrover/geom"
)

const (
	tileShift = 5
	tileSide  = 1 << tileShift
	tileMask  = tileSide - 1
)

type tile[T any] [tileSide * tileSide]T

// tiles is an endless plane of values, zero until written. It is stored as
// square tiles that clones share until one of them writes, so a clone costs a
// pointer a tile.
type tiles[T any] struct {
	// The directory covers width × height tiles from the tile called first.
	first         geom.Cell
	width, height int
	directory     []*tile[T]
	// owned marks the tiles that no clone shares. It is nil when there are none.
	owned []bool
	// blank stands in for every tile that was never written.
	blank *tile[T]
}

func newTiles[T any]() tiles[T] { return tiles[T]{blank: new(tile[T])} }

// tilePlace returns the place of the tile that holds c, and withinTile its index there.
func tilePlace(c geom.Cell) geom.Cell { return geom.C(c.X>>tileShift, c.Y>>tileShift) }

func withinTile(c geom.Cell) int { return (c.Y&tileMask)<<tileShift | c.X&tileMask }

// tileAt returns the tile at a place, for reading only.
func (t *tiles[T]) tileAt(place geom.Cell) *tile[T] {
	x, y := place.X-t.first.X, place.Y-t.first.Y
	if uint(x) >= uint(t.width) || uint(y) >= uint(t.height) {
		return t.blank
	}
	return t.directory[y*t.width+x]
}

// at returns the value at c, for reading only. It does not call tileAt, so as to be inlined.
func (t *tiles[T]) at(c geom.Cell) *T {
	x, y := c.X>>tileShift-t.first.X, c.Y>>tileShift-t.first.Y
	if uint(x) >= uint(t.width) || uint(y) >= uint(t.height) {
		return &t.blank[0]
	}
	return &t.directory[y*t.width+x][(c.Y&tileMask)<<tileShift|c.X&tileMask]
}

// own returns the tile at a place for writing. The pointer is good until the next clone.
func (t *tiles[T]) own(place geom.Cell) *tile[T] {
	if !t.span().Contains(place) {
		t.grow(place)
	}
	if t.owned == nil {
		t.owned = make([]bool, len(t.directory))
	}
	i := t.span().Index(place)
	if !t.owned[i] {
		private := *t.directory[i]
		t.directory[i], t.owned[i] = &private, true
	}
	return t.directory[i]
}

// edit returns the value at c for writing. The pointer is good until the next clone.
func (t *tiles[T]) edit(c geom.Cell) *T { return &t.own(tilePlace(c))[withinTile(c)] }

// span returns the places of the tiles in the directory.
func (t *tiles[T]) span() geom.Bounds {
	return geom.Bounds{Min: t.first, Max: t.first.Add(geom.C(t.width, t.height))}
}

// grow widens the directory to hold a place.
func (t *tiles[T]) grow(place geom.Cell) {
	const spareTiles = 4
	old, span := t.span(), t.span().Union(place.Around(spareTiles))
	directory := slices.Repeat([]*tile[T]{t.blank}, span.Width()*span.Height())
	owned := make([]bool, len(directory))
	for p := range old.Cells() {
		directory[span.Index(p)] = t.directory[old.Index(p)]
		owned[span.Index(p)] = t.owned != nil && t.owned[old.Index(p)]
	}
	t.first, t.width, t.height = span.Min, span.Width(), span.Height()
	t.directory, t.owned = directory, owned
}

// clone returns an independent copy. Cloning a clone that was never written
// changes nothing, so any number of goroutines may do that at once.
func (t *tiles[T]) clone() tiles[T] {
	if t.owned != nil {
		t.owned = nil
	}
	clone := *t
	clone.directory = slices.Clone(t.directory)
	return clone
}

// written returns the tile at a place, or nil if it was never written.
func (t *tiles[T]) written(place geom.Cell) *tile[T] {
	if span := t.span(); span.Contains(place) && t.directory[span.Index(place)] != t.blank {
		return t.directory[span.Index(place)]
	}
	return nil
}

// sizeBeyond returns the bytes of the directory, and of the tiles that old does not share.
func (t *tiles[T]) sizeBeyond(old *tiles[T]) int {
	size := 8 * len(t.directory)
	for place := range t.span().Cells() {
		if own := t.written(place); own != nil && own != old.written(place) {
			size += int(reflect.TypeFor[tile[T]]().Size())
		}
	}
	return size
}

// tileBounds returns the cells of the tile at a place.
func tileBounds(place geom.Cell) geom.Bounds {
	corner := geom.C(place.X<<tileShift, place.Y<<tileShift)
	return geom.Bounds{Min: corner, Max: corner.Add(geom.C(tileSide, tileSide))}
}
