package scenario

import (
	"math"
	"strconv"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/robot/pilot/forage"
	"gridrover/sim"
)

const maxRounds = 1000

// readForage reads the keys of the foraging mission.
func (d *draft) readForage(top node) {
	if n := top.key("nest"); n.given() {
		d.Forage.Nest = new(n.point())
	}
	d.Forage.Rounds = top.key("rounds").positiveInt(forage.DefaultRounds, maxRounds)
	for _, n := range top.key("food").items("a source of food", sim.MaxFood) {
		d.Food = append(d.Food, n.point())
	}
}

// encodeForage writes the nest and the rounds, unless they are the defaults.
func (s *Scenario) encodeForage(key func(name, value string)) {
	if s.Forage.Nest != nil {
		key("nest", encodePoint(*s.Forage.Nest))
	}
	if n := s.Forage.Rounds; n != 0 && n != forage.DefaultRounds {
		key("rounds", strconv.Itoa(n))
	}
}

// encodeFoodEdit is the inverse of readFoodEdit.
func encodeFoodEdit(change edit.Edit) (fields []string) {
	switch c := change.(type) {
	case edit.AddFood:
		fields = []string{"add_food", encodePoint(c.At)}
	case edit.MoveFood:
		fields = []string{"move_food", strconv.Itoa(c.ID), "to", encodePoint(c.To)}
	case edit.RemoveFood:
		fields = []string{"remove_food", strconv.Itoa(c.ID)}
	}
	return fields
}

// positiveInt returns a whole number from 1 to limit, or a default if it is absent.
func (n node) positiveInt(def, limit int) int {
	x := n.numberOr(float64(def), 1, float64(limit))
	if x != math.Trunc(x) {
		n.mustBe("a whole number")
	}
	return int(x)
}

// readFoodEdit reads the action of an event: add_food, move_food or remove_food.
func readFoodEdit(action node, to geom.Vec) edit.Edit {
	switch action.name {
	case "add_food":
		return edit.AddFood{At: action.point()}
	case "move_food":
		return edit.MoveFood{ID: action.positiveInt(1, sim.MaxFood+maxEvents), To: to}
	default:
		return edit.RemoveFood{ID: action.positiveInt(1, sim.MaxFood+maxEvents)}
	}
}
