package engine

import (
	"errors"

	"gridrover/robot"
)

// relive is Step for the Clone of a run that is not simulated: the pilot is given
// what the real robot sensed at the next tick.
func (e *Engine) relive(o robot.Observation) {
	e.backend, e.fault = &relived{e.spec, &o}, nil
	e.Step()
}

// relived stands in for a body that cannot be copied. It has one observation to give, or none.
type relived struct {
	spec robot.Spec
	next *robot.Observation
}

func (r *relived) Spec() robot.Spec { return r.spec }

func (r *relived) Observe() (o robot.Observation, err error) {
	if r.next == nil {
		return o, errors.New("only a simulated run can go on from a copy")
	}
	o, r.next = *r.next, nil
	return o, nil
}

func (*relived) Drive(robot.Command) error { return nil }

func (*relived) Close() error { return nil }
