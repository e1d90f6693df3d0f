package scenario

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"gridrover/geom"
	"gridrover/internal/spell"
	"gridrover/internal/yamlfile"
)

// maxCoordinate bounds every coordinate, in metres. It leaves room for map grids such as UTM.
const maxCoordinate = 1e7

// node is a place in a YAML file, which may be absent. Its methods check what is
// there and keep the file's first fault, so that their callers need not stop to ask.
type node struct {
	yaml *yaml.Node
	// name is the key that the place stands under.
	name  string
	line  int
	fault *error
}

// parseYAML returns the top of a file.
func parseYAML(text string) (node, error) {
	top, err := yamlfile.Parse(text)
	if err != nil {
		return node{}, err
	}
	return node{fault: new(error)}.child("the file", top), nil
}

// child returns a place within n. An alias stands for what it names.
func (n node) child(name string, y *yaml.Node) node {
	line := y.Line
	if y.Kind == yaml.AliasNode {
		y = y.Alias
	}
	if y.Tag == "!!null" {
		y = nil
	}
	return node{y, name, line, n.fault}
}

func (n node) given() bool { return n.yaml != nil }

func (n node) is(kind yaml.Kind) bool { return n.given() && n.yaml.Kind == kind }

// check keeps err, unless it is nil, as a fault at this place.
func (n node) check(err error) {
	if err != nil && *n.fault == nil {
		*n.fault = fmt.Errorf("line %d: %w", n.line, err)
	}
}

func (n node) mustBe(what string) {
	switch {
	case !n.given():
		n.check(fmt.Errorf("%s is missing: it must be %s", n.name, what))
	case n.is(yaml.ScalarNode):
		n.check(fmt.Errorf("%s must be %s, not %.60q", n.name, what, n.yaml.Value))
	default:
		n.check(fmt.Errorf("%s must be %s", n.name, what))
	}
}

// entries returns the values of a mapping, in order. An absent one has none.
func (n node) entries() []node {
	if !n.is(yaml.MappingNode) {
		if n.given() {
			n.mustBe("a set of keys with values")
		}
		return nil
	}
	var entries []node
	seen := map[string]bool{}
	for pair := range slices.Chunk(n.yaml.Content, 2) {
		entry := n.child(pair[0].Value, pair[1])
		entry.line = pair[0].Line
		if seen[entry.name] {
			entry.check(fmt.Errorf("%s is given twice", entry.name))
		}
		entries, seen[entry.name] = append(entries, entry), true
	}
	return entries
}

// allow refuses any key but the given ones.
func (n node) allow(keys ...string) {
	for _, entry := range n.entries() {
		if *n.fault != nil || slices.Contains(keys, entry.name) {
			continue
		}
		advice := fmt.Sprintf("the nearest is %q", spell.Nearest(entry.name, keys))
		if _, err := strconv.Atoi(entry.name); err == nil {
			advice = "write decimals with a point, not a comma"
		} else if entry.name == "<<" {
			advice = "mappings cannot be merged, so write the keys out"
		} else if strings.ContainsAny(entry.name, ":=") {
			advice = "write a colon and a space after a key"
		}
		entry.check(fmt.Errorf("unknown key %.60q: %s", entry.name, advice))
	}
}

// key returns the value under a key of a mapping.
func (n node) key(name string) node {
	if n.is(yaml.MappingNode) {
		for pair := range slices.Chunk(n.yaml.Content, 2) {
			if pair[0].Value == name {
				return n.child(name, pair[1])
			}
		}
	}
	return node{nil, name, n.line, n.fault}
}

// items returns the entries of a list, each under the given name. An absent one has none.
func (n node) items(name string, limit int) []node {
	switch {
	case !n.given():
		return nil
	case !n.is(yaml.SequenceNode):
		n.mustBe("a list")
		return nil
	case len(n.yaml.Content) > limit:
		n.check(fmt.Errorf("%s has %d entries, over the limit of %d", n.name, len(n.yaml.Content), limit))
		return nil
	}
	items := make([]node, len(n.yaml.Content))
	for i, y := range n.yaml.Content {
		items[i] = n.child(name, y)
	}
	return items
}

// text returns a single value as it was written, or "" if it is absent.
func (n node) text() string {
	if n.is(yaml.ScalarNode) {
		return n.yaml.Value
	}
	if n.given() {
		n.mustBe("a single value")
	}
	return ""
}

// number returns a number in [low, high], which must be given.
func (n node) number(low, high float64) float64 {
	x, err := strconv.ParseFloat(n.text(), 64)
	if err != nil || !(low <= x && x <= high) {
		n.mustBe(fmt.Sprintf("a number from %.10g to %.10g", low, high))
		return low
	}
	return x
}

// numberOr is number with a default.
func (n node) numberOr(def, low, high float64) float64 {
	if !n.given() {
		return def
	}
	return n.number(low, high)
}

// whole returns a whole number up to limit, or a default if it is absent.
func (n node) whole(def, limit uint64) uint64 {
	if !n.given() {
		return def
	}
	x, err := strconv.ParseUint(n.text(), 10, 64)
	if err != nil || x > limit {
		n.mustBe(fmt.Sprintf("a whole number from 0 to %d", limit))
		return def
	}
	return x
}

// numbers reads a list of minCount to maxCount numbers, written as in form. The result
// always has maxCount of them, with zeros for those left out.
func (n node) numbers(form string, minCount, maxCount int) []float64 {
	numbers := make([]float64, maxCount)
	if !n.is(yaml.SequenceNode) || len(n.yaml.Content) < minCount || len(n.yaml.Content) > maxCount {
		n.mustBe(form)
		return numbers
	}
	for i, item := range n.items("each part of "+n.name, maxCount) {
		numbers[i] = item.number(-maxCoordinate, maxCoordinate)
	}
	return numbers
}

func (n node) point() geom.Vec {
	x := n.numbers("[x, y]", 2, 2)
	return geom.V(x[0], x[1])
}

func (n node) rect() geom.Rect {
	const form = "[left, bottom, right, top]"
	x := n.numbers(form, 4, 4)
	if x[0] >= x[2] || x[1] >= x[3] {
		n.mustBe(form)
	}
	return geom.Rect{Min: geom.V(x[0], x[1]), Max: geom.V(x[2], x[3])}
}

func (n node) pose() geom.Pose {
	x := n.numbers("[x, y, degrees]", 2, 3)
	return geom.P(x[0], x[1], geom.Wrap(geom.Radians(math.Mod(x[2], 360))))
}
