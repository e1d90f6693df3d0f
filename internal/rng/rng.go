// Package rng is a seeded random source that is plain data: a copy goes on to
// give the same numbers as the original.
package rng

import "math/rand/v2"

// Stream names a consumer of random numbers. Each has its own sequence, so that
// changing one, say the particle count, leaves the others as they were.
type Stream uint64

// The streams. Their values decide what a seed gives, so they never change.
const (
	Movers Stream = iota + 1
	Lidar
	Odometry
	Estimator
	Infrared
	Wandering
	Sampling Stream = 'P'
	Build    Stream = 'B'
	Returns  Stream = 'R'
	Voting   Stream = 'L'
)

// Source is a PCG generator.
type Source struct{ pcg rand.PCG }

// New returns the source for one stream of a seed.
func New(seed uint64, stream Stream) Source {
	// Neighbouring seeds would start alike if they were used as they are.
	mix := rand.NewPCG(seed, uint64(stream))
	return Source{*rand.NewPCG(mix.Uint64(), mix.Uint64())}
}

// Float returns a uniform number in [0, 1).
func (s *Source) Float() float64 { return float64(s.pcg.Uint64()>>11) / (1 << 53) }

// Between returns a uniform number in [low, high).
func (s *Source) Between(low, high float64) float64 { return low + (high-low)*s.Float() }

// Normal returns a normally distributed number with mean 0.
func (s *Source) Normal(sigma float64) float64 { return sigma * rand.New(&s.pcg).NormFloat64() }

// IntN returns a uniform whole number in [0, n).
func (s *Source) IntN(n int) int { return rand.New(&s.pcg).IntN(n) }
