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
	"gridrover/robot"
)

// stepping is a walk through one algorithm. While it has a story, that takes the place of the views.
type stepping struct {
	algorithm *stepper.Algorithm
	// told brings the story from the runner's goroutine.
	told  chan told
	story *stepper.Story
	// The walk ends if the run leaves the story's tick, or its scenario. seen is the tick of the last frame.
	tick, seen int
	scenario   *scenario.Scenario

	index int
	step  stepper.Step
	// playing is set while the steps go by of themselves, from startIndex at startTime.
	playing    bool
	startIndex int
	startTime  time.Duration

	camera   camera
	painters [2]render.PanePainter
	// grip is where the pointer was when it last dragged a pane.
	grip geom.Vec
}

type told struct {
	story *stepper.Story
	tick  int
	err   error
}

// walk returns the walk that is on show, or nil.
func (a *app) walk() *stepping {
	if s := a.debug.stepping; s != nil && s.story != nil {
		return s
	}
	return nil
}

// stepThrough pauses, and asks for an algorithm's story.
func (a *app) stepThrough(algorithm *stepper.Algorithm) {
	s := &stepping{algorithm: algorithm, told: make(chan told, 1), scenario: a.scene.Scenario}
	a.debug.stepping, a.gesture = s, nil
	a.pause()
	a.runner.Revisit(func(t *engine.Timeline) {
		var answer told
		if answer.story, answer.err = algorithm.Tell(t); answer.err == nil {
			answer.tick = t.Viewed().Tick()
		}
		s.told <- answer
	})
}

// watchStepping takes in a story that has arrived, and ends a walk that the run has left behind.
func (a *app) watchStepping() {
	s := a.debug.stepping
	if s == nil {
		return
	}
	select {
	case answer := <-s.told:
		if answer.err != nil {
			a.debug.stepping = nil
			a.warn(fmt.Sprintf("%s has nothing to step through: %v.", s.algorithm.Name, answer.err))
			return
		}
		s.story, s.tick, s.camera.world = answer.story, answer.tick, answer.story.Focus
		s.goTo(0)
	default:
	}
	moved := s.story != nil && a.scene.Tick != s.seen && a.scene.Tick != s.tick
	if s.seen = a.scene.Tick; moved || !a.runner.Pace().Paused || a.scene.Scenario != s.scenario {
		a.debug.stepping = nil
	}
}

// goTo shows a step, and stops playing.
func (s *stepping) goTo(index int) {
	s.playing = false
	if index = min(max(index, 0), s.story.Steps-1); index == s.index && s.step.Panes != nil {
		return
	}
	s.index, s.step = index, s.story.Step(index)
	for i := range s.painters {
		s.painters[i].Forget()
	}
}

func (s *stepping) flipPlay(now time.Duration) {
	playing := s.playing
	if s.index == s.story.Steps-1 {
		s.goTo(0)
	}
	s.playing, s.startIndex, s.startTime = !playing, s.index, now
}

// play goes on at a rate that gets through a long story in a quarter of a minute.
func (s *stepping) play(now time.Duration) {
	const seconds, slowest = 15, 0.6 // the latter in steps a second
	if s.playing {
		s.goTo(s.startIndex + int((now-s.startTime).Seconds()*max(float64(s.story.Steps)/seconds, slowest)))
		s.playing = s.index < s.story.Steps-1
	}
}

// showSteppable lists the algorithms, in the panel.
func (a *app) showSteppable(column *geom.Rect) {
	const line, pad = 19, 5
	u := &a.ui
	column.Min.Y += 8
	u.Paragraph(column, "Pause, and go step by step through:")
	column.Min.Y += 4
	for i := range stepper.Algorithms {
		algorithm := &stepper.Algorithms[i]
		lines := ui.Small.Wrap(algorithm.Help, column.Size().X)
		r := paint.CutTop(column, line*float64(len(lines)+1)+2*pad)
		if u.BlankRow("step through "+algorithm.Name, paint.Inset(r, -6, 0), a.debug.stepping != nil && a.debug.stepping.algorithm == algorithm) {
			a.stepThrough(algorithm)
		}
		r.Min.Y += pad
		u.Label(algorithm.Name, paint.CutTop(&r, line), paint.Left, ui.Strong, u.Accent())
		for _, s := range lines {
			u.Label(s, paint.CutTop(&r, line), paint.Left, ui.Small, u.Theme.Faint)
		}
	}
}

