// Package param defines the types of the public package param, which is the one to import.
// They were released under this path, and a type that moves is another type to apidiff.
package param

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gridrover/geom"
	"gridrover/internal/spell"
)

// Info describes a parameter. Its numbers are in the unit that people type.
type Info struct {
	Name, Unit, Help string
	// Min and Max bound a number, both included.
	Min, Max float64
	// Whole is set when a number has no fraction.
	Whole bool
	// Choices lists the values of a parameter that is not a number.
	Choices []string
	// Fixed is set when the parameter cannot change once a run has begun.
	Fixed bool
	// Default and Value are written as Set reads them.
	Default, Value string
	// Alias is a deprecated name that the parameter also answers to, or "".
	Alias string `json:",omitempty"`
}

// Param is a declaration bound to the field that holds its value.
type Param struct {
	info  Info
	get   func() string
	set   func(text string) error
	reset func()
}

// Choice declares one name out of several.
func Choice(field *string, name, def string, choices []string, help string) Param {
	return Param{
		info:  Info{Name: name, Help: help, Choices: choices, Default: def},
		get:   func() string { return *field },
		reset: func() { *field = def },
		set: func(text string) error {
			if !slices.Contains(choices, text) {
				return fmt.Errorf("%s cannot be %q: choose from %s", name, text, strings.Join(choices, ", "))
			}
			*field = text
			return nil
		},
	}
}

// Fixed returns p marked as one that cannot change once a run has begun.
func (p Param) Fixed() Param {
	p.info.Fixed = true
	return p
}

// Formerly returns p with a deprecated name that still sets it.
func (p Param) Formerly(alias string) Param {
	p.info.Alias = alias
	return p
}

// Number declares a number that is read by get and written by put.
func Number(info Info, def float64, get func() float64, put func(float64)) Param {
	def = geom.Clamp(def, info.Min, info.Max)
	info.Default = format(def)
	return Param{
		info:  info,
		get:   func() string { return format(get()) },
		reset: func() { put(def) },
		set: func(text string) error {
			x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
			switch {
			case err != nil || math.IsNaN(x):
				return fmt.Errorf("%s must be a number, not %q", info.Name, text)
			case info.Whole && x != math.Trunc(x):
				return fmt.Errorf("%s must be a whole number, not %s", info.Name, text)
			case x < info.Min || x > info.Max:
				return fmt.Errorf("%s must be from %s to %s, not %s",
					info.Name, format(info.Min), strings.TrimSpace(format(info.Max)+" "+info.Unit), text)
			}
			put(x)
			return nil
		},
	}
}

// format writes a whole number in full, and any other to six digits, which hides
// the rounding of an angle on its way to radians and back.
func format(x float64) string {
	if x == math.Trunc(x) {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

// List is a set of parameters with distinct names.
type List []Param

// Reset gives every parameter its default. It panics if two have the same name,
// since that is a mistake in the program.
func (l List) Reset() {
	names := map[string]bool{}
	for _, p := range l {
		if names[p.info.Name] {
			panic("param: " + p.info.Name + " is declared twice")
		}
		names[p.info.Name] = true
		p.reset()
	}
}

// Describe returns the parameters with their present values.
func (l List) Describe() []Info {
	infos := make([]Info, len(l))
	for i, p := range l {
		infos[i] = p.info
		infos[i].Value = p.get()
	}
	return infos
}

// Has reports whether a parameter has the given name.
func (l List) Has(name string) bool {
	_, err := l.find(name)
	return err == nil
}

// Set gives a parameter the value written in text. An unknown name or a bad
// value changes nothing, and the error says what would be right.
func (l List) Set(name, text string) error {
	p, err := l.find(name)
	if err != nil {
		return err
	}
	return p.set(text)
}

// Tune is Set for a run that has begun: it refuses a fixed parameter.
func (l List) Tune(name, text string) error {
	if p, err := l.find(name); err == nil && p.info.Fixed {
		return fmt.Errorf("%s cannot change during a run", name)
	}
	return l.Set(name, text)
}

func (l List) find(name string) (Param, error) {
	names := make([]string, len(l))
	for i, p := range l {
		if p.info.Name == name || name != "" && p.info.Alias == name {
			return p, nil
		}
		names[i] = p.info.Name
	}
	return Param{}, fmt.Errorf("unknown parameter %q: the nearest is %q", name, spell.Nearest(name, names))
}
