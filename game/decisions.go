package game

import (
	"fmt"
	"slices"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

const (
	// logTab is the label of the tab that holds the log.
	logTab = "Log"
	// logPage is how many entries of the log are listed at a time.
	logPage = 200
)

// decisionLog lists the marks: the events of the run, such as a new goal or a contact.
type decisionLog struct {
	*env
	timeline *timeline
	// only is the one kind to list, or empty for all.
	only pilot.Kind
	// more counts the pages that were asked for after the first.
	more int
	// followed is the tick that the list was last scrolled to.
	followed int
	// wrapped holds the lines of the texts that were listed lately.
	wrapped map[string][]string
}

func (l *decisionLog) lines(text string, width float64) []string {
	const maxPerEntry = 4 // The texts that are kept, for each one that is listed.
	if l.wrapped == nil || len(l.wrapped) > maxPerEntry*logPage*(l.more+1) {
		l.wrapped = map[string][]string{}
	}
	if l.wrapped[text] == nil {
		l.wrapped[text] = ui.Small.Wrap(text, width)
	}
	return l.wrapped[text]
}

// pauseSwitches has a switch for each kind of mark that the run can pause on, two to a row.
type pauseSwitches struct {
	*env
	pauseOn []pilot.Kind
}

func (p *pauseSwitches) show(column *geom.Rect) {
	const gutter = 14
	u := &p.ui
	var row geom.Rect
	for i := range markStyles {
		style := &markStyles[i]
		if style.pauseTip == "" {
			continue
		}
		if row.Size().X <= 0 {
			row = paint.CutTop(column, rowHeight+2)
		}
		r := paint.CutLeft(&row, (column.Size().X-gutter)/2)
		row.Min.X += gutter
		if at := slices.Index(p.pauseOn, style.kind); u.Switch("pause on "+style.name, r, 20, style.name, at >= 0) {
			if at >= 0 {
				p.pauseOn = slices.Delete(p.pauseOn, at, at+1)
			} else {
				p.pauseOn = append(p.pauseOn, style.kind)
			}
			p.runner.PauseOn(p.pauseOn...)
		}
		style.draw(u, geom.V(r.Min.X+markWidth/2, r.Centre().Y))
		u.Tip(r, style.pauseTip, "")
	}
}

// show lists the marks, the newest first. In the past, it keeps in sight the latest one up to the viewed tick.
func (l *decisionLog) show(column *geom.Rect) {
	u, h := &l.ui, l.scene.History
	names, chosen := []string{"All kinds"}, 0
	for i, style := range markStyles {
		names = append(names, style.name)
		if style.kind == l.only {
			chosen = i + 1
		}
	}
	u.Menu("kinds", paint.Inset(paint.CutTop(column, 32), 0, 2), ui.Face{Label: names[chosen], Tip: "List only one kind"}, names, chosen, func(i int) {
		l.only, l.more = "", 0
		if i > 0 {
			l.only = markStyles[i-1].kind
		}
	})
	column.Min.Y += 4
	listed, latest := 0, -1
	for i, m := range slices.Backward(h.Marks) {
		if m.Tick < h.First || l.only != "" && m.Kind != l.only {
			continue
		}
		listed++
		if listed > logPage*(l.more+1) {
			if u.Button("earlier", paint.Inset(paint.CutTop(column, 34), 0, 3), ui.Face{Label: "Show earlier"}) {
				l.more++
			}
			return
		}
		if latest < 0 && m.Tick <= l.scene.Tick {
			latest = m.Tick
		}
		r := l.showEntry(column, i, m, m.Tick == latest && (l.inPast() || l.isPaused()))
		if m.Tick == latest && l.inPast() && l.followed != latest {
			l.followed = latest
			u.Reveal(scrollID(logTab), r)
		}
	}
	if listed == 0 {
		u.Paragraph(column, "Nothing yet. Each entry will say what happened, and a click on it will go to that moment.")
	}
}

func (l *decisionLog) showEntry(column *geom.Rect, index int, m engine.Mark, current bool) (row geom.Rect) {
	const line, pad, indent = 18, 4, 20
	u, style := &l.ui, &markStyles[rankOf(m.Kind)]
	lines := l.lines(m.Text, column.Size().X-indent)
	row = paint.CutTop(column, line*float64(len(lines)+1)+2*pad)
	if !u.Visible(row) {
		return row
	}
	if u.BlankRow(fmt.Sprint("decision ", index), paint.Inset(row, -6, 0), current) {
		l.timeline.seek(m.Tick)
	}
	ink := u.Theme.Ink
	if m.Tick > l.scene.Tick { // It is still to come.
		ink = u.Theme.Faint
	}
	r := paint.Inset(row, 0, pad)
	style.draw(u, geom.V(r.Min.X+markWidth/2, r.Min.Y+line/2))
	r.Min.X += indent
	heading := paint.CutTop(&r, line)
	u.Label(style.name, heading, paint.Left, paint.Font{Size: ui.Small.Size, Bold: true}, ink)
	u.Label(moment(m.Tick), heading, paint.Right, ui.Small, u.Theme.Faint)
	writeLines(u, &r, lines, line, ui.Small, ink)
	return row
}
