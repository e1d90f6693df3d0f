package mapio

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"io"
)

var errCutShort = errors.New("the file ends too soon")

// readPGM reads a Netpbm greymap, plain (P2) or binary (P5), of up to 16 bits.
func readPGM(r *bufio.Reader) (picture, error) {
	var magic [2]byte
	if _, err := io.ReadFull(r, magic[:]); err != nil {
		return picture{}, err
	}
	var header [3]int
	for i, field := range []string{"width", "height", "maximum grey"} {
		var err error
		header[i], err = readPlainNumber(r)
		if err != nil {
			return picture{}, fmt.Errorf("PGM header, %s: %w", field, err)
		}
	}
	width, height, white := header[0], header[1], header[2]
	if err := checkSize(width, height); err != nil {
		return picture{}, err
	}
	if white < 1 || white > 0xffff {
		return picture{}, fmt.Errorf("PGM header: the maximum grey must be from 1 to 65535, not %d", white)
	}
	readSample := readPlainNumber
	if magic[1] == '5' {
		readSample = readByte
		if white > 0xff {
			readSample = readTwoBytes
		}
	}
	shades := make([]uint8, white+1)
	for sample := range shades {
		shades[sample] = toByte(sample, white)
	}
	greys := make([]uint8, width*height)
	for i := range greys {
		sample, err := readSample(r)
		if err == nil && sample > white {
			err = fmt.Errorf("grey %d is over the header's maximum of %d", sample, white)
		}
		if err != nil {
			return picture{}, fmt.Errorf("row %d of %d, column %d: %w", i/width+1, height, i%width+1, err)
		}
		greys[i] = shades[sample]
	}
	return picture{width: width, height: height, greys: greys}, nil
}

func readByte(r *bufio.Reader) (int, error) {
	b, err := r.ReadByte()
	if err != nil && errors.Is(err, io.EOF) {
		err = errCutShort
	}
	return int(b), err
}

func readTwoBytes(r *bufio.Reader) (int, error) {
	high, err := readByte(r)
	if err != nil {
		return 0, err
	}
	low, err := readByte(r)
	return high<<8 | low, err
}

// readPlainNumber skips white space and comments, then reads a decimal number
// and the one separator after it.
func readPlainNumber(r *bufio.Reader) (int, error) {
	number, digits, inComment := 0, 0, false
	for {
		b, err := readByte(r)
		switch {
		case err != nil && digits > 0 && errors.Is(err, errCutShort):
			return number, nil
		case err != nil:
			return 0, err
		case b == '#' || inComment && b != '\n' && b != '\r':
			inComment = true
		case b == ' ' || '\t' <= b && b <= '\r':
			inComment = false
			if digits > 0 {
				return number, nil
			}
		case b < '0' || b > '9':
			return 0, fmt.Errorf("expected a whole number, not %q", rune(b))
		case number > maxCells:
			return 0, errors.New("the number is far too large")
		default:
			number, digits = 10*number+b-'0', digits+1
		}
	}
}

func writePGM(w io.Writer, img *image.Gray) error {
	if _, err := fmt.Fprintf(w, "P5\n%d %d\n255\n", img.Rect.Dx(), img.Rect.Dy()); err != nil {
		return err
	}
	_, err := w.Write(img.Pix)
	return err
}
