package planpic

import (
	"image/color"
	"math"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/planning"
	"gridrover/planning/trip"
)

func TestEverythingIsDrawnWhereItIs(t *testing.T) {
	for _, turn := range []float64{0, 1} {
		m := testkit.Map(1, `
			?........
			.........
			.........
			.........
			........#`)
		m.Origin = geom.P(-40, 7, turn)
		router := trip.NewRouter(m, 1, new(planning.AStar))
		state := router.Watch()
		state.Add(planning.Step{Kind: planning.Opened, At: geom.V(6.5, 3.5)})
		planned, err := router.Trip(m.Centre(geom.C(1, 1)), []geom.Vec{m.Centre(geom.C(7, 1))})
		if err != nil {
			t.Fatal(err)
		}
		img := Picture{Map: m, Fits: router.Fits, Trip: planned, Search: state}.Image()
		grey := func(g uint8) color.NRGBA { return color.NRGBA{g, g, g, 255} }
		v, besideLabel := newView(m, 0), geom.V(markerRadius-4, 0)
		for _, c := range []struct {
			cell   geom.Cell
			offset geom.Vec
			want   color.NRGBA
		}{
			{cell: geom.C(8, 0), want: grey(wallGrey)},
			{cell: geom.C(0, 4), want: grey(unknownGrey)},
			{cell: geom.C(4, 4), want: grey(tightGrey)},
			{cell: geom.C(4, 3), want: grey(floorGrey)},
			{cell: geom.C(6, 3), want: searchColour},
			{cell: geom.C(4, 1), want: routeColour},
			{geom.C(1, 1), besideLabel, startColour},
			{geom.C(7, 1), besideLabel, stopColour},
		} {
			p := v.pixel(m.Centre(c.cell)).Add(c.offset)
			if got := color.NRGBA(img.RGBAAt(int(p.X), int(p.Y))); got != c.want {
				t.Errorf("turned by %g, cell %v is drawn %v, want %v", turn, c.cell, got, c.want)
			}
		}
		if step := v.pixel(geom.V(1, 1)).Sub(v.pixel(geom.V(0, 0))); step.X <= 0 || math.Abs(step.X+step.Y) > 1e-6 {
			t.Errorf("a step right and up moves %v in the picture", step)
		}
	}
}
