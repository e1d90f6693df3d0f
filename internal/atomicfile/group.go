package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
)

// Group is files that belong together. They replace the earlier ones only once all
// are whole, so a full disk mixes no new ones with old. The zero value is ready for use.
type Group struct {
	files []*File
	// err is the first failure of Write.
	err error
}

// Add takes over files that are being written.
func (g *Group) Add(files ...*File) { g.files = append(g.files, files...) }

// Write adds a file with what fill writes. Commit reports any failure.
func (g *Group) Write(path string, fill func(io.Writer) error) {
	if g.err == nil {
		g.err = g.write(path, fill)
	}
}

func (g *Group) write(path string, fill func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	g.Add(f)
	err = fill(f)
	if e, ok := errors.AsType[*fs.PathError](err); ok && e.Path == f.temp.Name() {
		return failure(path, err)
	} else if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// Commit puts the files in place, in reverse order. So if the first file is new, all are.
func (g *Group) Commit() error {
	defer g.Discard()
	if g.err != nil {
		return g.err
	}
	for _, f := range g.files {
		if err := cmp.Or(f.Flush(), f.temp.Chmod(f.mode), f.temp.Sync(), f.temp.Close()); err != nil {
			return failure(f.path, err)
		}
	}
	for _, f := range slices.Backward(g.files) {
		if err := os.Rename(f.temp.Name(), f.target); err != nil {
			return failure(f.path, err)
		}
	}
	return nil
}

// Discard drops what was written. After Commit it does nothing.
func (g *Group) Discard() {
	for _, f := range g.files {
		f.Discard()
	}
}
