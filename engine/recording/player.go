package recording

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/internal/deskew"
	"gridrover/internal/oserr"
	"gridrover/robot"
)

const (
	// tickLine ends a frame.
	tickLine = "tick"
	// ticksPerReading gives the history one reading a second.
	ticksPerReading = 10
	// A Player keeps some frames unpacked, as checkpoints to seek from. They are at least
	// minCheckpointSpacing blocks apart, and there are at most maxCheckpoints.
	minCheckpointSpacing, maxCheckpoints = 10, 400
)

// Player shows a recording at any of its ticks. It is an engine.Playback. Where the run
// branched, it shows the branch that came last.
type Player struct {
	path   string
	blocks [][]byte
	// places holds where the frame of each tick is, from tick first on.
	places []place
	first  int
	// checkpoints[i] is the frame just before block i × spacing.
	checkpoints []*frame
	spacing     int

	history engine.History
	orders  [][]order

	// now is the frame at here. shown is its scenario, for as long as that stays the same.
	now   *frame
	here  place
	shown *scenario.Scenario
}

// place is the position of a frame in the file.
type place struct{ block, frame int }

func (p place) before(q place) bool {
	return p.block < q.block || p.block == q.block && p.frame < q.frame
}

// Open reads a recording. One that is cut short or damaged opens as far as it is whole,
// and warn, unless nil, is told.
func Open(path string, warn func(string)) (*Player, error) {
	p := &Player{path: path}
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		err = p.read(file, warn)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, oserr.Cause(err))
	}
	return p, nil
}

func (p *Player) read(r io.Reader, warn func(string)) error {
	blocks, truncated, err := readBlocks(r)
	if err != nil {
		return err
	}
	damage := p.index(blocks)
	if damage == nil && truncated {
		damage = errors.New("the file is cut short")
	}
	switch {
	case len(p.places) == 0 && damage != nil:
		return damage
	case len(p.places) == 0:
		return errors.New("the recording is empty")
	case damage != nil && warn != nil:
		warn(fmt.Sprintf("%s: %v; using the first %.1f s", p.path, damage, float64(p.history.Last)*robot.Tick))
	}
	p.Seek(p.first)
	return nil
}

// index goes through the blocks once, as far as the first bad frame.
func (p *Player) index(blocks [][]byte) error {
	p.spacing = max(minCheckpointSpacing, len(blocks)/maxCheckpoints+1)
	f, allowance := &frame{}, maxBlockSize
	for i, block := range blocks {
		if i%p.spacing == 0 {
			p.checkpoints = append(p.checkpoints, f.clone())
		}
		text, err := unpack(block)
		allowance += maxExpansion*len(block) - len(text)
		if allowance < 0 {
			err = errors.New("it unpacks to far more than any run would")
		}
		p.blocks = blocks[:i+1]
		for n := 0; err == nil && len(text) > 0; n++ {
			if text, err = f.read(text, nil); err == nil {
				err = p.enter(f, place{i, n})
			}
		}
		if err != nil {
			return fmt.Errorf("block %d is damaged: %w", i+1, err)
		}
	}
	return nil
}

// enter adds a frame to the index, in place of any from its tick on.
func (p *Player) enter(f *frame, at place) error {
	if len(p.places) == 0 || f.tick < p.first {
		p.first, p.places = f.tick, nil
	}
	if err := f.check(); err != nil || f.tick < 0 || f.tick > p.first+len(p.places) {
		return errors.Join(err, fmt.Errorf("tick %d does not follow", f.tick))
	}
	h, i := &p.history, f.tick-p.first
	p.places, p.orders = append(p.places[:i], at), append(p.orders[:i], f.edits)
	for len(h.Marks) > 0 && h.Marks[len(h.Marks)-1].Tick >= f.tick {
		h.Marks = h.Marks[:len(h.Marks)-1]
	}
	for len(h.Readings) > 0 && h.Readings[len(h.Readings)-1].Tick >= f.tick {
		h.Readings = h.Readings[:len(h.Readings)-1]
	}
	h.Marks = append(h.Marks, f.marks...)
	if f.tick%ticksPerReading == 0 {
		h.Readings = append(h.Readings, f.reading)
	}
	h.First, h.Last, h.Fixed = p.first, f.tick, true
	return nil
}

// read takes the next frame off some text, and returns the rest. If held is not nil,
// the parts that can be skipped are not decoded, but left there for later.
func (f *frame) read(text []byte, held map[int][]byte) (rest []byte, err error) {
	for len(text) > 0 {
		var line []byte
		line, text, _ = bytes.Cut(text, []byte("\n"))
		name, data, _ := bytes.Cut(line, []byte(" "))
		if string(name) == tickLine {
			f.tick, err = strconv.Atoi(string(data))
			return text, err
		}
		switch i := slices.IndexFunc(parts, func(p part) bool { return p.name == string(name) }); {
		case i < 0: // From a later release.
		case held != nil && !parts[i].cumulative:
			held[i] = data
		default:
			if err := parts[i].read(f, data); err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return nil, errors.New("a frame has no end")
}

// Seek shows a tick, or the nearest that there is.
func (p *Player) Seek(tick int) {
	target := p.places[min(max(tick-p.first, 0), len(p.places)-1)]
	if checkpoint := target.block / p.spacing; p.now == nil || target.before(p.here) || p.here.block < checkpoint*p.spacing {
		p.now, p.here = p.checkpoints[checkpoint].clone(), place{checkpoint * p.spacing, -1}
	}
	// All that is read here was read without fault when the file was opened.
	held := map[int][]byte{}
	for block := p.here.block; block <= target.block; block++ {
		text, _ := unpack(p.blocks[block])
		for at := (place{block, 0}); len(text) > 0 && !target.before(at); at.frame++ {
			if p.here.before(at) {
				text, _ = p.now.read(text, held)
			} else {
				text = skipFrame(text)
			}
		}
	}
	for i, data := range held {
		_ = parts[i].read(p.now, data)
	}
	p.here = target
}

func skipFrame(text []byte) []byte {
	for len(text) > 0 {
		var line []byte
		line, text, _ = bytes.Cut(text, []byte("\n"))
		if bytes.HasPrefix(line, []byte(tickLine+" ")) {
			break
		}
	}
	return text
}

// Step shows the next tick, and reports whether there was one.
func (p *Player) Step() bool {
	if p.now.tick >= p.history.Last {
		return false
	}
	p.Seek(p.now.tick + 1)
	return true
}

// Snapshot returns what was shown at the present tick.
func (p *Player) Snapshot() *engine.Snapshot {
	f := p.now.clone()
	if p.shown == nil {
		p.shown = f.scenario()
	}
	f.belief.Berth, f.belief.Comfort = f.belief.InscribedRadius, f.belief.InflationRadius //nolint:staticcheck // Released programs read these.
	sample := f.sample()
	return &engine.Snapshot{
		Scenario: p.shown, Tick: f.tick, Time: sample.Time, Spec: f.spec, Truth: sample.Truth, Belief: f.belief,
		Scan: deskew.Scan(f.scan, f.recentOdometry), Odometry: f.odometry, Trails: f.trails, Tally: f.tally, FalseDeliveries: f.wrong, Coverage: f.reading.Coverage, Params: f.params, History: p.history,
	}
}
