package scenario

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"gridrover/engine/edit"
)

// The words by which a header names its columns.
var (
	xWords     = []string{"x", "posx", "xpos", "xcoord", "east", "easting"}
	yWords     = []string{"y", "posy", "ypos", "ycoord", "north", "northing"}
	nameWords  = []string{"name", "customer", "label"}
	knownWords = slices.Concat(xWords, yWords, nameWords, []string{"id"})
	otherUnits = []string{"mm", "cm", "km", "ft", "feet", "inch", "inches", "px", "pixels", "cells"}
)

// names reports whether a cell of a header, such as "Position X (m)", has one of the words.
func names(cell string, words []string) bool {
	const maxWords = 4 // words; more make a sentence
	parts := strings.FieldsFunc(strings.ToLower(cell), func(c rune) bool { return !unicode.IsLetter(c) })
	return len(parts) <= maxWords && slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(words, part) })
}

// named returns the places of the cells that have one of the words.
func (r row) named(words []string) (places []int) {
	for i, cell := range r.cells {
		if names(cell, words) {
			places = append(places, i)
		}
	}
	return places
}

// isHeader reports whether a row names a column for x and another for y.
func (r row) isHeader() bool {
	x, y := r.named(xWords), r.named(yWords)
	return len(x) > 0 && len(y) > 0 && !slices.Equal(x, y) && len(r.numbers()) == 0 && !r.unclosedQuote
}

// columns says where each part of a customer stands in a row. name is -1 if the header does not say.
type columns struct {
	x, y, name int
	header     row
}

// read takes in a header.
func (at *columns) read(header row) error {
	x, y := header.named(xWords), header.named(yWords)
	if len(x) > 1 || len(y) > 1 {
		return fmt.Errorf("more than one column could be x or y in %.60q", strings.Join(header.cells, " "))
	}
	*at = columns{x[0], y[0], -1, header}
	for _, i := range header.named(otherUnits) {
		// Between spaces, a unit is a cell of its own.
		if i == at.x || i == at.y || strings.ContainsAny(header.cells[i][:1], "([") {
			return fmt.Errorf("x and y must be in metres, not %q", header.cells[i])
		}
	}
	for _, word := range nameWords {
		if places := header.named([]string{word}); at.name < 0 && len(places) > 0 {
			at.name = places[0]
		}
	}
	return nil
}

// customer reads a row. With no column for the name, that is the first cell of words.
func (at *columns) customer(r row) (c edit.AddCustomer, err error) {
	var okX, okY bool
	c.At.X, okX = parseCoordinate(r.cell(at.x))
	c.At.Y, okY = parseCoordinate(r.cell(at.y))
	if !okX || !okY {
		return c, fmt.Errorf("x and y must be numbers, not %.30q and %.30q", r.cell(at.x), r.cell(at.y))
	}
	width := len(at.header.cells)
	if surplus := r.cells[min(width, len(r.cells)):]; len(surplus) > 0 && (at.name >= 0 || len(surplus) > 1 || startsWithDigit(surplus[0])) {
		return c, fmt.Errorf("there are %d cells, but the header has %d: with decimal commas separate them by semicolons, and put a name that has a comma in quotes", len(r.cells), width)
	}
	name := at.name
	if name < 0 {
		name = slices.IndexFunc(r.cells, func(cell string) bool {
			_, numeric := parseCoordinate(cell)
			return cell != "" && !numeric
		})
	}
	c.Name = r.cell(name)
	return c, nil
}

// gatherName makes one cell of a name that the spaces in it have split into several.
func (at *columns) gatherName(r row) row {
	first, surplus := at.name, len(r.cells)-len(at.header.cells)
	if first < 0 {
		first, surplus = len(at.header.cells), surplus-1
	}
	if surplus > 0 {
		r.cells = slices.Concat(r.cells[:first], []string{strings.Join(r.cells[first:first+surplus+1], " ")}, r.cells[first+surplus+1:])
	}
	return r
}

// closeUp puts the filled cells of a row under those of the header. The result has
// no cells if their numbers differ.
func (at *columns) closeUp(r row) (closed row) {
	filled := r.filled()
	if len(filled) != len(at.header.filled()) {
		return closed
	}
	closed.cells = make([]string, len(at.header.cells))
	for i, title := range at.header.cells {
		if title != "" {
			closed.cells[i], filled = filled[0], filled[1:]
		}
	}
	return closed
}
