// Package edit lists the changes that can be made to a run from outside.
//
// The mouse, a scenario's events and any other source all speak in these terms.
// An edit takes effect between two ticks, so a run is decided by its scenario,
// its seed and its edits with their ticks.
package edit

import (
	"gridrover/geom"
	"gridrover/robot"
)

// Edit is one of the types in this package. All are plain values.
type Edit interface{ edit() }

type (
	// AddCustomer orders a delivery. Customers get IDs from 1, in the order given.
	AddCustomer struct {
		At   geom.Vec
		Name string
	}
	// MoveCustomer moves a customer, who then waits for a delivery again.
	MoveCustomer struct {
		ID int
		To geom.Vec
	}
	// RemoveCustomer cancels a delivery.
	RemoveCustomer struct{ ID int }

	// AddBox puts a box down with its centre at At.
	AddBox struct{ At, Size geom.Vec }
	// MoveBox puts a box down elsewhere. A scenario's boxes have IDs from 1, in order.
	MoveBox struct {
		ID int
		To geom.Vec
	}
	// RemoveBox takes a box away.
	RemoveBox struct{ ID int }

	// AddWalker sets down a person who walks at random.
	AddWalker struct {
		At            geom.Vec
		Radius, Speed float64
	}
	// MoveMover sets a person down elsewhere.
	MoveMover struct {
		ID int
		To geom.Vec
	}
	// RemoveMover takes a person away.
	RemoveMover struct{ ID int }

	// Paint builds a wall along a line or, if Solid is false, knocks down what is there.
	Paint struct {
		Line      geom.Segment
		Thickness float64
		Solid     bool
	}
	// Kidnap sets the robot down elsewhere without telling it.
	Kidnap struct{ To geom.Pose }

	// Drive takes manual control of the robot. The command holds until the next Drive, or a Release.
	Drive struct {
		Command robot.Command
		// Unguarded sends it straight to a simulated robot's wheels, past the safety layer.
		Unguarded bool `json:",omitempty"`
	}
	// Release gives control back to the pilot.
	Release struct{}

	// Set changes a parameter, as --set would.
	Set struct{ Name, Value string }
)

func (AddCustomer) edit()    {}
func (MoveCustomer) edit()   {}
func (RemoveCustomer) edit() {}
func (AddBox) edit()         {}
func (MoveBox) edit()        {}
func (RemoveBox) edit()      {}
func (AddWalker) edit()      {}
func (MoveMover) edit()      {}
func (RemoveMover) edit()    {}
func (Paint) edit()          {}
func (Kidnap) edit()         {}
func (Drive) edit()          {}
func (Release) edit()        {}
func (Set) edit()            {}

// IsOrder reports whether an edit is addressed to the pilot, and not a change to the world.
func IsOrder(change Edit) bool {
	switch change.(type) {
	case AddCustomer, MoveCustomer, RemoveCustomer, Drive, Release, Set:
		return true
	}
	return false
}
