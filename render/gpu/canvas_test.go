package gpu

import (
	"math"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/text/v2"

	"gridrover/geom"
	"gridrover/render/paint"
)

// opacityAt does for one pixel what a graphics card does with shapeShader.
func opacityAt(c *Canvas, pixel geom.Vec) float64 {
	place := func(v ebiten.Vertex) geom.Vec { return geom.V(float64(v.DstX), float64(v.DstY)) }
	transparency := 1.0
	for _, cmd := range c.commands {
		for i := cmd.firstIndex; i < cmd.endIndex; i += 3 {
			corner := func(k int) ebiten.Vertex { return c.vertices[cmd.firstVertex+int(c.indices[i+k%3])] }
			area := place(corner(1)).Sub(place(corner(0))).Cross(place(corner(2)).Sub(place(corner(0))))
			var shape [4]float64
			inside := area != 0
			for k := range 3 {
				weight := place(corner(k+1)).Sub(pixel).Cross(place(corner(k+2)).Sub(pixel)) / area
				inside = inside && weight > 0
				for j, value := range [...]float32{corner(k).Custom0, corner(k).Custom1, corner(k).Custom2, corner(k).Custom3} {
					shape[j] += weight * float64(value)
				}
			}
			if inside {
				transparency *= 1 - float64(corner(0).ColorA)*geom.Clamp(shape[2]-math.Hypot(max(math.Abs(shape[0])-shape[3], 0), shape[1]), 0, 1)
			}
		}
	}
	return 1 - transparency
}

func TestTrianglesLookLikeTheSoftwareCanvas(t *testing.T) {
	draw := func(c paint.Canvas, k float64) {
		pen, ink := paint.Pen{Canvas: c}, paint.RGB(0)
		pen.Rect(paint.Box(2*k, 2*k, 12*k, 8*k), 3*k, ink)
		pen.Disc(geom.V(24, 7).Scale(k), 4*k, paint.Fade(ink, 0.5))
		pen.Clip(paint.Box(0, 0, 32*k, 32*k)) // A second batch.
		pen.Line(geom.V(4, 15).Scale(k), geom.V(27, 19).Scale(k), 3*k, ink)
		pen.Polygon([]geom.Vec{geom.V(4, 22).Scale(k), geom.V(4, 30).Scale(k), geom.V(16, 30).Scale(k), geom.V(13, 23).Scale(k)}, ink)
		pen.Fan(geom.V(20, 23).Scale(k), []geom.Vec{geom.V(30, 23).Scale(k), geom.V(30, 30).Scale(k), geom.V(20, 30).Scale(k)}, ink)
	}
	var canvas Canvas
	canvas.Begin(geom.V(32, 32), 2)
	draw(&canvas, 1)
	canvas.endBatch()
	software := paint.NewSoftware(64, 64, paint.Colour{})
	draw(software, 2)
	for i := range 64 * 64 {
		x, y := i%64, i/64
		// Just off the middle of the pixel, so as not to fall on an edge between triangles.
		got, want := opacityAt(&canvas, geom.V(float64(x)+0.5013, float64(y)+0.5007)), float64(software.Pixels().RGBAAt(x, y).A)/255
		if math.Abs(got-want) > 0.25 {
			t.Fatalf("pixel %d,%d has opacity %.2f, want %.2f", x, y, got, want)
		}
	}
}

func TestTextEndsWhereItWasAlignedAtAnyScale(t *testing.T) {
	const s = "Click the floor to add a customer: 12.5 m, 8×"
	var d device
	if err := d.open(); err != nil {
		t.Fatal(err)
	}
	for _, scale := range []float64{1, 1.25, 1.5, 2} {
		var c Canvas
		c.Begin(geom.V(400, 100), scale)
		c.Text(s, geom.V(390, 50), paint.Right, paint.Font{Size: 15}, paint.RGB(0))
		cmd := c.commands[0]
		if end := cmd.at.Origin.X + text.AdvanceAt(s, len(s), d.typesetter.face(cmd.font)); math.Abs(end-390*scale) > 1 {
			t.Errorf("at scale %g the text ends at %.1f, want %g", scale, end, 390*scale)
		}
	}
}

func TestShapesShareABatchAndHiddenOnesAreDropped(t *testing.T) {
	var c Canvas
	c.Begin(geom.V(100, 100), 1)
	c.Dots([]geom.Vec{{X: 5, Y: 5}, {X: 500, Y: 5}, {X: 9, Y: 9}}, 2, paint.RGB(0))
	c.Lines([]geom.Segment{{A: geom.V(-50, 50), B: geom.V(150, 50)}, {A: geom.V(-50, 0), B: geom.V(-40, 0)}}, 2, paint.RGB(0xff))
	c.Text("out of sight", geom.V(0, 300), paint.Left, paint.Font{Size: 14}, paint.RGB(0))
	c.endBatch()
	if len(c.commands) != 1 || len(c.vertices) != 3*4 {
		t.Errorf("%d commands with %d vertices, want one with three quads", len(c.commands), len(c.vertices))
	}
}
