package cli

import (
	"fmt"
	"io"
	"time"

	"github.com/schollz/progressbar/v3"
)

// batchProgress reports on a batch as it goes: its warnings always, and a bar on a terminal.
type batchProgress struct {
	w   io.Writer
	bar *progressbar.ProgressBar
	// before is how many runs an earlier batch had made when this one began.
	before int
	began  time.Time
}

func (p *batchProgress) update(done, total int) {
	if p.bar == nil {
		if done > 0 {
			fmt.Fprintf(p.w, "resuming: %d of %d runs are already made\n", done, total)
		}
		// Runs end seldom, so this bar draws every change.
		p.bar = newBar(p.w, int64(max(total, 1)), progressbar.OptionThrottle(0))
		p.before, p.began = done, time.Now()
	}
	text := fmt.Sprintf("%d/%d runs", done, total)
	if done > p.before {
		left := time.Since(p.began) / time.Duration(done-p.before) * time.Duration(total-done)
		text += fmt.Sprintf(", about %v left", left.Round(time.Second))
	}
	p.bar.Describe(text)
	_ = p.bar.Set(done)
}

func (p *batchProgress) warn(text string) {
	p.clear()
	fmt.Fprintln(p.w, "warning:", text)
}

func (p *batchProgress) clear() {
	if p.bar != nil && isTerminal(p.w) {
		_ = p.bar.Clear()
	}
}
