package batch

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"gridrover/engine/record"
	"gridrover/internal/atomicfile"
	"gridrover/internal/oserr"
)

// The names in a folder of results.
const (
	TableName  = "runs.csv"
	ReportName = "report.html"
	runsName   = "runs"
)

// result is the content of a finished run's file.
type result struct {
	// Experiment is the manifest's id.
	Experiment string `json:"experiment"`
	Run        int    `json:"run"`
	// Shards is how many shards the batch that made the run was one of.
	Shards int `json:"shards"`
	// Crashed is set if the run could not start, or panicked. The summary then
	// has only an outcome and a reason.
	Crashed bool           `json:"crashed,omitempty"`
	Summary record.Summary `json:"summary"`
	Stack   string         `json:"stack,omitempty"`
}

// folder holds the results of one experiment. Any number of processes may add to
// it at once, since every file appears whole or not at all.
type folder struct {
	manifest
	path, mark string
	warn       func(string)
	// results holds, by run, those that have been read or saved, and else nil.
	results []*result
}

func newFolder(path string, m manifest, warn func(string)) *folder {
	return &folder{manifest: m, path: path, mark: m.id(), warn: warn, results: make([]*result, m.size())}
}

// claimFolder makes a folder for an experiment, or goes back to one that holds the
// same experiment. It fails at once if the folder cannot take the results.
func claimFolder(path string, m manifest, warn func(string)) (*folder, error) {
	f := newFolder(path, m, warn)
	// This is looked at first since another shard would write its manifest first.
	foreignFile := f.firstOf(TableName, ReportName)
	old, err := readManifest(path)
	if errors.Is(err, fs.ErrNotExist) {
		if foreignFile != "" {
			return nil, fmt.Errorf("%s has no %s beside it, so it is not of this experiment: move it, or choose another --out", foreignFile, manifestName)
		}
		if err = os.MkdirAll(path, 0o755); err == nil {
			err = atomicfile.Write(f.file(manifestName), m.write)
		}
		if err == nil {
			old, err = readManifest(path) // Another batch may have come at the same moment.
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use %s for the results: %w", path, err)
	}
	if difference := old.difference(m); difference != "" {
		return nil, fmt.Errorf("%s holds a different experiment, with %s: choose another --out, or delete that folder", path, difference)
	}
	if err := f.probe(); err != nil {
		return nil, err
	}
	_, err = f.refresh()
	return f, err
}

func (f *folder) file(name string) string { return filepath.Join(f.path, name) }

func (f *folder) runFile(run int, extension string) string {
	return filepath.Join(f.path, runsName, fmt.Sprintf("%06d%s", run+1, extension))
}

// firstOf returns the path of the first of the names that is in the folder, or "".
func (f *folder) firstOf(names ...string) string {
	for _, name := range names {
		if atomicfile.Exists(f.file(name)) {
			return f.file(name)
		}
	}
	return ""
}

// probe tries out the writes that are to come, and leaves every file as it was.
func (f *folder) probe() error {
	if err := os.MkdirAll(f.file(runsName), 0o755); err != nil {
		return fmt.Errorf("cannot use %s for the results: %w", f.path, err)
	}
	const pictureSize = 256 << 10 // bytes
	for _, path := range []string{f.file(TableName), f.file(ReportName), f.runFile(0, ".json")} {
		trial, err := atomicfile.Create(path)
		if err != nil {
			return err
		}
		// Some file systems would compress zeros away.
		_, err = io.CopyN(trial, rand.Reader, pictureSize)
		err = cmp.Or(err, trial.Flush())
		trial.Discard()
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", path, oserr.Cause(err))
		}
	}
	return nil
}

// refresh reads the results that are on disk but not yet in f, and counts them. A
// damaged one is left out, so that it is made again.
func (f *folder) refresh() (added int, err error) {
	for run, known := range f.results {
		if known != nil {
			continue
		}
		path, r := f.runFile(run, ".json"), new(result)
		text, err := os.ReadFile(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return added, err
		case json.Unmarshal(text, r) != nil || r.Run != run || r.Summary.Outcome == "":
			f.warn(path + " is damaged, so its run counts as not made")
		case r.Experiment != f.mark:
			return added, fmt.Errorf("%s is of a different experiment from %s", path, f.file(manifestName))
		default:
			f.results[run] = r
			added++
		}
	}
	return added, nil
}

// save writes a result, after its picture if it has one.
func (f *folder) save(r *result, picture []byte) error {
	var files atomicfile.Group
	files.Write(f.runFile(r.Run, ".json"), func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
	if picture != nil {
		files.Write(f.runFile(r.Run, ".png"), func(w io.Writer) error {
			_, err := w.Write(picture)
			return err
		})
	}
	return files.Commit()
}

// publish writes the table and the report for all results on disk, unless there
// are none. If another process adds some meanwhile it starts again, so whichever
// shard writes last has left nothing out.
func (f *folder) publish() error {
	for first := true; ; first = false {
		added, err := f.refresh()
		if err != nil || added == 0 && !first || len(made(f.results)) == 0 {
			return err
		}
		if err := atomicfile.Write(f.file(TableName), f.writeTable); err != nil {
			return err
		}
		if err := atomicfile.Write(f.file(ReportName), f.writeReport); err != nil {
			return err
		}
	}
}

// made returns the results that are not nil.
func made(results []*result) []*result {
	return slices.DeleteFunc(slices.Clone(results), func(r *result) bool { return r == nil })
}
