package paint

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"gridrover/geom"
)

var black = RGB(0)

// covered returns how many pixels' worth of a canvas is painted.
func covered(s *Software) float64 {
	sum := 0.0
	for i := 3; i < len(s.pixels.Pix); i += 4 {
		sum += float64(s.pixels.Pix[i]) / 255
	}
	return sum
}

func TestShapesCoverTheirArea(t *testing.T) {
	white := NewBitmap(2, 1)
	white.SetRow(0, 0, []color.RGBA{{255, 255, 255, 255}, {255, 255, 255, 255}})
	line, everywhere := []geom.Vec{{X: 10, Y: 50}, {X: 35, Y: 50}, {X: 89, Y: 50}}, Box(0, 0, 100, 100)
	for _, c := range []struct {
		name string
		draw func(*Pen)
		want float64
	}{
		{"rectangle", func(p *Pen) { p.Rect(Box(10.5, 10, 40, 20), 0, black) }, 800},
		{"rounded", func(p *Pen) { p.Rect(Box(10, 10, 40, 40), 10, black) }, 1600 - 100*(4-math.Pi)},
		{"half off the canvas", func(p *Pen) { p.Rect(Box(-20, 90, 40, 20), 0, black) }, 200},
		{"clipped", func(p *Pen) { p.Clip(Box(50, 0, 50, 100)); p.Disc(geom.V(50, 50), 20, black) }, 200 * math.Pi},
		{"ring", func(p *Pen) { p.Ring(geom.V(50, 50), 30, 4, black) }, 240 * math.Pi},
		{"faded line, not doubled at its joint", func(p *Pen) { p.Stroke(line, 10, Fade(black, 0.5)) }, (790 + 25*math.Pi) / 2},
		{"dashes", func(p *Pen) { p.Dashes(line, 10, 20, 6, everywhere, black) }, 4 * (60 + 9*math.Pi)},
		{"fan", func(p *Pen) { p.Fan(geom.V(0, 0), []geom.Vec{{X: 40}, {X: 40, Y: 40}, {Y: 40}}, black) }, 1600},
		{"image", func(p *Pen) { p.Image(white, Placement{geom.V(50, 10), geom.V(0, 20), geom.V(-20, 0)}, 0.5) }, 400},
	} {
		canvas := NewSoftware(100, 100, Colour{})
		c.draw(&Pen{Canvas: canvas})
		if got := covered(canvas); math.Abs(got/c.want-1) > 0.02 {
			t.Errorf("%s covers %.1f pixels, want %.1f", c.name, got, c.want)
		}
	}
}

func TestTextIsCentredOnItsAnchor(t *testing.T) {
	canvas := NewSoftware(200, 100, Colour{})
	(&Pen{Canvas: canvas}).Write("HHH", geom.V(100, 50), Centre, Font{Size: 40}, black)
	var inked image.Rectangle
	for i := range 200 * 100 {
		if x, y := i%200, i/200; canvas.pixels.RGBAAt(x, y).A > 127 {
			inked = inked.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	if sum := inked.Min.Add(inked.Max); geom.V(float64(sum.X)/2, float64(sum.Y)/2).Dist(geom.V(100, 50)) > 1 {
		t.Errorf("the text covers %v", inked)
	}
}

func TestWrappedAndShortenedTextFits(t *testing.T) {
	font := Font{Size: 15}
	rapid.Check(t, func(t *rapid.T) {
		text, room := rapid.StringMatching(`[aW°→ \n]{0,60}`).Draw(t, "text"), rapid.Float64Range(20, 300).Draw(t, "room")
		lines := font.Wrap(text, room)
		for _, line := range append(slices.Clone(lines), font.shorten(text, room)) {
			if font.Width(line) > room+0.01 {
				t.Fatalf("%q is wider than %g", line, room)
			}
		}
		letters := func(s string) string { return strings.Join(strings.Fields(s), "") }
		if letters(strings.Join(lines, "")) != letters(text) {
			t.Fatalf("%q was wrapped as %q", text, lines)
		}
	})
	if got := font.Wrap("one two three", font.Width("one two th")); !slices.Equal(got, []string{"one two", "three"}) {
		t.Errorf("wrapped as %q", got)
	}
}

func TestBitmapReportsOnlyRealChanges(t *testing.T) {
	b, red := NewBitmap(8, 8), []color.RGBA{{R: 255, A: 255}, {R: 255, A: 255}}
	b.SetRow(1, 2, red)
	b.SetRow(4, 5, red)
	if got := b.TakeChanges(); got != image.Rect(1, 2, 6, 6) {
		t.Errorf("changes are %v", got)
	}
	b.SetRow(1, 2, red)
	if got := b.TakeChanges(); !got.Empty() {
		t.Errorf("writing the same again changed %v", got)
	}
}

func TestRoundLength(t *testing.T) {
	for limit, want := range map[float64]float64{0.07: 0.05, 1: 1, 1.9: 1, 4.9: 2, 9.9: 5, 230: 200} {
		if got := roundLength(limit); math.Abs(got-want) > 1e-12 {
			t.Errorf("roundLength(%g) = %g, want %g", limit, got, want)
		}
	}
}