// showWalk fills the stage with the present step: its panes, legend, caption and controls.
func (a *app) showWalk(s *stepping, r geom.Rect) {
	const captionLine, captionLines, legendHeight = 22, 2, 28
	u := &a.ui
	a.pointed, a.cursor = nil, arrowCursor
	a.showRobotControls(&r)
	s.play(u.In.Time)
	a.backdrop(r)
	a.showWalkControls(s, paint.Inset(paint.CutBottom(&r, 42), 10, 5))

	caption := paint.Inset(paint.CutBottom(&r, captionLine*captionLines+2), 12, 0)
	lines, font := ui.Large.Wrap(s.step.Caption, caption.Size().X), ui.Large
	if len(lines) > captionLines {
		lines, font = ui.Small.Wrap(s.step.Caption, caption.Size().X), ui.Small
	}
	for _, line := range lines {
		u.Label(line, paint.CutTop(&caption, captionLine), paint.Left, font, u.Theme.Ink)
	}
	legend := paint.Inset(paint.CutBottom(&r, legendHeight), 12, 0)
	for _, key := range render.Legend(s.step.Panes, u.Theme) {
		key.Sample(&u.Pen, paint.CutLeft(&legend, 24).Centre())
		legend.Min.X += 5
		u.Label(key.Label, paint.CutLeft(&legend, ui.Small.Width(key.Label)+18), paint.Left, ui.Small, u.Theme.Faint)
	}
	a.showPanes(s, r)
	r.Min.Y += headingHeight
	a.toastArea = r
}

func (a *app) showWalkControls(s *stepping, r geom.Rect) {
	u := &a.ui
	button := func(cut func(*geom.Rect, float64) geom.Rect, id string, face ui.Face) bool {
		return u.Button("walk "+id, paint.Inset(cut(&r, face.Width()+4), 2, 0), face)
	}
	if button(paint.CutLeft, "back", ui.Face{Label: "Back", Tip: "The step before", Key: backCommand.key}) {
		s.goTo(s.index - 1)
	}
	if button(paint.CutLeft, "next", ui.Face{Label: "Next", On: true, Tip: "The next step", Key: stepCommand.key}) {
		s.goTo(s.index + 1)
	}
	play := ui.Face{Icon: ui.PlayIcon, Tip: "Play through the steps"}
	if s.playing {
		play = ui.Face{Icon: ui.PauseIcon, Tip: "Stay at this step"}
	}
	if button(paint.CutLeft, "play", play) {
		s.flipPlay(u.In.Time)
	}
	if button(paint.CutRight, "close", ui.Face{Label: "Close", Tip: "Back to the run, which is as it was", Key: ui.Escape}) {
		a.debug.stepping = nil
	}
	if button(paint.CutRight, "fit", ui.Face{Label: "Fit", Flat: true, Tip: "Fit the steps in view. Drag to pan, and turn the wheel to zoom."}) {
		s.camera.fit()
	}
	place := func(i int) string { return fmt.Sprintf("Step %d of %d", i, s.story.Steps) }
	counter, last := paint.CutRight(&r, ui.Small.Width(place(s.story.Steps))+12), float64(max(s.story.Steps-1, 1))
	if share, touch := u.Slider("walk", paint.Inset(r, 8, 0), float64(s.index)/last); touch.Held {
		s.goTo(int(math.Round(share * last)))
	}
	u.Label(place(s.index+1), counter, paint.Centre, ui.Small, u.Theme.Faint)
}

// showPanes sets the panes side by side, under one camera that the mouse can move.
func (a *app) showPanes(s *stepping, area geom.Rect) {
	const divider = 2
	u, panes := &a.ui, s.step.Panes
	width := math.Floor((area.Size().X - divider*float64(len(panes)-1)) / float64(len(panes)))
	s.camera.aim(geom.V(width, area.Size().Y-headingHeight), geom.Vec{})
	// A cloud of particles is far smaller than the robot, whose size otherwise limits the zoom.
	finest := robot.Spec{Radius: min(a.scene.Spec.Radius, s.story.Focus.Size().Y/20)}
	shown, rest := s.camera.Camera, area
	for i, pane := range panes {
		r := paint.CutLeft(&rest, width)
		u.Clip(area)
		a.rule(paint.CutLeft(&rest, divider))
		heading := paint.Inset(paint.CutTop(&r, headingHeight), 12, 0)
		v := render.View{Camera: shown, Subject: render.Belief, Area: r}
		u.Label(pane.Title, heading, paint.Left, paint.Font{Size: ui.Large.Size, Bold: true}, u.Theme.Ink)
		u.ScaleBar(geom.V(heading.Max.X, heading.Centre().Y), min(heading.Size().X/4, 160), v.Scale, ui.Small, u.Theme.Faint)

		touch := u.Sense("panes", r)
		if touch.Hover && u.In.Wheel != 0 {
			s.camera.zoom(geom.Clamp(u.In.Wheel, -4, 4), v.World(u.In.Pointer), finest)
		}
		if touch.Held && !u.In.Left.Pressed && u.In.Pointer != s.grip {
			s.camera.pan(u.In.Pointer.Sub(s.grip))
		}
		s.grip = u.In.Pointer
		s.painters[i].Draw(u.Canvas, v, pane, u.Theme)
	}
}
