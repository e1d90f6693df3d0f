package render

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gridrover/internal/spell"
)

// Switch shows some layers and hides others, in the Flipped of a [Scene]. A name may
// be in any case, with hyphens for spaces. The error tells of each that has no switch.
func Switch(flipped map[string]bool, show, hide []string) (err error) {
	for i, name := range slices.Concat(show, hide) {
		l, unknown := switchable(name)
		if unknown != nil {
			err = errors.Join(err, unknown)
			continue
		}
		shown := i < len(show)
		flipped[l.Name] = l.Off == shown
		delete(flipped, l.formerName)
	}
	return err
}

// switchable returns the layer that has a switch and a name, present or former.
func switchable(name string) (*Layer, error) {
	wanted := strings.ReplaceAll(strings.TrimSpace(name), "-", " ")
	var names []string
	for i := range Layers {
		l := &Layers[i]
		if l.Always {
			continue
		}
		if strings.EqualFold(l.Name, wanted) || l.formerName != "" && strings.EqualFold(l.formerName, wanted) {
			return l, nil
		}
		names = append(names, l.Name)
	}
	return nil, fmt.Errorf("no layer named %q can be switched: the nearest is %q", name, spell.Nearest(name, names))
}
