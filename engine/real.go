package engine

import (
	"context"
	"errors"
	"fmt"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/hardware"
)

// body returns the real robot that the run drives, or nil.
func (e *Engine) body() *hardware.Robot {
	body, _ := e.backend.(*hardware.Robot)
	return body
}

// takeHold clears the fault if that is only a real robot being held still, and returns it.
func (e *Engine) takeHold() (hold hardware.Hold, held bool) {
	hold, held = errors.AsType[hardware.Hold](e.fault)
	if held {
		e.fault = nil
	}
	return hold, held
}

// awaitLink waits for a real robot's lost link to come back, in a run that has nobody
// to ask. Any other hold, and a link that stays away, end the run with a fault.
func (e *Engine) awaitLink(ctx context.Context) (stepped bool) {
	hold, held := e.takeHold()
	if !held {
		return true
	}
	var err error = hold
	if hold.Passing {
		err = e.body().Resume(ctx, e.body().Patience())
	}
	if err == nil {
		e.notify(fmt.Sprintf("Stopped for a while, and going on: %v", hold))
	} else if ctx.Err() == nil {
		e.fault = err
	}
	return false
}

// applyToZones takes a box in a world that is not simulated to be a keep-out zone.
func (e *Engine) applyToZones(change edit.Edit) error {
	switch c := change.(type) {
	case edit.AddBox:
		return e.pilot.AddZone(geom.RectAround(c.At, c.Size))
	case edit.MoveBox:
		return e.pilot.MoveZone(c.ID, c.To)
	case edit.RemoveBox:
		return e.pilot.RemoveZone(c.ID)
	default:
		return errors.New("only a simulated world can be changed")
	}
}
