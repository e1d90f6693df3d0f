package engine

import (
	"errors"

	"gridrover/engine/edit"
	"gridrover/robot"
)

// This file holds the Runner's calls that wait for the robot, for callers such as a
// server that must know how a request turned out.

// ErrStopped is the answer to a call that waits on a Runner that has stopped.
var ErrStopped = errors.New("the run is over")

// await returns once a request, and all those before it, have taken effect and been published.
func (r *Runner) await(request func() error) error {
	answer := make(chan error, 1)
	r.ask(func() {
		err := request()
		r.latest.Store(r.snapshot())
		answer <- err
	})
	select {
	case err := <-answer:
		return err
	case <-r.done:
		return ErrStopped
	}
}

// Advance makes the edits and then, if ticks is above 0, pauses and goes on by exactly
// that many. It returns the run as it is right then. It stops at an edit that is refused.
func (r *Runner) Advance(ticks int, edits ...edit.Edit) (after *Snapshot, err error) {
	if ticks > 0 {
		r.pause()
	}
	answer := make(chan *Snapshot, 1)
	err = r.await(func() error {
		if ticks > 0 && r.engine.body() != nil {
			return errors.New("a real robot cannot go tick by tick")
		}
		for _, change := range edits {
			if err := r.apply(change); err != nil {
				return err
			}
		}
		for range ticks {
			r.step()
		}
		answer <- r.snapshot()
		return nil
	})
	if err != nil {
		return nil, err
	}
	return <-answer, nil
}

// Probe returns what another lidar would see from the simulated robot now, with no
// effect on the run. It reports false if the robot is not simulated.
func (r *Runner) Probe(lidar robot.Lidar) (scan robot.Scan, time float64, ok bool) {
	type probed struct {
		scan robot.Scan
		time float64
	}
	answer := make(chan probed, 1)
	r.ask(func() {
		if e := r.timeline.Viewed(); e.world != nil && r.playback == nil {
			answer <- probed{e.world.Probe(lidar), e.Time()}
		}
		close(answer)
	})
	select {
	case p, ok := <-answer:
		return p.scan, p.time, ok
	case <-r.done:
		return scan, 0, false
	}
}
