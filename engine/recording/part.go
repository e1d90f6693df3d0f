package recording

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
)

// part is one named piece of a frame.
type part struct {
	name string
	// write returns the part's JSON, or nil if it is as it was in the last frame.
	write func(now, last *frame) ([]byte, error)
	read  func(f *frame, data []byte) error
	// cumulative is set if the JSON says how the part changed, so that none can be skipped.
	cumulative bool
}

// whole is a part that is written out in full when it changes, to so many decimals.
func whole[T any](name string, decimals int, field func(*frame) *T) part {
	return part{
		name: name,
		write: func(now, last *frame) ([]byte, error) {
			if reflect.DeepEqual(*field(now), *field(last)) {
				return nil, nil
			}
			return marshal(*field(now), decimals)
		},
		read: func(f *frame, data []byte) error {
			var fresh T // The old value is shared with snapshots, so it is not decoded into.
			err := json.Unmarshal(data, &fresh)
			*field(f) = fresh
			return err
		},
	}
}

// splice says how a list changed: it dropped its first Drop items, kept the next Keep, and went on with Add.
type splice[T any] struct {
	Drop, Keep int `json:",omitempty"`
	Add        []T
}

// list is a part that mostly grows at its end.
func list[T comparable](name string, decimals int, field func(*frame) *[]T) part {
	return part{
		name: name, cumulative: true,
		write: func(now, last *frame) ([]byte, error) {
			items, old := *field(now), *field(last)
			var s splice[T]
			if len(items) > 0 {
				s.Drop = max(slices.Index(old, items[0]), 0)
			}
			for s.Keep < min(len(items), len(old)-s.Drop) && items[s.Keep] == old[s.Drop+s.Keep] {
				s.Keep++
			}
			s.Add = items[s.Keep:]
			if s.Keep == len(old) && len(s.Add) == 0 {
				return nil, nil
			}
			return marshal(s, decimals)
		},
		read: func(f *frame, data []byte) error {
			var s splice[T]
			old := *field(f)
			if err := json.Unmarshal(data, &s); err != nil {
				return err
			}
			if s.Drop < 0 || s.Keep < 0 || s.Drop > len(old) || s.Keep > len(old)-s.Drop {
				return errors.New("it keeps more than there is")
			}
			// Copies of a frame are clipped, so appending at the very end harms none of them.
			kept := old[s.Drop:]
			if s.Keep < len(kept) {
				kept = slices.Clip(kept[:s.Keep])
			}
			*field(f) = append(kept, s.Add...)
			return nil
		},
	}
}

// exact, as a number of decimals, leaves numbers as they are.
const exact = -1

// marshal returns JSON with every fraction cut to so many decimals, which is what makes it pack well.
func marshal[T any](value T, decimals int) ([]byte, error) {
	text, err := json.Marshal(value)
	if err != nil || decimals == exact {
		return text, err
	}
	rounded := make([]byte, 0, len(text)/2)
	for i := 0; i < len(text); {
		end := i + 1
		switch c := text[i]; {
		case c == '"':
			for ; text[end] != '"'; end++ {
				if text[end] == '\\' {
					end++
				}
			}
			end++
		case c == '-' || '0' <= c && c <= '9':
			for end < len(text) && bytes.IndexByte([]byte("0123456789+-.e"), text[end]) >= 0 {
				end++
			}
			if bytes.ContainsAny(text[i:end], ".e") {
				x, _ := strconv.ParseFloat(string(text[i:end]), 64)
				rounded, i = appendRounded(rounded, x, decimals), end
				continue
			}
		}
		rounded, i = append(rounded, text[i:end]...), end
	}
	return rounded, nil
}

func appendRounded(text []byte, x float64, decimals int) []byte {
	const traceDecimals = 5
	if decimals >= traceDecimals {
		// This rounds exactly as trace.csv does, so that a replay gives the same file.
		return strconv.AppendFloat(text, x, 'f', decimals, 64)
	}
	scale := math.Pow10(decimals)
	return strconv.AppendFloat(text, math.Round(x*scale)/scale, 'f', -1, 64)
}
