package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/param"
	"gridrover/robot"
	"gridrover/sim"
)

// This file writes a scenario's text, laid out as people write it: a line for each thing.

// source is the input that a scenario's fields do not keep, and that saving it needs.
type source struct {
	// assignments keep all their digits, whereas a parameter's value is written with six.
	assignments []assignment
	// recordings has one for each group of recorded movers, in order.
	recordings []trailSource
}

type trailSource struct {
	file   string
	offset geom.Vec
	from   float64
}

func (d *draft) noteAssignments(Options) error {
	for _, a := range slices.Concat(d.robotParams, d.settings) {
		d.source.assignments = append(d.source.assignments, assignment{a.name, a.value, "set"})
	}
	return nil
}

// encode returns the text of a file in a folder, which names the given maps.
func (s *Scenario) encode(folder, floor, known string) (string, error) {
	movers, moversErr := s.encodeMovers(folder)
	boxes := s.namedBoxes()
	events, eventsErr := encodeEvents(s.Events, boxes)
	settings, settingsErr := s.encodeSettings()
	var b strings.Builder
	key := func(name, value string) {
		if value != "" {
			fmt.Fprintf(&b, "%s: %s\n", name, value)
		}
	}
	block := func(name, lead string, lines []string) {
		if len(lines) > 0 {
			fmt.Fprintf(&b, "%s:\n%s%s\n", name, lead, strings.Join(lines, "\n"+lead))
		}
	}
	key("version", strconv.Itoa(formatVersion))
	key("title", word(s.Title))
	key("map", word(floor))
	key("known_map", word(known))
	key("seed", strconv.FormatUint(s.Seed, 10))
	key("mission", string(s.Mission))
	key("time_limit", decimal(s.TimeLimit))
	key("speed", decimal(s.Speed))
	key("robot", s.Spec.Model)
	if s.Start != nil {
		key("start", encodePose(*s.Start))
	}
	if s.BelievedStart != nil {
		key("believed_start", encodePose(*s.BelievedStart))
	}
	if s.Area != (geom.Rect{}) {
		key("explore_within", encodeRect(s.Area))
	}
	s.encodeForage(key)
	block("food", "  - ", each(s.Food, encodePoint))
	block("customers", "  - ", each(s.Customers, encodeCustomer))
	block("boxes", "  - ", each(boxes, func(b sim.Box) string {
		return braces("name", word(b.Name), "at", encodePoint(b.At), "size", encodePoint(b.Size))
	}))
	block("glass", "  - ", each(s.Hazards.Glass, encodePane))
	block("low_obstacles", "  - ", each(s.Hazards.LowObstacles, encodeRect))
	block("keep_out", "  - ", each(s.KeepOut, encodeRect))
	block("movers", "  - ", movers)
	block("events", "  - ", events)
	block("set", "  ", settings)
	block("captions", "  - ", each(s.Captions, encodeCaption))
	return b.String(), errors.Join(moversErr, eventsErr, settingsErr)
}

// encodeSettings returns the parameters that were given, and any others that are not at their defaults.
func (s *Scenario) encodeSettings() ([]string, error) {
	d := newDraft(s.Name)
	d.model, d.settings = cmp.Or(s.Spec.Model, robot.DefaultModel), slices.Clone(s.source.assignments)
	// The defaults of each list follow from those before it.
	for _, params := range []func(Scenario) param.List{
		func(s Scenario) param.List { return s.Realism.Params()[:1] }, // This is sim.realism itself.
		func(s Scenario) param.List { return s.Realism.Params() },
		func(s Scenario) param.List { return s.Spec.Params() },
		func(s Scenario) param.List { return s.Settings.Params(s.Spec) },
	} {
		if err := d.configure(Options{}); err != nil {
			return nil, err
		}
		got := params(d.Scenario).Describe()
		for i, want := range params(*s).Describe() {
			if want.Value != got[i].Value {
				d.settings = append(d.settings, assignment{want.Name, want.Value, s.Name})
			}
		}
	}
	var lines []string
	for i, a := range d.settings {
		if !slices.ContainsFunc(d.settings[i+1:], func(later assignment) bool { return later.name == a.name }) {
			lines = append(lines, a.name+": "+word(a.value))
		}
	}
	return lines, d.configure(Options{})
}

func (s *Scenario) encodeMovers(folder string) (lines []string, err error) {
	sources := s.source.recordings
	for _, m := range s.Movers {
		fields := []string{"kind", string(m.Kind), "count", strconv.Itoa(m.Count), "radius", decimal(m.Radius), "speed", decimal(m.Speed)}
		switch m.Kind {
		case sim.Walk:
		case sim.Patrol:
			fields = append(fields, "route", brackets(each(m.Route, encodePoint)))
		case sim.Crowd:
			fields = append(fields, "circle", tuple(m.Circle.Centre.X, m.Circle.Centre.Y, m.Circle.Radius))
		case sim.Recorded:
			if len(sources) == 0 {
				return nil, errors.New("its recorded people did not come from a file")
			}
			fields = []string{
				"kind", string(m.Kind), "radius", decimal(m.Radius), "file", word(relative(folder, sources[0].file)),
				"offset", encodePoint(sources[0].offset), "from", decimal(sources[0].from),
			}
			sources = sources[1:]
		}
		lines = append(lines, braces(fields...))
	}
	return lines, nil
}

