package mapping_test

import (
	"math"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
)

// railing returns a room of 9 × 4 m with a row of posts 2.5 cm thick along it, and their places.
func railing() (floor *mapping.Map, posts []geom.Vec) {
	floor = mapping.NewMap(360, 160, 0.025, geom.Pose{})
	for x := 40; x < 120; x += 7 {
		floor.Set(geom.C(x, 80), mapping.Occupied)
		posts = append(posts, floor.Centre(geom.C(x, 80)))
	}
	return floor, posts
}

func countMapped(g *mapping.Grid, posts []geom.Vec) (count int) {
	for _, post := range posts {
		if g.Explains(post, 0.03) {
			count++
		}
	}
	return count
}

func TestPostsAreMappedInPassingAndStayWhenTheBeamsPassBetweenThem(t *testing.T) {
	floor, posts := railing()
	for _, l := range lidars {
		r := rig.New(t, floor, geom.P(8, 1.3, math.Pi), withLidar(l.beams, l.dropout))
		r.Map(spin, 0.1)
		r.Map(stand, 2) // From here, most of the posts stand on ground that seems empty.
		r.Map(ahead, 15)
		if n := countMapped(r.Grid, posts); n != len(posts) {
			t.Errorf("%+v: %d of %d posts were mapped", l, n, len(posts))
		}
		if err := r.Kidnap(geom.P(6, 0.5, 0)); err != nil {
			t.Fatal(err)
		}
		r.Map(stand, 3)
		r.Grid.ClearTransients(0.9)
		if n := countMapped(r.Grid, posts); n != len(posts) {
			t.Errorf("%+v: %d of %d posts stayed", l, n, len(posts))
		}
	}
}

func TestPostsOfAKnownMapStayUnlessANearViewShowsThatTheyHaveGone(t *testing.T) {
	floor, posts := railing()
	for _, l := range lidars {
		for world, want := range map[*mapping.Map]int{floor: len(posts), testkit.Room(9, 4): 0} {
			r := rig.New(t, world, geom.P(6, 1.6, math.Pi), withLidar(l.beams, l.dropout))
			if err := r.Grid.Adopt(floor); err != nil {
				t.Fatal(err)
			}
			r.Map(stand, 2)
			if n := countMapped(r.Grid, posts); n < want {
				t.Errorf("%+v: only %d of %d posts stayed, seen from far away", l, n, want)
			}
			r.Map(ahead, 11)
			if n := countMapped(r.Grid, posts); n != want {
				t.Errorf("%+v: %d posts are on the map, want %d", l, n, want)
			}
		}
	}
}
