package mapio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"

	"golang.org/x/image/bmp"

	"gridrover/geom"
	"gridrover/mapping"
)

// The shades in which ROS tools save a map.
const (
	occupiedGrey = 0
	unknownGrey  = 205
	freeGrey     = 254
)

// picture is an image reduced to 8-bit greys, top row first.
type picture struct {
	width, height int
	greys         []uint8
	// seeThrough marks the pixels that are not fully opaque. It is nil if none is.
	seeThrough []bool
	lossy      bool
}

// toMap gives each opaque pixel the occupancy of its shade, and the others Unknown.
func (p picture) toMap(resolution float64, origin geom.Pose, rule func(grey uint8) mapping.Occupancy) *mapping.Map {
	var occupancies [256]mapping.Occupancy
	for grey := range occupancies {
		occupancies[grey] = rule(uint8(grey))
	}
	m := mapping.NewMap(p.width, p.height, resolution, origin)
	for y := range p.height {
		row, first := m.Cells[y*p.width:][:p.width], (p.height-1-y)*p.width
		for x := range row {
			row[x] = occupancies[p.greys[first+x]]
			if p.seeThrough != nil && p.seeThrough[first+x] {
				row[x] = mapping.Unknown
			}
		}
	}
	return m
}

// readPicture goes by an image's first bytes, since its name may mislead.
func readPicture(r *bufio.Reader) (picture, error) {
	// A short file gives fewer bytes, which the decoders then report.
	head, _ := r.Peek(r.Size())
	switch {
	case bytes.HasPrefix(head, []byte("P5")), bytes.HasPrefix(head, []byte("P2")):
		return readPGM(r)
	case bytes.HasPrefix(head, []byte("\x89PNG")):
		return decode(r, "PNG", png.DecodeConfig, png.Decode)
	case bytes.HasPrefix(head, []byte("BM")):
		return decode(r, "BMP", bmp.DecodeConfig, bmp.Decode)
	case bytes.HasPrefix(head, []byte("\xff\xd8")):
		p, err := decode(r, "JPEG", jpeg.DecodeConfig, jpeg.Decode)
		p.lossy = true
		return p, err
	case len(head) == 0:
		return picture{}, errors.New("the file is empty")
	}
	return picture{}, fmt.Errorf("not a PGM, PNG, JPEG or BMP image: it starts with %.8q", head)
}

// decode checks the size that an image claims before it reads the pixels.
func decode(r io.Reader, format string, header func(io.Reader) (image.Config, error), pixels func(io.Reader) (image.Image, error)) (picture, error) {
	const maxHeaderSize = 16 << 20
	var head bytes.Buffer
	config, err := header(io.TeeReader(io.LimitReader(r, maxHeaderSize), &head))
	if err != nil {
		return picture{}, fmt.Errorf("damaged or unsupported %s header: %w", format, err)
	}
	if err := checkSize(config.Width, config.Height); err != nil {
		return picture{}, err
	}
	img, err := pixels(io.MultiReader(&head, r))
	if err != nil {
		return picture{}, fmt.Errorf("damaged %s data: %w", format, err)
	}
	return flatten(img), nil
}

// flatten takes the Rec. 601 luma of an image whose corner is at (0, 0).
func flatten(img image.Image) picture {
	p := picture{width: img.Bounds().Dx(), height: img.Bounds().Dy()}
	if grey, ok := img.(*image.Gray); ok && grey.Stride == p.width {
		p.greys = grey.Pix[:p.width*p.height]
		return p
	}
	at := func(x, y int) color.RGBA64 { return color.RGBA64Model.Convert(img.At(x, y)).(color.RGBA64) }
	if direct, ok := img.(image.RGBA64Image); ok {
		at = direct.RGBA64At // which does not allocate
	}
	p.greys = make([]uint8, p.width*p.height)
	for i := range p.greys {
		c := at(i%p.width, i/p.width)
		p.greys[i] = toByte(299*int(c.R)+587*int(c.G)+114*int(c.B), 1000*0xffff)
		if c.A != 0xffff {
			if p.seeThrough == nil {
				p.seeThrough = make([]bool, len(p.greys))
			}
			p.seeThrough[i] = true
		}
	}
	return p
}

// toByte rescales a value from 0…white to the nearest in 0…255.
func toByte(value, white int) uint8 {
	return uint8((int64(value)*255 + int64(white)/2) / int64(white))
}