// relative returns the relative path from a folder to a file or, if there is none, the file's full path.
func relative(folder, file string) string {
	if full, err := filepath.Abs(file); err == nil {
		file = full
	}
	if full, err := filepath.Abs(folder); err == nil {
		if relativePath, err := filepath.Rel(full, file); err == nil {
			return filepath.ToSlash(relativePath)
		}
	}
	return file
}

// namedBoxes returns the boxes, with a name for each that an event must refer to.
func (s *Scenario) namedBoxes() []sim.Box {
	boxes := slices.Clone(s.Boxes)
	for _, event := range s.Events {
		if id := event.Box(); 0 < id && id <= len(boxes) {
			for n := id; boxes[id-1].Name == ""; n++ {
				if name := fmt.Sprint("box", n); boxID(boxes, name) == 0 {
					boxes[id-1].Name = name
				}
			}
		}
	}
	return boxes
}

// Box returns the ID of the box that the event moves or removes, or 0.
func (e Event) Box() int {
	switch c := e.Edit.(type) {
	case edit.MoveBox:
		return c.ID
	case edit.RemoveBox:
		return c.ID
	default:
		return 0
	}
}

func encodeEvents(events []Event, boxes []sim.Box) (lines []string, err error) {
	for _, event := range events {
		var box string
		if id := event.Box(); 0 < id && id <= len(boxes) {
			box = word(boxes[id-1].Name)
		}
		var fields []string
		switch c := event.Edit.(type) {
		case edit.MoveBox:
			fields = []string{"move_box", box, "to", encodePoint(c.To)}
		case edit.RemoveBox:
			fields = []string{"remove_box", box}
		case edit.Kidnap:
			fields = []string{"kidnap", encodePose(c.To)}
		case edit.AddCustomer:
			fields = []string{"add_customer", encodeCustomer(c)}
		case edit.AddWalker:
			fields = []string{"add_person", braces("at", encodePoint(c.At), "radius", decimal(c.Radius), "speed", decimal(c.Speed))}
		case edit.AddFood, edit.MoveFood, edit.RemoveFood:
			fields = encodeFoodEdit(c)
		case edit.Set:
			fields = []string{"set", braces(word(c.Name), word(c.Value))}
		default:
			return nil, fmt.Errorf("a scenario file has no way to say the event at %g s (%T)", event.Time, c)
		}
		lines = append(lines, braces(append([]string{"t", decimal(event.Time)}, fields...)...))
	}
	return lines, nil
}

func encodeCaption(c Caption) string {
	pause := ""
	if c.Pause {
		pause = "true"
	}
	return strings.Join(pairs("t", decimal(c.Time), "text", word(c.Text), "try", word(c.Try),
		"show", brackets(each(c.Show, word)), "hide", brackets(each(c.Hide, word)), "view", c.View, "pause", pause), "\n    ")
}

func encodeCustomer(c edit.AddCustomer) string {
	if c.Name == "" {
		return encodePoint(c.At)
	}
	return braces("name", word(c.Name), "at", encodePoint(c.At))
}

func encodePoint(p geom.Vec) string { return tuple(p.X, p.Y) }

func encodeRect(r geom.Rect) string { return tuple(r.Min.X, r.Min.Y, r.Max.X, r.Max.Y) }

// encodePose writes the heading with the fewest digits that read back as the same angle.
// A heading that was never given in degrees may have none, and is then off in its last bit.
func encodePose(p geom.Pose) string {
	degrees := geom.Degrees(p.Theta)
	const maxDigits = 17 // enough for any float64
	for digits := 1; digits <= maxDigits; digits++ {
		for _, turn := range [...]float64{0, 360, -360} {
			short, _ := strconv.ParseFloat(strconv.FormatFloat(degrees+turn, 'g', digits, 64), 64)
			if geom.Wrap(geom.Radians(math.Mod(short, 360))) == p.Theta {
				return tuple(p.X, p.Y, short)
			}
		}
	}
	return tuple(p.X, p.Y, degrees)
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func tuple(numbers ...float64) string { return brackets(each(numbers, decimal)) }

var plainWord = regexp.MustCompile(`^\w([\w./ -]*[\w.])?$`)

// word writes a text, in quotes if it needs them. Go's escapes are all YAML's too.
func word(text string) string {
	if text == "" || plainWord.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}

func brackets(items []string) string {
	if len(items) == 0 {
		return ""
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func braces(keysAndValues ...string) string {
	return "{" + strings.Join(pairs(keysAndValues...), ", ") + "}"
}

// pairs joins each key to the value after it, and leaves out those with none.
func pairs(keysAndValues ...string) (joined []string) {
	for pair := range slices.Chunk(keysAndValues, 2) {
		if pair[1] != "" {
			joined = append(joined, pair[0]+": "+pair[1])
		}
	}
	return joined
}

func each[T any](items []T, write func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = write(item)
	}
	return texts
}
