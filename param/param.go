// Package param declares tunable parameters, once each. The window's panel,
// --set, scenario files and the reference page all read these declarations.
//
// A declaration is bound to a field of a plain settings struct, so the settings
// stay copyable and the code that uses them reads an ordinary field. An algorithm
// that has no field there, such as one in another module, declares a [Key].
package param

import (
	"gridrover/geom"
	"gridrover/internal/param"
)

type (
	// Info describes a parameter: its Name, Unit and Help, its range as Min and Max or as
	// Choices, and its Default and Value as text. Numbers are in the unit that people type.
	Info = param.Info
	// Param is a declaration bound to the field that holds its value. Its method Fixed
	// forbids a change during a run, and Formerly gives it a deprecated second name.
	Param = param.Param
	// List is a set of parameters with distinct names. Its method Reset gives each its default,
	// Describe returns their Infos, and Set(name, text) changes one. Tune is Set for a run that has begun.
	List = param.List
)

// Float declares a number in [low, high].
func Float(field *float64, name string, def float64, unit string, low, high float64, help string) Param {
	return param.Number(Info{Name: name, Unit: unit, Help: help, Min: low, Max: high}, def,
		func() float64 { return *field }, func(x float64) { *field = x })
}

// Int declares a whole number in [low, high].
func Int(field *int, name string, def int, unit string, low, high int, help string) Param {
	return param.Number(Info{Name: name, Unit: unit, Help: help, Min: float64(low), Max: float64(high), Whole: true}, float64(def),
		func() float64 { return float64(*field) }, func(x float64) { *field = int(x) })
}

// Angle declares an angle that is stored in radians and typed in degrees. The
// default and the bounds are in degrees.
func Angle(field *float64, name string, def, low, high float64, help string) Param {
	return param.Number(Info{Name: name, Unit: "°", Help: help, Min: low, Max: high}, def,
		func() float64 { return geom.Degrees(*field) }, func(x float64) { *field = geom.Radians(x) })
}

// Choice declares one name out of several.
func Choice(field *string, name, def string, choices []string, help string) Param {
	return param.Choice(field, name, def, choices, help)
}
