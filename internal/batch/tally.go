package batch

import (
	"fmt"
	"slices"
	"strings"

	"gridrover/engine/record"
)

// Tally says how far an experiment has come.
type Tally struct {
	// Made counts the runs in the folder, out of Total. Outcomes counts them in words.
	Made, Total int
	Outcomes    string
	// Remaining and Faults count the shard's own runs that are missing, or ended in a fault.
	Remaining, Faults int
	// Missing says, in a few lines, which runs of the experiment are not made.
	Missing []string
}

func (f *folder) tally(shard Shard) Tally {
	list := made(f.results)
	t := Tally{Made: len(list), Total: f.size(), Outcomes: countOutcomes(list), Missing: f.missingSeeds()}
	for run, r := range f.results {
		switch {
		case !shard.has(run):
		case r == nil:
			t.Remaining++
		case r.Summary.Outcome == record.Fault:
			t.Faults++
		}
	}
	if shards := f.missingShards(); shards != "" {
		t.Missing = append(t.Missing, shards)
	}
	return t
}

func count(list []*result, outcome record.Outcome) (n int) {
	for _, r := range list {
		if r.Summary.Outcome == outcome {
			n++
		}
	}
	return n
}

func countOutcomes(list []*result) string {
	var parts []string
	for _, outcome := range slices.Backward(outcomes) {
		if n := count(list, outcome); n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, outcome))
		}
	}
	return strings.Join(parts, ", ")
}

// missingSeeds lists the seeds that each group lacks.
func (f *folder) missingSeeds() (lines []string) {
	const maxLines = 20
	for first := 0; first < f.size(); first += len(f.Seeds) {
		var seeds []uint64
		for i, seed := range f.Seeds {
			if f.results[first+i] == nil {
				seeds = append(seeds, seed)
			}
		}
		if seeds != nil {
			lines = append(lines, f.describeGroup(first)+": seeds "+ranges(seeds))
		}
	}
	if more := len(lines) - maxLines; more > 1 {
		return append(lines[:maxLines], fmt.Sprintf("and runs of %d more settings", more))
	}
	return lines
}

// missingShards names the shards that the missing runs belong to, if the others
// agree on how many shards there are.
func (f *folder) missingShards() string {
	list := made(f.results)
	if len(list) == 0 || len(list) == f.size() {
		return ""
	}
	n := list[0].Shards
	if n < 2 || slices.ContainsFunc(list, func(r *result) bool { return r.Shards != n }) {
		return ""
	}
	var shards []uint64
	for run, r := range f.results {
		if r == nil {
			shards = append(shards, uint64(run%n+1))
		}
	}
	slices.Sort(shards)
	return fmt.Sprintf("unfinished shards, of %d: %s", n, ranges(slices.Compact(shards)))
}
