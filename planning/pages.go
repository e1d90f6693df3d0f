package planning

import (
	"reflect"
	"slices"
)

const pageSize = 64 // items

// pages is an unbounded copy-on-write array: copies share each page until
// one of them writes on it. Items that were never written are blank.
type pages[T any] struct {
	blank T
	table []*[pageSize]T
	// own marks the pages that no copy shares. Those beyond its end are shared.
	own []bool
}

func (p *pages[T]) at(i int) T {
	if n := uint(i) / pageSize; n < uint(len(p.table)) && p.table[n] != nil {
		return p.table[n][uint(i)%pageSize]
	}
	return p.blank
}

// edit returns item i for writing, until the next clone.
func (p *pages[T]) edit(i int) *T {
	n := i / pageSize
	if n >= len(p.own) || !p.own[n] {
		p.claim(n)
	}
	return &p.table[n][uint(i)%pageSize]
}

// claim replaces page n with a copy that is not shared.
func (p *pages[T]) claim(n int) {
	page := new([pageSize]T)
	for i := range page {
		page[i] = p.at(n*pageSize + i)
	}
	p.table = append(p.table, make([]*[pageSize]T, max(n+1-len(p.table), 0))...)
	p.own = append(p.own, make([]bool, max(n+1-len(p.own), 0))...)
	p.table[n], p.own[n] = page, true
}

// clone returns a copy. It does not write to a p that has not been edited since it was
// last copied, so several goroutines may clone such a p at once.
func (p *pages[T]) clone() pages[T] {
	if p.own != nil {
		p.own = nil
	}
	return pages[T]{blank: p.blank, table: slices.Clone(p.table)}
}

// unshared returns the bytes of a table of pointers, and of the blocks in it that old does not have.
func unshared[Block any](table, old []*Block) int {
	size := 8 * len(table)
	for i, block := range table {
		if block != nil && (i >= len(old) || block != old[i]) {
			size += sizeOf[Block]()
		}
	}
	return size
}

func sizeOf[T any]() int { return int(reflect.TypeFor[T]().Size()) }
