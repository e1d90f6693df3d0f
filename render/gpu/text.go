package gpu

import (
	"bytes"
	"math"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/text/v2"

	"gridrover/render/paint"
)

// typesetter writes texts. Ebitengine draws a text letter by letter, so one that
// stays from frame to frame is kept as an image, and drawn at one go.
type typesetter struct {
	// typefaces is keyed by boldness.
	typefaces map[bool]*text.GoTextFaceSource
	lines     map[textKey]*line
	frame     int
}

type textKey struct {
	text string
	font paint.Font
}

// line is a text that was in the frames from first to last.
type line struct {
	first, last int
	// image is the text in white, or nil until it has stayed for long enough.
	image *ebiten.Image
}

// cacheAfterFrames is how many frames a text must stay for to be worth an image.
const cacheAfterFrames = 8

func (t *typesetter) open() (err error) {
	t.typefaces, t.lines = map[bool]*text.GoTextFaceSource{}, map[textKey]*line{}
	for _, bold := range [...]bool{false, true} {
		t.typefaces[bold], err = text.NewGoTextFaceSource(bytes.NewReader(paint.Font{Bold: bold}.TTF()))
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *typesetter) write(target *ebiten.Image, cmd *command) {
	w := textKey{cmd.text, cmd.font}
	l := t.lines[w]
	if l == nil {
		l = &line{first: t.frame}
		t.lines[w] = l
	}
	l.last = t.frame
	// The margin leaves room for accents, and for letters that lean out.
	margin := math.Ceil(w.font.Size / 2)
	x, baseline := math.Round(cmd.at.Origin.X), math.Round(cmd.at.Origin.Y)
	rise := margin + w.font.Size
	if l.image == nil && l.last-l.first >= cacheAfterFrames {
		if width := int(w.font.Width(w.text) + 2*margin); width <= target.Bounds().Max.X {
			l.image = ebiten.NewImage(width, int(rise+margin))
			t.set(l.image, w, margin, rise, paint.RGB(0xffffff))
		}
	}
	if l.image == nil {
		t.set(target, w, x, baseline, cmd.colour)
		return
	}
	var options ebiten.DrawImageOptions
	options.GeoM.Translate(x-margin, baseline-rise)
	options.ColorScale.ScaleWithColor(cmd.colour)
	target.DrawImage(l.image, &options)
}

func (t *typesetter) face(f paint.Font) *text.GoTextFace {
	return &text.GoTextFace{Source: t.typefaces[f.Bold], Size: f.Size}
}

// set draws a text letter by letter.
func (t *typesetter) set(target *ebiten.Image, w textKey, x, baseline float64, c paint.Colour) {
	face := t.face(w.font)
	var options text.DrawOptions
	options.GeoM.Translate(x, baseline-math.Floor(face.Metrics().HAscent))
	options.ColorScale.ScaleWithColor(c)
	text.Draw(target, w.text, face, &options)
}

// endFrame forgets the texts that were not in the frame.
func (t *typesetter) endFrame() {
	for w, l := range t.lines {
		if l.last != t.frame {
			delete(t.lines, w)
			if l.image != nil {
				l.image.Deallocate()
			}
		}
	}
	t.frame++
}
