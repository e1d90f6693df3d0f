package param

import (
	"maps"

	"gridrover/internal/param"
)

// Keys declares the parameters of registered algorithms. Each kind of algorithm has one,
// such as control.Parameters, and its settings keep the values in a field called Extra:
//
//	var gain = control.Parameters.Float("mine.gain", 2, "1/s", 0, 10, "How hard it steers.")
//
//	turn := gain.In(situation.Settings.Extra) * bearing
//
// Declare them in package-level variables, so that they exist before any run starts.
// S is the type of the settings. With it, reading a key from the wrong settings does not compile.
type Keys[S any] struct{ keys []Key[S] }

// Key is a number that is declared in Keys.
type Key[S any] struct {
	info Info
	def  float64
}

// Values holds a value for each Key. The zero value holds the defaults, and a copy is independent.
type Values[S any] struct {
	// changed is never written to once it is shared. It is a pointer so that settings can be compared with ==.
	changed *map[string]float64
}

// Float declares a number in [low, high].
func (k *Keys[S]) Float(name string, def float64, unit string, low, high float64, help string) Key[S] {
	return k.add(Key[S]{Info{Name: name, Unit: unit, Help: help, Min: low, Max: high}, def})
}

// Int declares a whole number in [low, high].
func (k *Keys[S]) Int(name string, def int, unit string, low, high int, help string) Key[S] {
	return k.add(Key[S]{Info{Name: name, Unit: unit, Help: help, Min: float64(low), Max: float64(high), Whole: true}, float64(def)})
}

func (k *Keys[S]) add(key Key[S]) Key[S] {
	k.keys = append(k.keys, key)
	return key
}

// Bind returns the declarations, bound to some values.
func (k *Keys[S]) Bind(v *Values[S]) (list List) {
	for _, key := range k.keys {
		list = append(list, param.Number(key.info, key.def, func() float64 { return key.In(*v) }, func(x float64) { key.set(v, x) }))
	}
	return list
}

// In returns the key's value, which is whole if it was declared by Int.
func (k Key[S]) In(v Values[S]) float64 {
	if v.changed != nil {
		if x, ok := (*v.changed)[k.info.Name]; ok {
			return x
		}
	}
	return k.def
}

func (k Key[S]) set(v *Values[S], x float64) {
	if x == k.In(*v) {
		return
	}
	changed := map[string]float64{}
	if v.changed != nil {
		maps.Copy(changed, *v.changed)
	}
	changed[k.info.Name] = x
	v.changed = &changed
}
