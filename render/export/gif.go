package export

import (
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"
	"slices"

	"gridrover/render"
	"gridrover/render/paint"
)

// animation gathers frames for a GIF. Each holds only the pixels that differ from
// the frame before, and none is dithered, which keeps the file small.
type animation struct {
	gif.GIF
	palette color.Palette
	nearest map[color.RGBA]uint8
	shown   *image.Paletted
	// elapsed is the length so far in seconds, and written the hundredths of a second in the delays.
	elapsed float64
	written int
}

// unchanged is the index of the colour that lets the frame before show through.
const unchanged = 0

// newAnimation makes a palette of a theme's colours, and of the blends that their edges make.
func newAnimation(t *render.Theme) *animation {
	palette := color.Palette{unchanged: color.NRGBA{}}
	blend := func(from, to paint.Colour, steps int) {
		for i := range steps + 1 {
			if c := paint.Mix(from, to, float64(i)/float64(steps)); !slices.Contains(palette, color.Color(c)) {
				palette = append(palette, c)
			}
		}
	}
	blend(t.Paper, t.Ink, 8)
	blend(t.Paper, t.Faint, 1)
	blend(t.Floor, t.Wall, 8)
	blend(t.Floor, t.Unknown, 3)
	for _, hue := range t.Hues {
		blend(t.Floor, hue, 7)
		blend(t.Unknown, hue, 4)
		blend(t.Wall, hue, 2)
		blend(paint.RGB(0), hue, 3)
	}
	return &animation{palette: palette, nearest: map[color.RGBA]uint8{}}
}

// add appends a frame that lasts some seconds.
func (a *animation) add(picture *image.RGBA, seconds float64) {
	if a.shown == nil {
		a.shown = image.NewPaletted(picture.Rect, a.palette)
	}
	frame, changed := image.NewPaletted(picture.Rect, a.palette), image.Rectangle{}
	var last color.RGBA
	var index uint8
	for i := range frame.Pix {
		if c := (color.RGBA{picture.Pix[4*i], picture.Pix[4*i+1], picture.Pix[4*i+2], 255}); c != last {
			last, index = c, a.index(c)
		}
		if index != a.shown.Pix[i] {
			frame.Pix[i], a.shown.Pix[i] = index, index
			x, y := i%frame.Stride, i/frame.Stride
			changed = changed.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	a.elapsed += seconds
	delay := int(math.Round(100*a.elapsed)) - a.written
	a.written += delay
	if changed.Empty() {
		changed = image.Rect(0, 0, 1, 1)
	}
	part := image.NewPaletted(changed, a.palette)
	for y := changed.Min.Y; y < changed.Max.Y; y++ {
		copy(part.Pix[part.PixOffset(changed.Min.X, y):][:part.Stride], frame.Pix[frame.PixOffset(changed.Min.X, y):])
	}
	a.Image, a.Delay, a.Disposal = append(a.Image, part), append(a.Delay, delay), append(a.Disposal, gif.DisposalNone)
}

func (a *animation) index(c color.RGBA) uint8 {
	index, known := a.nearest[c]
	if !known {
		index = uint8(1 + a.palette[1:].Index(c))
		a.nearest[c] = index
	}
	return index
}

// write ends the animation with a rest on its last frame, before it loops.
func (a *animation) write(w io.Writer) error {
	const rest = 150 // hundredths of a second
	a.Delay[len(a.Delay)-1] += rest
	a.Config = image.Config{ColorModel: a.palette, Width: a.shown.Rect.Dx(), Height: a.shown.Rect.Dy()}
	return gif.EncodeAll(w, &a.GIF)
}
