package mapio

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"gridrover/geom"
	"gridrover/internal/textfile"
	"gridrover/internal/yamlfile"
	"gridrover/mapping"
)

const (
	// The thresholds that ROS tools save with.
	usualOccupied, usualFree = 0.65, 0.196
	// formatKey marks the maps that Save writes with formatVersion. ROS ignores it.
	formatKey, formatVersion = "gridrover_format", 1
	// maxYAML is the most bytes that a map's YAML file, a handful of lines, may have.
	maxYAML = 1 << 16
)

// rosHeader is what a ROS map's YAML file says.
type rosHeader struct {
	image, mode    string
	resolution     float64
	origin         geom.Pose
	negate         bool
	occupied, free float64
}

// occupancy is the rule of Nav2's map server, single precision and all.
func (h rosHeader) occupancy(grey uint8) mapping.Occupancy {
	if h.mode == "raw" {
		if grey > uint8(mapping.Occupied) {
			return mapping.Unknown
		}
		return mapping.Occupancy(grey)
	}
	chance, occupied, free := float32(grey)/255, float32(h.occupied), float32(h.free)
	if !h.negate {
		chance = 1 - chance
	}
	switch {
	case chance >= occupied:
		return mapping.Occupied
	case chance <= free:
		return mapping.Free
	case h.mode == "scale":
		return mapping.Occupancy(math.Round(float64((chance - free) / (occupied - free) * 100)))
	}
	return mapping.Unknown
}

func (l loader) readROS(name string, r *bufio.Reader) (*mapping.Map, error) {
	fields, err := readFields(r)
	if err != nil {
		return nil, err
	}
	h, err := fields.header(l.Resolution)
	if err != nil {
		return nil, err
	}
	if len(fields.assumed) > 0 {
		l.warn(name, "assuming what the file does not give: %s", strings.Join(fields.assumed, ", "))
	}
	p, err := l.readImageOf(name, h.image)
	if err != nil {
		return nil, fmt.Errorf("line %d: image %w", fields.nodes["image"].Line, err)
	}
	if h.mode == "trinary" && !h.negate && h.occupancy(unknownGrey) == mapping.Free && slices.Contains(p.greys, unknownGrey) {
		l.warn(name, "grey %d usually means unknown, but free_thresh %g makes it free; %g would keep it unknown",
			unknownGrey, h.free, usualFree)
	}
	return p.toMap(h.resolution, h.origin, h.occupancy), nil
}

// readImageOf reads the image that a YAML file names. Such files often keep the
// path that the image had on their author's machine.
func (l loader) readImageOf(name, image string) (picture, error) {
	named, nearby := l.beside(name, image), l.beside(name, path.Base(strings.ReplaceAll(image, `\`, "/")))
	p, err := readFile(l.open, named, readPicture)
	if !errors.Is(err, fs.ErrNotExist) || nearby == named {
		return p, err
	}
	p, nearbyErr := readFile(l.open, nearby, readPicture)
	if nearbyErr != nil {
		return p, fmt.Errorf("%w; also tried %w", err, nearbyErr)
	}
	l.warn(name, "there is no image %s, so using %s", image, nearby)
	return p, nil
}

// rosFields holds the keys of a YAML file while they are checked one by one.
type rosFields struct {
	nodes   map[string]yaml.Node
	assumed []string // the defaults that stood in for missing keys
	err     error    // the first fault
}

func readFields(r io.Reader) (*rosFields, error) {
	text, err := io.ReadAll(io.LimitReader(r, maxYAML+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxYAML {
		return nil, fmt.Errorf("not a ROS map: it is over %d KiB long", maxYAML>>10)
	}
	decoded, err := textfile.Decode(text)
	if err != nil {
		return nil, err
	}
	top, err := yamlfile.Parse(decoded)
	if err != nil {
		return nil, err
	}
	if top.Kind != yaml.MappingNode {
		return nil, errors.New(`not a ROS map: expected lines such as "image: map.pgm"`)
	}
	fields := &rosFields{nodes: map[string]yaml.Node{}}
	for pair := range slices.Chunk(top.Content, 2) {
		if _, twice := fields.nodes[pair[0].Value]; twice {
			return nil, fmt.Errorf("line %d: %s is given twice", pair[0].Line, pair[0].Value)
		}
		fields.nodes[pair[0].Value] = *pair[1]
	}
	return fields, nil
}

// header checks the keys. A resolution other than zero overrides the file's.
func (f *rosFields) header(resolution float64) (rosHeader, error) {
	h := rosHeader{resolution: resolution, mode: "trinary", occupied: usualOccupied, free: usualFree}
	version, origin, negate := 0, []float64{0, 0, 0}, "0"
	field(f, formatKey, &version, fmt.Sprintf("a plain number of at most %d (a later release of gridrover may have saved this map)", formatVersion),
		func(v int) bool { return v <= formatVersion })
	if !field(f, "image", &h.image, "the name of a file", func(s string) bool { return s != "" }) {
		return h, errors.New(`not a ROS map: it has no "image" key`)
	}
	if resolution == 0 && !field(f, "resolution", &h.resolution, "a cell's side in metres, such as 0.05",
		func(x float64) bool { return checkResolution(x) == nil }) {
		return h, errors.New(`there is no "resolution" key: add one, or give --resolution`)
	}
	if !field(f, "origin", &origin, "three numbers, [x, y, yaw]", isPose) {
		f.assumed = append(f.assumed, "origin [0, 0, 0]")
	}
	field(f, "mode", &h.mode, "trinary, scale or raw", oneOf("trinary", "scale", "raw"))
	field(f, "negate", &negate, "0 or 1", oneOf("0", "1", "false", "true"))
	threshold := func(key string, value *float64) {
		if !field(f, key, value, "a number from 0 to 1", func(x float64) bool { return 0 <= x && x <= 1 }) {
			f.assumed = append(f.assumed, fmt.Sprintf("%s %g", key, *value))
		}
	}
	threshold("occupied_thresh", &h.occupied)
	threshold("free_thresh", &h.free)
	if f.err == nil && h.free > h.occupied {
		f.err = fmt.Errorf("line %d: free_thresh %g is above occupied_thresh %g",
			cmp.Or(f.nodes["free_thresh"].Line, f.nodes["occupied_thresh"].Line), h.free, h.occupied)
	}
	h.mode = strings.ToLower(h.mode)
	h.negate = oneOf("1", "true")(negate)
	h.origin = geom.P(origin[0], origin[1], origin[2])
	return h, f.err
}

// field reads a key into value if it is valid, and reports whether it is there.
func field[T any](f *rosFields, key string, value *T, want string, valid func(T) bool) bool {
	node, there := f.nodes[key]
	if !there || f.err != nil {
		return there
	}
	var read T
	switch {
	case node.Tag != "!!null" && node.Decode(&read) == nil && valid(read):
		*value = read
	case node.Kind == yaml.ScalarNode:
		f.err = fmt.Errorf("line %d: %s must be %s, not %q", node.Line, key, want, node.Value)
	default:
		f.err = fmt.Errorf("line %d: %s must be %s", node.Line, key, want)
	}
	return true
}

func isPose(numbers []float64) bool {
	const maxCoordinate = 1e9 // leaves room for coordinates on the globe, and refuses NaN
	return len(numbers) == 3 && !slices.ContainsFunc(numbers, func(x float64) bool { return !(math.Abs(x) <= maxCoordinate) })
}

func oneOf(words ...string) func(string) bool {
	return func(word string) bool { return slices.Contains(words, strings.ToLower(word)) }
}
