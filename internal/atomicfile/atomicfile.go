// Package atomicfile writes files so that a reader, or a crash, finds either
// the whole old content or the whole new one. It works on every platform that
// gridrover runs on, Windows included.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"gridrover/internal/oserr"
)

// File is a buffered file that appears under its name only when committed.
// Write errors are kept, and reported by Commit.
type File struct {
	*bufio.Writer
	temp *os.File
	// path is the name that was asked for, and target where its links lead.
	path, target string
	mode         fs.FileMode
}

// Create starts a file that will replace path, or the file that path links to,
// and keep its permissions. It refuses to replace a folder, a pipe or a device.
func Create(path string) (*File, error) {
	target, mode, err := resolve(path)
	if err != nil {
		return nil, err
	}
	temp, err := os.CreateTemp(filepath.Dir(target), "."+filepath.Base(target)+".*")
	if err != nil {
		return nil, failure(path, err)
	}
	return &File{bufio.NewWriterSize(temp, 1<<16), temp, path, target, mode}, nil
}

// resolve returns the file that writing to path would replace, and the permissions for the new one.
func resolve(path string) (target string, mode fs.FileMode, err error) {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path, 0o644, nil
	case err != nil:
		return "", 0, failure(path, err)
	case old.IsDir():
		return "", 0, failure(path, errors.New("it is a directory"))
	case !old.Mode().IsRegular():
		return "", 0, failure(path, errors.New("it is not an ordinary file"))
	}
	if target, err = filepath.EvalSymlinks(path); err != nil {
		return "", 0, failure(path, err)
	}
	return target, old.Mode().Perm(), nil
}

// Check returns the error that Create would, and changes nothing. It is for finding
// out before long work that its result could not be written.
func Check(path string) error {
	f, err := Create(path)
	if err == nil {
		f.Discard()
	}
	return err
}

// PrepareFolder makes a folder for results if need be, and checks each of the named files in it.
func PrepareFolder(folder string, names ...string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return fmt.Errorf("cannot make the folder for the results: %w", err)
	}
	for _, name := range names {
		if err := Check(filepath.Join(folder, name)); err != nil {
			return err
		}
	}
	return nil
}

// KeepLines drops the first line that fails a test, and all that was written after it.
func (f *File) KeepLines(keep func(line []byte) bool) error {
	if err := f.Flush(); err != nil {
		return failure(f.path, err)
	}
	size := int64(0)
	for lines := bufio.NewScanner(io.NewSectionReader(f.temp, 0, math.MaxInt64)); lines.Scan() && keep(lines.Bytes()); {
		size += int64(len(lines.Bytes())) + 1
	}
	_, err := f.temp.Seek(size, io.SeekStart)
	if err = errors.Join(err, f.temp.Truncate(size)); err != nil {
		return failure(f.path, err)
	}
	return nil
}

// Commit puts the file in place. If that fails, the earlier file is untouched.
func (f *File) Commit() error { return (&Group{files: []*File{f}}).Commit() }

// Discard drops what was written. After Commit it does nothing.
func (f *File) Discard() {
	_ = f.temp.Close()
	_ = os.Remove(f.temp.Name())
}

// Write replaces path with what fill writes, unless fill fails.
func Write(path string, fill func(io.Writer) error) error {
	var g Group
	defer g.Discard() // in case fill panics
	g.Write(path, fill)
	return g.Commit()
}

// failure names the file that the user asked for, not the temporary one.
func failure(path string, err error) error {
	return fmt.Errorf("cannot write %s: %w", path, oserr.Cause(err))
}
