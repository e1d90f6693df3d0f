package paint

import (
	"strings"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Font is one of the Go fonts, at a size in points.
type Font struct {
	Size float64
	Bold bool
}

// TTF returns the font's TrueType file.
func (f Font) TTF() []byte {
	if f.Bold {
		return gobold.TTF
	}
	return goregular.TTF
}

// capHeight is the height of a capital letter of the Go fonts, as a share of the size.
const capHeight = 0.72

// typeface is a parsed font, with the widths of the commonest letters at hand.
type typeface struct {
	*sfnt.Font
	latin [256]float64
}

var regular, bold = lazyTypeface(goregular.TTF), lazyTypeface(gobold.TTF)

func lazyTypeface(ttf []byte) func() *typeface {
	return sync.OnceValue(func() *typeface {
		parsed, err := sfnt.Parse(ttf)
		if err != nil {
			panic(err) // The fonts are compiled in.
		}
		t := &typeface{Font: parsed}
		for r := range t.latin {
			t.latin[r] = t.lookUp(rune(r))
		}
		return t
	})
}

// lookUp returns the width of a letter at size 1. One that the font lacks has
// the width of the box that stands for it.
func (t *typeface) lookUp(r rune) float64 {
	const size = 256
	glyph, _ := t.GlyphIndex(nil, r)
	advance, _ := t.GlyphAdvance(nil, glyph, fixed.I(size), font.HintingNone)
	return float64(advance) / 64 / size
}

func (t *typeface) advance(r rune) float64 {
	if int(r) < len(t.latin) {
		return t.latin[r]
	}
	return t.lookUp(r)
}

func (f Font) typeface() *typeface {
	if f.Bold {
		return bold()
	}
	return regular()
}

// Width returns how wide s is written.
func (f Font) Width(s string) float64 {
	t, width := f.typeface(), 0.0
	for _, r := range s {
		width += t.advance(r)
	}
	return width * f.Size
}

// shorten returns s, cut short with an ellipsis if it is wider than room.
func (f Font) shorten(s string, room float64) string {
	if f.Width(s) <= room+0.01 {
		return s
	}
	t, width := f.typeface(), f.Width("…")
	for i, r := range s {
		width += t.advance(r) * f.Size
		if width > room {
			return strings.TrimRight(s[:i], " ") + "…"
		}
	}
	return s
}

// Wrap breaks s into lines no wider than room: at newlines, between words and,
// if a word is too long for a line, within it.
func (f Font) Wrap(s string, room float64) []string {
	var lines []string
	t := f.typeface()
	for rest := range strings.SplitSeq(s, "\n") {
		for f.Width(rest) > room {
			end, width := len(rest), 0.0
			for i, r := range rest {
				width += t.advance(r) * f.Size
				if width > room && i > 0 {
					end = i
					break
				}
			}
			if end == len(rest) {
				break
			}
			if space := strings.LastIndexByte(rest[:end+1], ' '); space > 0 {
				end = space
			}
			lines, rest = append(lines, rest[:end]), strings.TrimLeft(rest[end:], " ")
		}
		lines = append(lines, rest)
	}
	return lines
}

// Tail returns as much of the end of a text as fits in a width, after an ellipsis if that is not all.
func (f Font) Tail(s string, width float64) string {
	tail := []rune(s)
	for len(tail) > 2 && f.Width(string(tail)) > width {
		tail = append([]rune{'…'}, tail[2:]...)
	}
	return string(tail)
}
