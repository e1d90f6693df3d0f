package engine

import (
	"errors"

	"gridrover/robot"
)

// replay is Step for the Clone of a run that is not simulated: the pilot is given
// what the real robot sensed at the next tick.
func (e *Engine) replay(o robot.Observation) {
	e.backend, e.fault = &replayed{e.spec, &o}, nil
	e.Step()
}

// replayed stands in for a body that cannot be copied. It has one observation to give, or none.
type replayed struct {
	spec robot.Spec
	next *robot.Observation
}

func (r *replayed) Spec() robot.Spec { return r.spec }

func (r *replayed) Observe() (o robot.Observation, err error) {
	if r.next == nil {
		return o, errors.New("only a simulated run can go on from a copy")
	}
	o, r.next = *r.next, nil
	return o, nil
}

func (*replayed) Drive(robot.Command) error { return nil }

func (*replayed) Close() error { return nil }
