// Package registry lists the algorithms of one kind by name. Whatever is registered
// is offered in the window's panel, on the command line and in scenario files.
//
// The registries are planning.Planners, locate.Estimators, explore.Explorers,
// control.Controllers and pilot.MissionTypes. Add to one from an init function:
//
//	func init() { explore.Explorers.Register("farthest", farthest) }
package registry

import "gridrover/internal/menu"

// Of is a registry. Its first item is the default. It has these methods:
//
//	Register(name string, value T)      // adds an item; panics if the name is taken
//	Find(kind, name string) (T, error)  // kind, such as "planner", is for the error
//	Names() []string
type Of[T any] = menu.Of[T]

// Item is one entry of a registry: a Name and a Value.
type Item[T any] = menu.Item[T]
