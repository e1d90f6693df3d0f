package game

import (
	"fmt"
	"math"
	"time"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/engine/stepper"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// stepping lets the user go through an algorithm step by step, in place of the views.
type stepping struct {
	*env
	// player is nil unless an algorithm has been chosen.
	player *stepPlayer
}

// stepPlayer is the place that has been reached in one algorithm's steps.
type stepPlayer struct {
	algorithm *stepper.Algorithm
	// walkthrough is nil until result has brought it from the runner's goroutine.
	walkthrough *stepper.Walkthrough
	result      chan explanation
	// Stepping ends if the run leaves the walkthrough's tick, or its scenario. lastTick is that of the last frame.
	tick, lastTick int
	scenario       *scenario.Scenario

	index int
	step  stepper.Step
	// playing is set while the steps advance automatically, from startIndex at startTime.
	playing    bool
	startIndex int
	startTime  time.Duration

	camera   camera
	painters [2]render.PanePainter
	// lastPointer is where the pointer was in the last frame.
	lastPointer geom.Vec
}

// explanation is what Algorithm.Explain returned, with the tick that it was called at.
type explanation struct {
	walkthrough *stepper.Walkthrough
	tick        int
	err         error
}

// isOpen reports whether an algorithm has been chosen, and isShown whether its steps have arrived too.
func (s *stepping) isOpen() bool  { return s.player != nil }
func (s *stepping) isShown() bool { return s.isOpen() && s.player.walkthrough != nil }
func (s *stepping) close()        { s.player = nil }

// move goes forwards or back by some steps.
func (s *stepping) move(steps int) { s.player.goTo(s.player.index + steps) }

// open pauses, and asks for an algorithm's steps.
func (s *stepping) open(algorithm *stepper.Algorithm) {
	result := make(chan explanation, 1)
	s.player = &stepPlayer{algorithm: algorithm, result: result, scenario: s.scene.Scenario}
	s.pause()
	s.runner.Revisit(func(t *engine.Timeline) {
		walkthrough, err := algorithm.Explain(t)
		if err != nil {
			result <- explanation{err: err}
			return
		}
		result <- explanation{walkthrough: walkthrough, tick: t.Viewed().Tick()}
	})
}

// update takes in the steps once they arrive, and closes them if the run has moved on.
func (s *stepping) update() {
	// A cloud of particles is far smaller than the robot, whose size otherwise limits the zoom.
	const robotsInFocus = 20
	p := s.player
	if p == nil {
		return
	}
	select {
	case result := <-p.result:
		if result.err != nil {
			s.close()
			s.warn(fmt.Sprintf("%s has nothing to step through: %v.", p.algorithm.Name, result.err))
			return
		}
		p.walkthrough, p.tick = result.walkthrough, result.tick
		p.camera = camera{world: p.walkthrough.Focus, robotRadius: min(s.scene.Spec.Radius, p.walkthrough.Focus.Size().Y/robotsInFocus)}
		p.goTo(0)
	default:
	}
	moved := p.walkthrough != nil && s.scene.Tick != p.lastTick && s.scene.Tick != p.tick
	p.lastTick = s.scene.Tick
	if moved || !s.isPaused() || s.scene.Scenario != p.scenario {
		s.close()
	}
}

// goTo shows a step, and stops playing.
func (p *stepPlayer) goTo(index int) {
	p.playing = false
	index = min(max(index, 0), p.walkthrough.Steps-1)
	if index == p.index && p.step.Panes != nil {
		return
	}
	p.index, p.step = index, p.walkthrough.Step(index)
	for i := range p.painters {
		p.painters[i].Forget()
	}
}

func (p *stepPlayer) togglePlay(now time.Duration) {
	playing := p.playing
	if p.index == p.walkthrough.Steps-1 {
		p.goTo(0)
	}
	p.playing = !playing
	p.startIndex, p.startTime = p.index, now
}

// play goes on at a rate that gets through a long walkthrough in a quarter of a minute.
func (p *stepPlayer) play(now time.Duration) {
	const seconds = 15
	const minRate = 0.6 // steps a second
	if p.playing {
		p.goTo(p.startIndex + int((now-p.startTime).Seconds()*max(float64(p.walkthrough.Steps)/seconds, minRate)))
		p.playing = p.index < p.walkthrough.Steps-1
	}
}

// showAlgorithms lists the algorithms, in the panel.
func (s *stepping) showAlgorithms(column *geom.Rect) {
	const line, pad = 19, 5
	u := &s.ui
	column.Min.Y += 8
	u.Paragraph(column, "Pause, and go step by step through:")
	column.Min.Y += 4
	for i := range stepper.Algorithms {
		algorithm := &stepper.Algorithms[i]
		lines := ui.Small.Wrap(algorithm.Help, column.Size().X)
		r := paint.CutTop(column, line*float64(len(lines)+1)+2*pad)
		if u.BlankRow("step through "+algorithm.Name, paint.Inset(r, -6, 0), s.isOpen() && s.player.algorithm == algorithm) {
			s.open(algorithm)
		}
		r.Min.Y += pad
		u.Label(algorithm.Name, paint.CutTop(&r, line), paint.Left, ui.Strong, u.Accent())
		writeLines(u, &r, lines, line, ui.Small, u.Theme.Faint)
	}
}

// show fills an area with the present step: its panes, legend, caption and controls. It returns the panes' area.
func (s *stepping) show(r geom.Rect) geom.Rect {
	const captionLine, captionLines, legendHeight = 22, 2, 28
	u, p := &s.ui, s.player
	s.cursor = arrowCursor
	p.play(u.In.Time)
	backdrop(u, r)
	s.showControls(p, paint.Inset(paint.CutBottom(&r, 42), 10, 5))

	caption := paint.Inset(paint.CutBottom(&r, captionLine*captionLines+2), 12, 0)
	lines, font := ui.Large.Wrap(p.step.Caption, caption.Size().X), ui.Large
	if len(lines) > captionLines {
		lines, font = ui.Small.Wrap(p.step.Caption, caption.Size().X), ui.Small
	}
	writeLines(u, &caption, lines, captionLine, font, u.Theme.Ink)
	legend := paint.Inset(paint.CutBottom(&r, legendHeight), 12, 0)
	for _, key := range render.Legend(p.step.Panes, u.Theme) {
		key.Sample(&u.Pen, paint.CutLeft(&legend, 24).Centre())
		legend.Min.X += 5
		u.Label(key.Label, paint.CutLeft(&legend, ui.Small.Width(key.Label)+18), paint.Left, ui.Small, u.Theme.Faint)
	}
	s.showPanes(p, r)
	r.Min.Y += headingHeight
	return r
}

func (s *stepping) showControls(p *stepPlayer, r geom.Rect) {
	u := &s.ui
	clicked := func(cut func(*geom.Rect, float64) geom.Rect, id string, face ui.Face) bool {
		return u.Button("steps "+id, paint.Inset(cut(&r, face.Width()+4), 2, 0), face)
	}
	if clicked(paint.CutLeft, "back", ui.Face{Label: "Back", Tip: "The step before", Key: backKey.key}) {
		p.goTo(p.index - 1)
	}
	if clicked(paint.CutLeft, "next", ui.Face{Label: "Next", On: true, Tip: "The next step", Key: stepKey.key}) {
		p.goTo(p.index + 1)
	}
	play := ui.Face{Icon: ui.PlayIcon, Tip: "Play through the steps"}
	if p.playing {
		play = ui.Face{Icon: ui.PauseIcon, Tip: "Stay at this step"}
	}
	if clicked(paint.CutLeft, "play", play) {
		p.togglePlay(u.In.Time)
	}
	if clicked(paint.CutRight, "close", ui.Face{Label: "Close", Tip: "Back to the run, which is as it was", Key: ui.Escape}) {
		s.close()
	}
	if clicked(paint.CutRight, "fit", ui.Face{Label: "Fit", Flat: true, Tip: "Fit the steps in view. Drag to pan, and turn the wheel to zoom."}) {
		p.camera.fit()
	}
	place := func(i int) string { return fmt.Sprintf("Step %d of %d", i, p.walkthrough.Steps) }
	counter := paint.CutRight(&r, ui.Small.Width(place(p.walkthrough.Steps))+12)
	last := float64(max(p.walkthrough.Steps-1, 1))
	if share, touch := u.Slider("steps", paint.Inset(r, 8, 0), float64(p.index)/last); touch.Held {
		p.goTo(int(math.Round(share * last)))
	}
	u.Label(place(p.index+1), counter, paint.Centre, ui.Small, u.Theme.Faint)
}

// showPanes sets the panes side by side, under one camera that the mouse can move.
func (s *stepping) showPanes(p *stepPlayer, area geom.Rect) {
	u, panes := &s.ui, p.step.Panes
	width := math.Floor((area.Size().X - viewGap*float64(len(panes)-1)) / float64(len(panes)))
	p.camera.aim(geom.V(width, area.Size().Y-headingHeight), geom.Vec{})
	shown, rest := p.camera.Camera, area
	for i, pane := range panes {
		r := paint.CutLeft(&rest, width)
		u.Clip(area)
		rule(u, paint.CutLeft(&rest, viewGap))
		heading := paint.Inset(paint.CutTop(&r, headingHeight), 12, 0)
		v := render.View{Camera: shown, Subject: render.Belief, Area: r}
		showHeading(u, heading, pane.Title, min(heading.Size().X/4, maxScaleBar), v.Scale)

		touch := u.Sense("panes", r)
		if touch.Hover {
			p.camera.zoomByWheel(u.In.Wheel, v.World(u.In.Pointer))
		}
		if touch.Held && !u.In.Left.Pressed && u.In.Pointer != p.lastPointer {
			p.camera.pan(u.In.Pointer.Sub(p.lastPointer))
		}
		p.lastPointer = u.In.Pointer
		p.painters[i].Draw(u.Canvas, v, pane, u.Theme)
	}
}
