package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Group is files of one folder that belong together. They are written aside, and
// replace the earlier ones only once all are whole, so a full disk mixes no new
// ones with old.
type Group struct {
	folder, stage string
	names         []string
}

// CreateGroup makes the folder if need be, and fails at once if any of the named
// files could not be put in it.
func CreateGroup(folder string, names ...string) (*Group, error) {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return nil, fmt.Errorf("cannot make the folder for the results: %w", err)
	}
	for _, name := range names {
		if err := Check(filepath.Join(folder, name)); err != nil {
			return nil, err
		}
	}
	stage, err := os.MkdirTemp(folder, ".new.*")
	if err != nil {
		return nil, failure(folder, err)
	}
	return &Group{folder, stage, names}, nil
}

// Stage returns the folder in which to write the files.
func (g *Group) Stage() string { return g.stage }

// Finish puts in place the files that were written, in the order of their names in
// CreateGroup. If it is given a failure to write them, it drops them and reports that.
func (g *Group) Finish(failed error) error {
	defer g.Discard()
	if failed != nil {
		// The stage means nothing to the user.
		return errors.New(strings.ReplaceAll(failed.Error(), filepath.Base(g.stage)+string(filepath.Separator), ""))
	}
	for _, name := range g.names {
		staged := filepath.Join(g.stage, name)
		if _, err := os.Stat(staged); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err := move(staged, filepath.Join(g.folder, name)); err != nil {
			return err
		}
	}
	return nil
}

// Discard drops what was written. After Finish it does nothing.
func (g *Group) Discard() { _ = os.RemoveAll(g.stage) }

// move replaces path with a whole file, on the terms of Create.
func move(from, path string) error {
	target, mode, err := resolve(path)
	if err != nil {
		return err
	}
	if os.Chmod(from, mode) == nil && os.Rename(from, target) == nil {
		return nil
	}
	// A link may lead to another disk, to which a file can only be copied.
	return Write(path, func(w io.Writer) error {
		source, err := os.Open(from)
		if err != nil {
			return err
		}
		defer source.Close()
		_, err = io.Copy(w, source)
		return err
	})
}
