package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"gridrover/engine"
	"gridrover/robot/pilot"
)

// newBar returns a progress bar that shows itself only if w is a terminal.
func newBar(w io.Writer, total int64, more ...progressbar.Option) *progressbar.ProgressBar {
	usual := []progressbar.Option{
		progressbar.OptionSetWriter(w), progressbar.OptionSetVisibility(isTerminal(w)), progressbar.OptionThrottle(50 * time.Millisecond),
		progressbar.OptionSetWidth(24), progressbar.OptionSetPredictTime(false), progressbar.OptionClearOnFinish(),
	}
	return progressbar.NewOptions64(total, append(usual, more...)...)
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// missionProgress reports on a run as it goes: its notices always, and a bar on a terminal.
type missionProgress struct {
	w       io.Writer
	engine  *engine.Engine
	bar     *progressbar.ProgressBar
	visible bool
	drawn   time.Time
	told    int
}

const (
	barSteps     = 1000
	redrawPeriod = 100 * time.Millisecond
	// The shares of the bar that stand for mapping and for deliveries.
	mappingShare, deliveryShare = 0.7, 0.3
)

func newMissionProgress(w io.Writer, e *engine.Engine) *missionProgress {
	return &missionProgress{w: w, engine: e, bar: newBar(w, barSteps), visible: isTerminal(w)}
}

func (p *missionProgress) update() {
	for _, notice := range p.engine.Notices() {
		if notice.Number > p.told {
			_ = p.bar.Clear()
			fmt.Fprintf(p.w, "warning: at %.1f s: %s\n", notice.Time, notice.Text)
			p.told = notice.Number
		}
	}
	if !p.visible || time.Since(p.drawn) < redrawPeriod {
		return
	}
	p.drawn = time.Now()
	s := p.engine.Snapshot()
	done, served := s.Coverage, 0
	for _, c := range s.Belief.Customers {
		if c.Status != pilot.Pending {
			served++
		}
	}
	text := fmt.Sprintf("%4.0f s  %3.0f %% mapped", s.Time, 100*s.Coverage)
	if s.Truth == nil {
		text = fmt.Sprintf("%4.0f s  %s", s.Time, s.Belief.Phase)
	}
	if n := len(s.Belief.Customers); n > 0 && s.Scenario.Mission.VisitsCustomers() {
		done = mappingShare*s.Coverage + deliveryShare*float64(served)/float64(n)
		text += fmt.Sprintf("  %d/%d served", served, n)
	}
	p.bar.Describe(text)
	_ = p.bar.Set(min(int(done*barSteps), barSteps-1))
}

func (p *missionProgress) close() { _ = p.bar.Finish() }
