package render

import (
	"cmp"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"

	"gridrover/engine"
	"gridrover/geom"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// Sizes in a picture, in pixels.
const (
	pictureMargin = 20
	viewWidth     = 780
	minViewHeight = 240
	maxViewHeight = 1100
	titleHeight   = 52
	headingHeight = 38
	legendHeight  = 32
)

// WritePNG writes a picture of a snapshot: the truth, if there is one, beside the
// belief, with the robot's trails, titles, a legend and scale bars.
func WritePNG(w io.Writer, s *engine.Snapshot) error {
	return png.Encode(w, picture(s))
}

// pictureViews lays out the views of a picture.
func pictureViews(s *engine.Snapshot) []View {
	extent := Extent(s)
	shape := extent.Size().Y / max(extent.Size().X, 1e-3)
	size := geom.V(viewWidth, math.Round(geom.Clamp(viewWidth*shape, minViewHeight, maxViewHeight)))
	subjects := []Subject{Truth, Belief}
	if s.Truth == nil {
		subjects, size = subjects[1:], size.Scale(2)
	}
	var views []View
	for i, subject := range subjects {
		area := paint.Box(pictureMargin+float64(i)*(size.X+pictureMargin), titleHeight+headingHeight, size.X, size.Y)
		views = append(views, View{Fit(extent, size), subject, area})
	}
	return views
}

// pictureScene chooses the layers of a picture. That is of the whole run, so it adds the
// odometry's trail, and leaves out what lasts a tick and what does not occur in this run.
func pictureScene(s *engine.Snapshot) Scene {
	flipped := map[string]bool{"Odometry trail": true}
	for _, l := range Layers {
		if l.transient || !l.OccursIn(s) {
			flipped[l.Name] = !l.Off
		}
	}
	return Scene{Snapshot: s, Theme: Light, Flipped: flipped}
}

func picture(s *engine.Snapshot) *image.RGBA {
	scene := pictureScene(s)
	views := pictureViews(s)
	corner := views[len(views)-1].Area.Max
	keys := legend(&scene, corner.X)
	page := paint.Box(0, 0, corner.X+pictureMargin, corner.Y+keys[len(keys)-1].at.Y+(legendHeight+pictureMargin)/2)
	canvas := paint.NewSoftware(int(page.Max.X), int(page.Max.Y), Light.Paper)
	pen := &paint.Pen{Canvas: canvas}

	title := paint.Box(pictureMargin+12, 8, corner.X-pictureMargin-24, titleHeight-8)
	figures, font := pictureFigures(s), paint.Font{Size: 17}
	pen.Label(figures, paint.CutRight(&title, font.Width(figures)+24), paint.Right, font, Light.Faint)
	pen.Label(cmp.Or(s.Scenario.Title, s.Scenario.Name), title, paint.Left, paint.Font{Size: 24, Bold: true}, Light.Ink)

	for _, key := range keys {
		at := key.at.Add(geom.V(0, corner.Y))
		key.layer.Sample(pen, at, Light)
		pen.Write(key.layer.Name, at.Add(geom.V(18, 0)), paint.Left, legendFont, Light.Ink)
	}

	var painter Painter
	for _, v := range views {
		canvas.Clip(page)
		v.Heading(pen, paint.Box(v.Area.Min.X, titleHeight, v.Area.Size().X, headingHeight), Light)
		painter.Draw(canvas, v, scene)
	}
	return canvas.Pixels()
}

var legendFont = paint.Font{Size: 15}

// legendKey is a layer's place in the legend, from its top left corner.
type legendKey struct {
	layer *Layer
	at    geom.Vec
}

// legend lays out the layers that a scene shows, in rows of at most a width.
func legend(scene *Scene, width float64) []legendKey {
	var keys []legendKey
	first := geom.V(pictureMargin+24, (legendHeight+pictureMargin)/2)
	at := first
	for i := range Layers {
		if l := &Layers[i]; scene.Shows(l) && l.Applies(scene.Snapshot) {
			if at.X+18+legendFont.Width(l.Name) > width {
				at = geom.V(first.X, at.Y+legendHeight)
			}
			keys = append(keys, legendKey{l, at})
			at.X += legendFont.Width(l.Name) + 50
		}
	}
	return keys
}

func pictureFigures(s *engine.Snapshot) string {
	figures := fmt.Sprintf("%.1f s", s.Time)
	if s.Truth != nil {
		figures += fmt.Sprintf("  ·  %.1f m driven  ·  %s mapped", s.Tally.Distance, Percent(s.Coverage))
	}
	if len(s.Belief.Customers) > 0 {
		figures += "  ·  " + Deliveries(s)
	}
	return figures
}

// Percent writes a share in whole per cent, rounded down, so that 100 means all.
func Percent(share float64) string { return fmt.Sprintf("%d %%", int(100*share+1e-9)) }

// Delivered returns how many customers are served. With a truth, those wrongly served do not count.
func Delivered(s *engine.Snapshot) int {
	served, _ := countServed(s)
	return served
}

// Deliveries says how the deliveries stand, such as "1 of 3 delivered, 1 wrongly served".
func Deliveries(s *engine.Snapshot) string {
	served, wrongly := countServed(s)
	text := fmt.Sprintf("%d of %d delivered", served, len(s.Belief.Customers))
	if wrongly > 0 {
		text += fmt.Sprintf(", %d wrongly served", wrongly)
	}
	return text
}

func countServed(s *engine.Snapshot) (served, wrongly int) {
	for _, c := range s.Belief.Customers {
		if _, wrong := s.FalseDeliveries.Of(c); wrong {
			wrongly++
		} else if c.Status == pilot.Delivered {
			served++
		}
	}
	return served, wrongly
}
