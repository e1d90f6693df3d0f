package stepper

import "gridrover/engine"

// Story is the former name of Walkthrough.
//
// Deprecated: Use Walkthrough.
type Story = Walkthrough

// Tell is the former name of Explain.
//
// Deprecated: Use Explain.
func (a Algorithm) Tell(t *engine.Timeline) (*Walkthrough, error) { return a.Explain(t) }
