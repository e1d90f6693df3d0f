package edit

import "gridrover/geom"

type (
	// AddFood sets down a source of food. Sources get IDs from 1, in the order given.
	AddFood struct{ At geom.Vec }
	// MoveFood sets a source down elsewhere. The robot is not told.
	MoveFood struct {
		ID int
		To geom.Vec
	}
	// RemoveFood takes a source away. The robot is not told.
	RemoveFood struct{ ID int }
	// FindFood tells a real robot, which has no sensor for it, that it is over food.
	FindFood struct{}
)

func (AddFood) edit()    {}
func (MoveFood) edit()   {}
func (RemoveFood) edit() {}
func (FindFood) edit()   {}
