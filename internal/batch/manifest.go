package batch

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	manifestName    = "experiment.json"
	manifestVersion = 1
)

// manifest is the content of experiment.json: all that the results depend on.
type manifest struct {
	Version int    `json:"version"`
	Build   string `json:"build"`
	Experiment
	// Inputs holds the fingerprint of each group's scenario.
	Inputs []string `json:"inputs"`
}

func readManifest(dir string) (m manifest, err error) {
	path := filepath.Join(dir, manifestName)
	text, err := os.ReadFile(path)
	if err != nil {
		return m, err
	}
	if err = json.Unmarshal(text, &m); err == nil {
		err = m.check()
	}
	switch {
	case m.Version > manifestVersion:
		return m, fmt.Errorf("%s: this gridrover reads version %d, not %d", path, manifestVersion, m.Version)
	case err != nil:
		return m, fmt.Errorf("%s is damaged: %w", path, err)
	case len(m.Inputs) != m.groups():
		return m, fmt.Errorf("%s is damaged: it has %d inputs, not %d", path, len(m.Inputs), m.groups())
	}
	return m, nil
}

func (m manifest) write(w io.Writer) error { return json.NewEncoder(w).Encode(m) }

// id returns the hash that each result of this experiment carries.
func (m manifest) id() string { return digest(func(w io.Writer) { _ = m.write(w) }) }

// difference says how another experiment differs from m, or is "" if it does not.
func (m manifest) difference(other manifest) string {
	for _, part := range []struct {
		name       string
		was, isNow []string
	}{
		{"worlds", m.Worlds, other.Worlds},
		{"seeds", []string{ranges(m.Seeds)}, []string{ranges(other.Seeds)}},
		{"--vary", m.varied(), other.varied()},
		{"flags", m.Flags, other.Flags},
		{"gridrover", []string{m.Build}, []string{other.Build}},
	} {
		if !slices.Equal(part.was, part.isNow) {
			return fmt.Sprintf("%s %q, not %q", part.name, strings.Join(part.was, " "), strings.Join(part.isNow, " "))
		}
	}
	for group, input := range m.Inputs {
		if input != other.Inputs[group] {
			return "other contents in the files of " + m.world(group*len(m.Seeds))
		}
	}
	return ""
}

// varied writes the axes as ParseAxis reads them.
func (x Experiment) varied() (texts []string) {
	for _, axis := range x.Axes {
		texts = append(texts, axis.Key+"="+strings.Join(axis.Values, ","))
	}
	return texts
}

// ranges writes rising numbers as ParseSeeds reads them.
func ranges(numbers []uint64) string {
	var parts []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[n-1]+1 {
			n++
		}
		part := fmt.Sprint(numbers[0])
		if n > 1 {
			part += fmt.Sprint("-", numbers[n-1])
		}
		parts, numbers = append(parts, part), numbers[n:]
	}
	return strings.Join(parts, ",")
}
