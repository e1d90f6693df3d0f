package recording

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gridrover/engine/record"
)

func TestVersion1StillOpens(t *testing.T) {
	const sample = "testdata/v1.grr"
	p := must(Open(sample, func(warning string) { t.Error(warning) }))
	summary, _ := p.Replay(func(record.Sample) {})
	s := p.Snapshot()
	b := s.Belief
	if s.Tick != 30 || len(summary.Customers) != 4 || summary.Customers[3].Name != "Zoë" || s.Truth.Map.Width != 240 || len(s.Truth.Movers) != 2 ||
		s.Truth.Movers[0].Radius != 0.2 || len(s.Scan.Ranges) != 360 || len(b.Particles) == 0 || b.Particles[0].Pose.X < 1 || len(b.Path) == 0 ||
		len(b.Frontiers) == 0 || len(b.Frontiers[0].Cells) == 0 || len(b.Graph.Edges) == 0 || b.Grid.Bounds().Empty() || len(s.History.Marks) == 0 || s.Tally.Distance == 0 {
		t.Errorf("something is lost: %+v", summary)
	}
	if _, err := p.Rerun(nil); err != nil {
		t.Error(err)
	}
}

func TestVersion2StillOpens(t *testing.T) {
	p := must(Open("testdata/v2.grr", func(warning string) { t.Error(warning) }))
	p.Replay(func(record.Sample) {})
	s := p.Snapshot()
	if hazards := s.Truth.Hazards; len(hazards.Glass) != 1 || len(hazards.LowObstacles) != 1 || len(s.Belief.Zones) != 1 {
		t.Errorf("got %+v and the zones %v", hazards, s.Belief.Zones)
	}
	if !s.Scan.Deskewed || s.Scan.Duration == 0 || s.Spec.Latency == 0 {
		t.Errorf("the scan lasts %g s, corrected: %t; the latency is %g s", s.Scan.Duration, s.Scan.Deskewed, s.Spec.Latency)
	}
	if again := must(p.Rerun(nil)); len(again.KeepOut) != 1 || again.Spec.Latency != 0.15 {
		t.Errorf("a rerun has the zones %v and a latency of %g s", again.KeepOut, again.Spec.Latency)
	}
}

// A part's JSON takes its keys from the fields of Go types in other packages, so
// renaming a field would quietly empty it in every stored recording.
func TestNothingInASampleIsPassedOver(t *testing.T) {
	met := map[string]bool{}
	for _, sample := range must(filepath.Glob("testdata/*.grr")) {
		blocks, _, err := readBlocks(bytes.NewReader(must(os.ReadFile(sample))))
		if err != nil {
			t.Fatal(err)
		}
		for _, block := range blocks {
			for line := range bytes.Lines(must(unpack(block))) {
				name, stored, _ := bytes.Cut(line, []byte(" "))
				i := slices.IndexFunc(parts, func(p part) bool { return p.name == string(name) })
				if i < 0 && string(name) != tickLine {
					t.Fatalf("%s: nothing reads the part %s", sample, name)
				}
				var f frame
				// A change to a part that is already there cannot be read alone.
				if i < 0 || parts[i].read(&f, stored) != nil {
					continue
				}
				if again := must(parts[i].write(&f, &frame{})); again != nil {
					met[string(name)] = true
					if place := lost(stored, again); place != "" {
						t.Fatalf("%s: %s%s is lost", sample, name, place)
					}
				}
			}
		}
	}
	for _, p := range parts {
		if !met[p.name] {
			t.Errorf("no sample has the part %s", p.name)
		}
	}
}

// lost returns the place of a key that one JSON value has and the other lacks, or "".
func lost(stored, again json.RawMessage) string {
	var was, is map[string]json.RawMessage
	if json.Unmarshal(stored, &was) == nil {
		_ = json.Unmarshal(again, &is)
		for key, value := range was {
			if is[key] == nil {
				return "." + key
			}
			if place := lost(value, is[key]); place != "" {
				return "." + key + place
			}
		}
	}
	var old, fresh []json.RawMessage
	if json.Unmarshal(stored, &old) == nil && len(old) > 0 {
		if json.Unmarshal(again, &fresh) != nil || len(fresh) == 0 {
			return "[0]"
		}
		if place := lost(old[0], fresh[0]); place != "" {
			return fmt.Sprint("[0]", place)
		}
	}
	return ""
}

func TestARecordingKeepsWhoWasWronglyServed(t *testing.T) {
	p := must(Open("testdata/v2-wrongly-served.grr", func(warning string) { t.Error(warning) }))
	summary, _ := p.Replay(func(record.Sample) {})
	s := p.Snapshot()
	if _, wrong := s.FalseDeliveries.Of(s.Belief.Customers[0]); !wrong || summary.Outcome != record.Incomplete {
		t.Errorf("got %+v and the outcome %s", s.FalseDeliveries, summary.Outcome)
	}
}
