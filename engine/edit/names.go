package edit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"

	"gridrover/geom"
	"gridrover/registry"
)

// kinds gives each edit the name that it is stored under. The names never change.
var kinds = registry.Of[Edit]{
	{Name: "add_customer", Value: AddCustomer{}},
	{Name: "move_customer", Value: MoveCustomer{}},
	{Name: "remove_customer", Value: RemoveCustomer{}},
	{Name: "add_box", Value: AddBox{}},
	{Name: "move_box", Value: MoveBox{}},
	{Name: "remove_box", Value: RemoveBox{}},
	{Name: "add_walker", Value: AddWalker{}},
	{Name: "move_mover", Value: MoveMover{}},
	{Name: "remove_mover", Value: RemoveMover{}},
	{Name: "paint", Value: Paint{}},
	{Name: "kidnap", Value: Kidnap{}},
	{Name: "drive", Value: Drive{}},
	{Name: "release", Value: Release{}},
	{Name: "set", Value: Set{}},
	{Name: "add_food", Value: AddFood{}},
	{Name: "move_food", Value: MoveFood{}},
	{Name: "remove_food", Value: RemoveFood{}},
	{Name: "find_food", Value: FindFood{}},
}

func nameOf(change Edit) string {
	for _, kind := range kinds {
		if reflect.TypeOf(kind.Value) == reflect.TypeOf(change) {
			return kind.Name
		}
	}
	return ""
}

// Marshal returns an edit as its name, a space, and its fields in JSON.
func Marshal(change Edit) ([]byte, error) {
	name := nameOf(change)
	if name == "" {
		return nil, fmt.Errorf("the edit %T has no name", change)
	}
	fields, err := json.Marshal(change)
	return append([]byte(name+" "), fields...), err
}

// Unmarshal is the inverse of Marshal.
func Unmarshal(text []byte) (Edit, error) {
	name, fields, _ := bytes.Cut(text, []byte(" "))
	blank, err := kinds.Find("edit", string(name))
	if err != nil {
		return nil, err
	}
	change := reflect.New(reflect.TypeOf(blank))
	if err := json.Unmarshal(fields, change.Interface()); err != nil {
		return nil, err
	}
	return change.Elem().Interface().(Edit), nil
}

// Describe says in a few words what an edit does.
func Describe(change Edit) string {
	words := strings.NewReplacer("_", " ", "mover", "person", "walker", "person").Replace(nameOf(change))
	place := func(p geom.Vec) string { return fmt.Sprintf("%.1f, %.1f", p.X, p.Y) }
	switch c := change.(type) {
	case AddCustomer:
		return words + " at " + place(c.At)
	case MoveCustomer:
		return fmt.Sprintf("%s %d to %s", words, c.ID, place(c.To))
	case MoveBox:
		return words + " to " + place(c.To)
	case Kidnap:
		return "carry the robot to " + place(c.To.Pos())
	case Paint:
		if c.Solid {
			return "draw a wall"
		}
		return "erase a wall"
	case Release:
		return "stop driving by hand"
	case Set:
		return fmt.Sprintf("set %s to %s", c.Name, c.Value)
	}
	return words
}
