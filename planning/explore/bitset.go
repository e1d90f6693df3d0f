package explore

import (
	"iter"
	"math/bits"
	"slices"
)

// bitset holds small whole numbers, one to a bit. Sets that are combined must have the same size.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

func (s bitset) add(i int) { s[i/64] |= 1 << (i % 64) }

func (s bitset) empty() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}

func (s bitset) include(other bitset) {
	for i := range s {
		s[i] |= other[i]
	}
}

// without yields the members of s that are not in other.
func (s bitset) without(other bitset) iter.Seq[int] {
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

// intersects reports whether s shares a member with other, apart from those of except.
func (s bitset) intersects(other, except bitset) bool {
	for i := range s {
		if s[i]&other[i]&^except[i] != 0 {
			return true
		}
	}
	return false
}
