package engine

import (
	"fmt"
	"slices"

	"gridrover/engine/edit"
	"gridrover/param"
)

// Apply makes an edit now, between two ticks. If it fails, nothing has changed.
func (e *Engine) Apply(change edit.Edit) error {
	err := edit.Check(change)
	if err == nil {
		err = e.apply(change)
	}
	if err == nil {
		e.markEdit(change)
	}
	return err
}

func (e *Engine) apply(change edit.Edit) error {
	switch c := change.(type) {
	case edit.AddCustomer:
		return e.pilot.AddCustomer(c.At, c.Name)
	case edit.MoveCustomer:
		return e.pilot.MoveCustomer(c.ID, c.To)
	case edit.RemoveCustomer:
		return e.pilot.RemoveCustomer(c.ID)
	case edit.Drive:
		e.pilot.Drive(c.Command, c.Unguarded && e.simulated())
		if c.Unguarded && e.simulated() {
			e.command = c.Command
		}
	case edit.Release:
		e.pilot.Release()
	case edit.FindFood:
		return e.findFood()
	case edit.Set:
		return e.set(c.Name, c.Value)
	default:
		return e.applyToWorld(change)
	}
	return nil
}

func (e *Engine) applyToWorld(change edit.Edit) error {
	if e.world == nil {
		return e.applyToZones(change)
	}
	switch c := change.(type) {
	case edit.AddBox:
		e.world.AddBox(c.At, c.Size)
	case edit.MoveBox:
		return e.world.MoveBox(c.ID, c.To)
	case edit.RemoveBox:
		return e.world.RemoveBox(c.ID)
	case edit.AddWalker:
		return e.world.AddWalker(c.At, c.Radius, c.Speed)
	case edit.MoveMover:
		return e.world.MoveMover(c.ID, c.To)
	case edit.RemoveMover:
		return e.world.RemoveMover(c.ID)
	case edit.AddFood:
		return e.world.AddFood(c.At)
	case edit.MoveFood:
		return e.world.MoveFood(c.ID, c.To)
	case edit.RemoveFood:
		return e.world.RemoveFood(c.ID)
	case edit.Paint:
		e.world.Paint(c.Line, c.Thickness, c.Solid)
	case edit.Kidnap:
		if err := e.world.Kidnap(c.To); err != nil {
			return err
		}
		e.keeper.Jump()
	default:
		return fmt.Errorf("unknown edit %T", change)
	}
	return nil
}

func (e *Engine) set(name, value string) error {
	before := e.realism.Effects()
	if err := e.params().Tune(name, value); err != nil {
		return err
	}
	after := e.realism.Effects()
	if after != before && e.spec.Latency == before.Latency() {
		e.spec.Latency = after.Latency() // A latency that was declared rightly stays right.
	}
	if e.world != nil {
		e.world.SetSpec(e.spec)
		e.world.SetEffects(after)
	}
	return e.pilot.Configure(e.spec, e.settings)
}

// params returns every parameter, bound to this run's values.
func (e *Engine) params() param.List {
	return slices.Concat(e.robotParams(), e.realism.Params())
}

// shownParams leaves out the simulator's parameters if the run is not simulated.
func (e *Engine) shownParams() param.List {
	if e.simulated() {
		return e.params()
	}
	return e.robotParams()
}

func (e *Engine) robotParams() param.List {
	return slices.Concat(e.settings.Params(e.scenario.Spec), e.spec.Params())
}
