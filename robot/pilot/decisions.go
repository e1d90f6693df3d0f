package pilot

import (
	"fmt"
	"slices"
	"time"
)

// Kind is a kind of decision.
type Kind string

// The kinds of decision.
const (
	NewGoal  Kind = "goal"
	Replan   Kind = "replan"
	Closure  Kind = "closure"
	Delivery Kind = "delivery"
	// Relocalisation is losing the pose, or finding it again.
	Relocalisation Kind = "lost"
)

// Kinds returns every kind of decision.
func Kinds() []Kind { return []Kind{NewGoal, Replan, Closure, Delivery, Relocalisation} }

// Decision is something that the pilot did, and why, in plain words.
type Decision struct {
	Kind Kind
	Text string
}

// Decisions returns those of the latest step.
func (p *Pilot) Decisions() []Decision { return p.blackboard.decisions }

func (b *blackboard) log(kind Kind, format string, args ...any) {
	b.decisions = append(slices.Clip(b.decisions), Decision{kind, fmt.Sprintf(format, args...)})
}

// Timing is the clock time that each stage of a step took. It is only shown, and never
// affects what the robot does.
type Timing struct{ Tracking, Locating, Mapping, Deciding time.Duration }

// Timing returns that of the latest step.
func (p *Pilot) Timing() Timing { return p.timing }
