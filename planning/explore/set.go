package explore

import (
	"iter"
	"math/bits"
	"slices"
)

// set holds small whole numbers, one to a bit. Sets that meet are of one size.
type set []uint64

func newSet(size int) set { return make(set, (size+63)/64) }

func (s set) add(i int) { s[i/64] |= 1 << (i % 64) }

func (s set) empty() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}

func (s set) include(other set) {
	for i := range s {
		s[i] |= other[i]
	}
}

// without yields the members of s that are not in other.
func (s set) without(other set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range s {
			for word := s[i] &^ other[i]; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// meets reports whether s shares a member with other, apart from those of except.
func (s set) meets(other, except set) bool {
	for i := range s {
		if s[i]&other[i]&^except[i] != 0 {
			return true
		}
	}
	return false
}
