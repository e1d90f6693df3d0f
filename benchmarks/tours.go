package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"gridrover/geom"
	"gridrover/planning/tour"
)

// layouts are ways to place customers.
var layouts = []struct {
	name     string
	distance func(a, b geom.Vec) float64
}{
	{"on open floor", geom.Vec.Dist},
	{"in rooms off a corridor", func(a, b geom.Vec) float64 { return a.Y + max(a.X-b.X, b.X-a.X) + b.Y }},
	{"at five addresses", func(a, b geom.Vec) float64 {
		address := func(p geom.Vec) geom.Vec { return geom.Polar(10, 1.26*float64(int(5*p.X))).Add(p.Scale(0.01)) }
		return address(a).Dist(address(b))
	}},
}

func timeTours() {
	const seeds = 10
	fmt.Printf("| Held-Karp, %d customers | median of %d layouts | slowest |\n|---|---|---|\n", tour.MaxExact, seeds)
	for _, layout := range layouts {
		times := make([]time.Duration, seeds)
		for seed := range times {
			random := rand.New(rand.NewPCG(uint64(seed), 0))
			places := make([]geom.Vec, tour.MaxExact+1)
			dist := make([][]float64, len(places))
			for i := range places {
				places[i] = geom.V(random.Float64(), random.Float64())
				dist[i] = make([]float64, len(places))
				for j := range i {
					dist[i][j] = layout.distance(places[i], places[j])
					dist[j][i] = dist[i][j]
				}
			}
			times[seed], _ = measure(func() { tour.Shortest(dist) })
		}
		slices.Sort(times)
		fmt.Printf("| %s | %.1f ms | %.1f ms |\n", layout.name, 1000*times[seeds/2].Seconds(), 1000*times[seeds-1].Seconds())
	}
}
