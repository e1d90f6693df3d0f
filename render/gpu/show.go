package gpu

import (
	"fmt"
	"image"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"

	"gridrover/render/paint"
)

// device holds what a canvas keeps on the graphics card.
type device struct {
	shader     *ebiten.Shader
	typesetter typesetter
	textures   map[*paint.Bitmap]*ebiten.Image
	staging    []byte
	screen     *ebiten.Image
}

// Show ends the frame and draws it. If the screen already shows the very same
// frame it is left alone, so it must not be cleared between frames.
func (c *Canvas) Show(screen *ebiten.Image) error {
	c.endBatch()
	d := &c.device
	if d.shader == nil {
		if err := d.open(); err != nil {
			return fmt.Errorf("cannot prepare to draw: %w", err)
		}
	}
	if changed := d.upload(c.commands); !changed && screen == d.screen && c.equal(&c.shown) {
		return nil
	}
	target, clip := screen, screen.Bounds()
	for i := range c.commands {
		cmd := &c.commands[i]
		if cmd.clip != clip {
			target, clip = screen.SubImage(cmd.clip).(*ebiten.Image), cmd.clip
		}
		switch {
		case cmd.text != "":
			d.typesetter.write(target, cmd)
		case cmd.bitmap != nil:
			d.place(target, cmd)
		default:
			target.DrawTrianglesShader32(c.vertices[cmd.firstVertex:cmd.endVertex], c.indices[cmd.firstIndex:cmd.endIndex], d.shader, nil)
		}
	}
	d.typesetter.endFrame()
	d.screen = screen
	c.shown.commands = append(c.shown.commands[:0], c.commands...)
	c.shown.vertices = append(c.shown.vertices[:0], c.vertices...)
	c.shown.indices = append(c.shown.indices[:0], c.indices...)
	return nil
}

func (d *device) open() (err error) {
	if err := d.typesetter.open(); err != nil {
		return err
	}
	d.textures = map[*paint.Bitmap]*ebiten.Image{}
	d.shader, err = ebiten.NewShader([]byte(shapeShader))
	return err
}

// upload brings the textures of a frame's bitmaps up to date, and frees all
// others. It reports whether it wrote to any.
func (d *device) upload(commands []command) (wrote bool) {
	for bitmap, texture := range d.textures {
		if !slices.ContainsFunc(commands, func(c command) bool { return c.bitmap == bitmap }) {
			texture.Deallocate()
			delete(d.textures, bitmap)
		}
	}
	for i := range commands {
		bitmap := commands[i].bitmap
		if bitmap == nil {
			continue
		}
		pixels, changed := bitmap.Pixels(), bitmap.TakeChanges()
		if d.textures[bitmap] == nil {
			d.textures[bitmap], changed = ebiten.NewImageWithOptions(pixels.Rect, &ebiten.NewImageOptions{Unmanaged: true}), pixels.Rect
		}
		if !changed.Empty() {
			d.textures[bitmap].SubImage(changed).(*ebiten.Image).WritePixels(d.pack(pixels, changed))
			wrote = true
		}
	}
	return wrote
}

// pack returns the bytes of a part of an image, with no gaps between its rows.
func (d *device) pack(pixels *image.RGBA, part image.Rectangle) []byte {
	if part == pixels.Rect {
		return pixels.Pix
	}
	d.staging = d.staging[:0]
	for y := part.Min.Y; y < part.Max.Y; y++ {
		d.staging = append(d.staging, pixels.Pix[pixels.PixOffset(part.Min.X, y):][:4*part.Dx()]...)
	}
	return d.staging
}

func (d *device) place(target *ebiten.Image, cmd *command) {
	// Large pixels stay crisp. Small ones are averaged, so that no thin wall is lost.
	at, options := cmd.at, ebiten.DrawImageOptions{Filter: ebiten.FilterLinear}
	if at.Across.Len() > 1 {
		options.Filter = ebiten.FilterPixelated
	}
	for row, elements := range [2][3]float64{{at.Across.X, at.Down.X, at.Origin.X}, {at.Across.Y, at.Down.Y, at.Origin.Y}} {
		for column, element := range elements {
			options.GeoM.SetElement(row, column, element)
		}
	}
	options.ColorScale.ScaleAlpha(float32(cmd.opacity))
	target.DrawImage(d.textures[cmd.bitmap], &options)
}
