// Package menu defines the types of package registry, which is the one to import.
// They were released under this path, and a type that moves is another type to apidiff.
package menu

import (
	"fmt"
	"slices"
	"strings"
)

// Item is one thing on offer.
type Item[T any] struct {
	Name  string
	Value T
}

// Of is a list of things on offer. The first is the default.
type Of[T any] []Item[T]

// Register adds an item. Call it before any run starts, from an init function. It panics
// if the name is empty or taken, since that is a mistake in the program.
func (m *Of[T]) Register(name string, value T) {
	if name == "" || slices.Contains(m.Names(), name) {
		panic(fmt.Sprintf("registry: the name %q is empty or taken", name))
	}
	*m = append(*m, Item[T]{name, value})
}

// Names returns the names, in order.
func (m Of[T]) Names() []string {
	names := make([]string, len(m))
	for i, item := range m {
		names[i] = item.Name
	}
	return names
}

// Find returns the thing with the given name. The error lists the right names,
// and calls the thing by kind, such as "planner".
func (m Of[T]) Find(kind, name string) (T, error) {
	for _, item := range m {
		if item.Name == name {
			return item.Value, nil
		}
	}
	var none T
	return none, fmt.Errorf("unknown %s %q: choose from %s", kind, name, strings.Join(m.Names(), ", "))
}
