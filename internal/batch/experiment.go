// Package batch runs experiments: worlds × varied settings × seeds.
//
// Each run is named by the arguments that would open it in the window, and its
// result is a file of its own. So a batch can be killed and resumed, or shared
// out among processes that know nothing of each other, and runs.csv depends on
// nothing but the experiment.
package batch

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxRuns is the most runs that an experiment may have.
const maxRuns = 100_000

// Experiment is a run for each world, each combination of the axes' values, and each seed.
type Experiment struct {
	Worlds []string `json:"worlds"`
	Axes   []Axis   `json:"vary"`
	Seeds  []uint64 `json:"seeds"`
	// Flags are the arguments that all runs share.
	Flags []string `json:"flags"`
}

// Axis is something that is varied.
type Axis struct {
	Key    string   `json:"key"`
	Values []string `json:"values"`
	// Flag is set if the key names a flag of its own, not a parameter for --set.
	Flag bool `json:"flag"`
}

// ParseAxis reads "KEY=A,B".
func ParseAxis(text string) (Axis, error) {
	key, list, ok := strings.Cut(text, "=")
	axis := Axis{Key: strings.TrimSpace(key)}
	for value := range strings.SplitSeq(list, ",") {
		axis.Values = append(axis.Values, strings.TrimSpace(value))
	}
	if !ok || axis.Key == "" || slices.Contains(axis.Values, "") {
		return Axis{}, fmt.Errorf("%q is not KEY=A,B, such as planner=astar,jps", text)
	}
	return axis, nil
}

// ParseSeeds reads seeds and ranges of them, such as "1-50" or "3,7,10-12", and
// returns them in rising order.
func ParseSeeds(text string) ([]uint64, error) {
	var seeds []uint64
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, err1 := strconv.ParseUint(strings.TrimSpace(from), 10, 64)
		last, err2 := strconv.ParseUint(strings.TrimSpace(to), 10, 64)
		switch {
		case err1 != nil || err2 != nil:
			return nil, fmt.Errorf("%q is not a seed or a range: write 1-50, or 3,7,10-12", part)
		case last < first:
			return nil, fmt.Errorf("the range %s runs backwards", part)
		case last-first >= uint64(maxRuns-len(seeds)):
			return nil, fmt.Errorf("%s is over the limit of %d runs", text, maxRuns)
		}
		for i := range last - first + 1 {
			seeds = append(seeds, first+i)
		}
	}
	slices.Sort(seeds)
	return slices.Compact(seeds), nil
}

// Shard is the Index-th of Count shares of an experiment, from 1. It has every
// Count-th run, so that slow worlds and settings are spread over all shards.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, err1 := strconv.Atoi(i)
	count, err2 := strconv.Atoi(n)
	if err1 != nil || err2 != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("%q is not I/N with I from 1 to N, such as 2/8", text)
	}
	return Shard{index, count}, nil
}

func (s Shard) has(run int) bool { return run%s.Count == s.Index-1 }

// check refuses an experiment that is empty, too large, or has a run twice.
func (x Experiment) check() error {
	runs, keys, texts := len(x.Seeds), []string{}, slices.Concat(x.Worlds, x.Flags)
	grow := func(what string, values []string) error {
		runs *= len(values)
		if runs > maxRuns {
			return fmt.Errorf("the experiment is over the limit of %d runs", maxRuns)
		}
		return distinct(what, values)
	}
	if err := grow("the world", x.Worlds); err != nil {
		return err
	}
	for _, axis := range x.Axes {
		if err := grow("--vary "+axis.Key+":", axis.Values); err != nil {
			return err
		}
		keys, texts = append(keys, axis.Key), append(texts, axis.Values...)
	}
	if i := slices.IndexFunc(texts, func(text string) bool { return !utf8.ValidString(text) }); i >= 0 {
		return fmt.Errorf("%q is not UTF-8, so it cannot be written in the results", texts[i])
	}
	if runs == 0 {
		return errors.New("the experiment has no runs")
	}
	return distinct("--vary", keys)
}

func distinct(what string, values []string) error {
	seen := map[string]bool{}
	for _, value := range values {
		if seen[value] {
			return fmt.Errorf("%s %s is given twice", what, value)
		}
		seen[value] = true
	}
	return nil
}

// Runs are numbered from 0: by world, then by the axes' values, then by seed. A
// group is the runs that differ only by seed.

func (x Experiment) size() int { return x.groups() * len(x.Seeds) }

func (x Experiment) groups() int { return len(x.Worlds) * x.groupsPerWorld() }

func (x Experiment) groupsPerWorld() int {
	n := 1
	for _, axis := range x.Axes {
		n *= len(axis.Values)
	}
	return n
}

func (x Experiment) group(run int) int { return run / len(x.Seeds) }

func (x Experiment) world(run int) string { return x.Worlds[x.group(run)/x.groupsPerWorld()] }

func (x Experiment) seed(run int) string { return strconv.FormatUint(x.Seeds[run%len(x.Seeds)], 10) }

// values returns a run's value on each axis.
func (x Experiment) values(run int) []string {
	values, rest := make([]string, len(x.Axes)), x.group(run)
	for i, axis := range slices.Backward(x.Axes) {
		values[i], rest = axis.Values[rest%len(axis.Values)], rest/len(axis.Values)
	}
	return values
}

// arguments returns the world and flags of a run.
func (x Experiment) arguments(run int) []string {
	world := x.world(run)
	if strings.HasPrefix(world, "-") {
		world = "./" + world
	}
	args := append([]string{world, "--seed", x.seed(run)}, x.Flags...)
	for i, value := range x.values(run) {
		if axis := x.Axes[i]; axis.Flag {
			args = append(args, "--"+axis.Key+"="+value)
		} else {
			args = append(args, "--set", axis.Key+"="+value)
		}
	}
	return args
}

// describe names a run for people.
func (x Experiment) describe(run int) string { return x.describeGroup(run) + ", seed " + x.seed(run) }

func (x Experiment) describeGroup(run int) string {
	parts := []string{x.world(run)}
	for i, value := range x.values(run) {
		parts = append(parts, x.Axes[i].Key+"="+value)
	}
	return strings.Join(parts, ", ")
}
