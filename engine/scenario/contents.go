package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/planning/tour"
	"gridrover/registry"
	"gridrover/sim"
)

// The most entries that the lists of a scenario may have.
const (
	maxBoxes       = 1000
	maxRoutePoints = 1000
	maxEvents      = 10000
	maxRecordings  = 10
)

// The limits of the things in a scenario.
const (
	maxBoxSide                       = 1000     // m
	minPersonRadius, maxPersonRadius = 0.005, 5 // m
	maxPersonSpeed                   = 10       // m/s
)

func readCustomers(list node) []edit.AddCustomer {
	var customers []edit.AddCustomer
	for _, n := range list.items("a customer", tour.MaxStops) {
		customers = append(customers, readCustomer(n))
	}
	return customers
}

// readCustomer reads [x, y], or a mapping with a name.
func readCustomer(n node) edit.AddCustomer {
	if !n.is(yaml.MappingNode) {
		return edit.AddCustomer{At: n.point()}
	}
	n.allow("name", "at")
	return edit.AddCustomer{At: n.key("at").point(), Name: n.key("name").text()}
}

func readBoxes(list node) []sim.Box {
	var boxes []sim.Box
	for _, n := range list.items("a box", maxBoxes) {
		n.allow("name", "at", "size")
		box := sim.Box{Name: n.key("name").text(), At: n.key("at").point(), Size: n.key("size").point()}
		if min(box.Size.X, box.Size.Y) <= 0 || max(box.Size.X, box.Size.Y) > maxBoxSide {
			n.key("size").mustBe(fmt.Sprint("[width, height], each above 0 and at most ", maxBoxSide))
		}
		if box.Name != "" && boxID(boxes, box.Name) > 0 {
			n.check(fmt.Errorf("two boxes are named %q", box.Name))
		}
		boxes = append(boxes, box)
	}
	return boxes
}

// boxID returns the ID that the named box will have, or 0 if there is none.
func boxID(boxes []sim.Box, name string) int {
	return 1 + slices.IndexFunc(boxes, func(b sim.Box) bool { return name != "" && b.Name == name })
}

// moverKinds lists the kinds of mover, each with the reader of its own keys.
var moverKinds = registry.Of[func(*draft, node, *sim.MoverSpec)]{
	{Name: string(sim.Walk), Value: func(_ *draft, n node, _ *sim.MoverSpec) { n.allow("kind", "count", "radius", "speed") }},
	{Name: string(sim.Patrol), Value: (*draft).readPatrol},
	{Name: string(sim.Crowd), Value: (*draft).readCrowd},
	{Name: string(sim.Recorded), Value: (*draft).readRecorded},
}

func (d *draft) readMovers(list node) {
	for _, n := range list.items("a mover", sim.MaxMovers) {
		if !n.key("kind").given() {
			n.allow("kind", "count", "radius", "speed", "route", "circle", "file", "offset", "from")
			n.key("kind").mustBe("one of " + strings.Join(moverKinds.Names(), ", "))
		}
		group := sim.Walkers(1)
		group.Kind = sim.MoverKind(n.key("kind").text())
		readRest, err := moverKinds.Find("kind of mover", string(group.Kind))
		if err != nil {
			n.check(err)
			continue
		}
		readRest(d, n, &group)
		group.Count = int(n.key("count").whole(1, sim.MaxMovers))
		group.Radius, group.Speed = readRadiusAndSpeed(n, group)
		d.Movers = append(d.Movers, group)
	}
}

func readRadiusAndSpeed(n node, defaults sim.MoverSpec) (radius, speed float64) {
	return n.key("radius").numberOr(defaults.Radius, minPersonRadius, maxPersonRadius), n.key("speed").numberOr(defaults.Speed, 0, maxPersonSpeed)
}

func (*draft) readCrowd(n node, group *sim.MoverSpec) {
	n.allow("kind", "count", "radius", "speed", "circle")
	const form = "[x, y, radius], with a radius above 0"
	x := n.key("circle").numbers(form, 3, 3)
	group.Circle = sim.Circle{Centre: geom.V(x[0], x[1]), Radius: x[2]}
	group.Radius, group.Speed = 0.3, 1 // The defaults are those of the CrowdNav benchmark.
	if x[2] <= 0 {
		n.key("circle").mustBe(form)
	}
}

func (d *draft) readRecorded(n node, group *sim.MoverSpec) {
	if len(d.source.recordings) >= maxRecordings {
		n.check(fmt.Errorf("the movers are over the limit of %d recordings", maxRecordings))
	}
	n.allow("kind", "radius", "file", "offset", "from")
	var offset geom.Vec
	if n.key("offset").given() {
		offset = n.key("offset").point()
	}
	file := d.reference(n.key("file"))
	from := n.key("from").numberOr(0, 0, maxTime)
	d.source.recordings = append(d.source.recordings, trailSource{file.path(), offset, from})
	if file.name == "" {
		n.key("file").mustBe("a recording of pedestrians")
	}
	if *n.fault == nil {
		var err error
		group.Trails, err = ReadTrails(file.path(), offset, from)
		n.key("file").check(err)
	}
}

func (*draft) readPatrol(n node, group *sim.MoverSpec) {
	n.allow("kind", "count", "radius", "speed", "route")
	for _, point := range n.key("route").items("a point of the route", maxRoutePoints) {
		group.Route = append(group.Route, point.point())
	}
	if len(group.Route) == 0 {
		n.key("route").mustBe("a list of points")
	}
}

func readEvents(list node, boxes []sim.Box) []Event {
	var events []Event
	for _, n := range list.items("an event", maxEvents) {
		change := readEdit(n, boxes) // First, so that a misspelt t is named as that.
		events = append(events, Event{n.key("t").number(0, maxTime), change})
	}
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	return events
}

func readEdit(n node, boxes []sim.Box) edit.Edit {
	actions := []string{"move_box", "remove_box", "kidnap", "add_customer", "add_food", "move_food", "remove_food", "add_person", "set"}
	n.allow(append([]string{"t", "to"}, actions...)...)
	given := slices.DeleteFunc(slices.Clone(actions), func(key string) bool { return !n.key(key).given() })
	if len(given) != 1 {
		n.check(errors.New("an event must have exactly one of " + strings.Join(actions, ", ")))
		return nil
	}
	action := n.key(given[0])
	box := func() int {
		id := boxID(boxes, action.text())
		if id == 0 {
			action.mustBe("the name of one of the boxes")
		}
		return id
	}
	var to geom.Vec
	if action.name == "move_box" || action.name == "move_food" {
		to = n.key("to").point()
	} else {
		n.allow("t", action.name)
	}
	switch action.name {
	case "move_box":
		return edit.MoveBox{ID: box(), To: to}
	case "remove_box":
		return edit.RemoveBox{ID: box()}
	case "add_food", "move_food", "remove_food":
		return readFoodEdit(action, to)
	case "add_person":
		return readPerson(action)
	case "set":
		return readSet(action)
	case "kidnap":
		return edit.Kidnap{To: action.pose()}
	default:
		return readCustomer(action)
	}
}
