// Package spell finds the word that a misspelt one was meant to be.
package spell

import (
	"math"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the first of the words that is the fewest edits from the
// given one, ignoring letter case. It returns "" if there are no words.
func Nearest(given string, words []string) string {
	nearest, minDistance := "", math.MaxInt
	for _, word := range words {
		if d := levenshtein.ComputeDistance(strings.ToLower(given), strings.ToLower(word)); d < minDistance {
			nearest, minDistance = word, d
		}
	}
	return nearest
}
