// Package web is gridrover as a web page: what package cli is on the desktop. The
// page's address takes the place of the command line, and the folder site holds
// the page that loads the program.
package web

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gridrover/engine"
	"gridrover/engine/scenario"
)

// settings are the keys that a query may have.
var settings = []string{"scenario", "seed", "mission", "robot", "walkers", "speed", "set"}

// Open returns the scenario that the query of an address asks for, such as
// "?scenario=office&seed=7". An empty query gives the default.
func Open(query string) (*scenario.Scenario, error) {
	values, err := url.ParseQuery(strings.TrimPrefix(query, "?"))
	if err != nil {
		return nil, fmt.Errorf("%s cannot be read: %w", query, err)
	}
	if err := checkKeys(values); err != nil {
		return nil, err
	}
	name, err := scenarioName(values)
	if err != nil {
		return nil, err
	}
	o := scenario.Options{Mission: values.Get("mission"), Robot: values.Get("robot"), Set: values["set"]}
	if text := values.Get("seed"); text != "" {
		seed, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("seed must be a whole number from 0 up, not %q", text)
		}
		o.Seed = &seed
	}
	if text := values.Get("walkers"); text != "" {
		walkers, err := strconv.Atoi(text)
		if err != nil {
			return nil, fmt.Errorf("walkers must be a whole number, not %q", text)
		}
		o.Walkers = &walkers
	}
	s, err := scenario.Open(name, o)
	if text := values.Get("speed"); err == nil && text != "" {
		s.Speed, err = parseSpeed(text)
	}
	return s, err
}

func checkKeys(values url.Values) error {
	for _, key := range slices.Sorted(maps.Keys(values)) {
		switch {
		case isTracker(key):
		case !slices.Contains(settings, key):
			return fmt.Errorf("%q is not a setting: choose from %s", key, strings.Join(settings, ", "))
		case slices.Contains(values[key], ""):
			return fmt.Errorf("%s has no value", key)
		case len(values[key]) > 1 && key != "set":
			return fmt.Errorf("%s is given twice", key)
		}
	}
	return nil
}

// isTracker reports whether a key is one of those that mail and social sites add to links.
func isTracker(key string) bool {
	return strings.HasPrefix(key, "utm_") || strings.HasSuffix(key, "clid")
}

// scenarioName admits only built-in scenarios, since a page has no files.
func scenarioName(values url.Values) (string, error) {
	if !values.Has("scenario") {
		return scenario.Default, nil
	}
	var names []string
	for _, builtin := range scenario.Builtins() {
		names = append(names, builtin.Name)
	}
	name := values.Get("scenario")
	if !slices.Contains(names, name) {
		return "", fmt.Errorf("there is no scenario %q: choose from %s", name, strings.Join(names, ", "))
	}
	return name, nil
}

func parseSpeed(text string) (float64, error) {
	if text == "max" {
		return engine.FlatOut, nil
	}
	const minSpeed, maxSpeed = 0.25, 1000.0 // times real time
	if speed, err := strconv.ParseFloat(text, 64); err == nil && speed >= minSpeed && speed <= maxSpeed {
		return speed, nil
	}
	return 0, fmt.Errorf("speed must be a number from %g to %g, or max, not %q", minSpeed, maxSpeed, text)
}
