// Package export makes a picture, or an animated GIF, of a stretch of a run. It needs no display.
package export

import (
	"context"
	"errors"
	"fmt"
	"image/png"
	"io"
	"iter"
	"math"
	"path/filepath"
	"strings"

	"gridrover/engine"
	"gridrover/internal/atomicfile"
	"gridrover/render"
	"gridrover/robot"
)

// maxFrames bounds an animation.
const maxFrames = 1500

// Clip says what to export, and how it should look.
type Clip struct {
	// Path ends in .gif for an animation, or in .png for a picture of the moment To.
	Path string
	// From and To are in seconds of robot time, of which Speed pass in a second of the animation.
	From, To, Speed float64
	// Rate is the maximum number of frames a second. There is never more than one to a tick.
	Rate float64
	// Width is in pixels. The height follows from the world's shape.
	Width int
	// Subjects has one for each view.
	Subjects []render.Subject
	Theme    *render.Theme
	// Flipped is as in a [render.Scene]. If it is nil, the scenario's captions choose the layers.
	Flipped map[string]bool
}

// Animated reports whether the clip is a GIF.
func (c Clip) Animated() bool { return strings.EqualFold(filepath.Ext(c.Path), ".gif") }

// Check returns what is wrong with the clip, but for its length.
func (c Clip) Check() error {
	const latest = 1e7 // seconds
	switch {
	case !c.Animated() && !strings.EqualFold(filepath.Ext(c.Path), ".png"):
		return fmt.Errorf("cannot write %s: the name must end in .png or .gif", c.Path)
	case !(0 <= c.From && c.From <= c.To && c.To <= latest):
		return fmt.Errorf("the stretch must run forwards from 0 s or later, not from %g to %g s", c.From, c.To)
	case !(0.1 <= c.Speed && c.Speed <= 1000):
		return fmt.Errorf("the speed must be from 0.1 to 1000, not %g", c.Speed)
	case !(1 <= c.Rate && c.Rate <= 50):
		return fmt.Errorf("the frames a second must be from 1 to 50, not %g", c.Rate)
	case c.Width < 480 || c.Width > 4096:
		return fmt.Errorf("the width must be from 480 to 4096 pixels, not %d", c.Width)
	}
	return nil
}

// stride returns the ticks from one frame to the next.
func (c Clip) stride() int { return int(math.Ceil(c.Speed/c.Rate/robot.Tick - 1e-9)) }

// Ticks returns the tick of each frame, in order, or what is wrong with the clip.
func (c Clip) Ticks() (ticks []int, err error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	first, last := int(math.Round(c.From/robot.Tick)), int(math.Round(c.To/robot.Tick))
	for tick := first; c.Animated() && tick < last; tick += c.stride() {
		ticks = append(ticks, tick)
		if len(ticks) == maxFrames {
			return nil, fmt.Errorf("that would be over %d frames: choose a shorter stretch or a higher speed", maxFrames)
		}
	}
	return append(ticks, last), nil
}

// Write draws the snapshots of the clip's Ticks, and replaces its file. If it fails,
// or ctx ends, any earlier file is untouched.
func (c Clip) Write(ctx context.Context, frames iter.Seq[*engine.Snapshot]) error {
	return atomicfile.Write(c.Path, func(w io.Writer) error {
		var p *page
		animated := newAnimation(c.Theme)
		for s := range frames {
			if p == nil {
				p = newPage(c, s)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			if !c.Animated() {
				return png.Encode(w, p.draw(s))
			}
			animated.add(p.draw(s), float64(c.stride())*robot.Tick/c.Speed)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if p == nil {
			return errors.New("there is nothing to show in that stretch")
		}
		return animated.write(w)
	})
}
