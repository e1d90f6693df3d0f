package recording

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"gridrover/engine"
	"gridrover/internal/atomicfile"
	"gridrover/internal/oserr"
)

const (
	// A block is written once it has framesPerBlock frames, or is maxBlockAge old.
	framesPerBlock = 10
	maxBlockAge    = 700 * time.Millisecond
)

// Writer appends a run to a file. It is an engine.RunWriter.
type Writer struct {
	path string
	// earlier, unless it is empty, is where the recording that this one replaces is kept meanwhile.
	earlier string
	last    *frame

	mu      sync.Mutex
	file    *os.File
	pending []byte
	frames  int
	timer   *time.Timer
	err     error
}

// Create starts a recording. It will replace an earlier recording, but no other file.
// The earlier one is kept, with ".earlier" before its extension, until Close has succeeded.
func Create(path string) (*Writer, error) {
	info, err := os.Stat(path)
	taken := err == nil && info.Mode().IsRegular() && info.Size() > 0
	if taken && !Is(path) {
		return nil, fmt.Errorf("cannot record to %s: it exists, and is not a recording", path)
	}
	head, err := atomicfile.Create(path)
	if err != nil {
		return nil, err
	}
	defer head.Discard()
	w := &Writer{path: path, last: &frame{}}
	fmt.Fprintf(head, "%s%d\n", magic, version)
	// An earlier file gives way only once the new one is known to be writable.
	if err = head.Flush(); err == nil && taken {
		err = w.setAside()
	}
	if err != nil {
		return nil, w.failure(err)
	}
	if err := head.Commit(); err != nil {
		return nil, w.failure(err)
	}
	w.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	return w, w.failure(err)
}

// setAside moves the file that is in the way to a name that nothing else has.
func (w *Writer) setAside() error {
	target, err := filepath.EvalSymlinks(w.path)
	if err != nil {
		return err
	}
	extension := filepath.Ext(target)
	stem := func(attempt int) string {
		return strings.TrimSuffix(target, extension) + strings.Repeat(".earlier", attempt)
	}
	name, err := atomicfile.Claim(stem, extension)
	if err != nil {
		return err
	}
	if err := os.Rename(target, name); err != nil {
		return errors.Join(err, os.Remove(name))
	}
	w.earlier = name
	return nil
}

// Add appends an engine's latest tick, with the edits made since. It must be called
// after every step and every edit. After a failure it does nothing, and gives that again.
func (w *Writer) Add(e *engine.Engine) error {
	f, err := capture(e)
	if err != nil {
		return w.failure(err)
	}
	return w.add(f)
}

func (w *Writer) add(f *frame) error {
	var text []byte
	for _, p := range parts {
		data, err := p.write(f, w.last)
		if err != nil {
			return w.failure(fmt.Errorf("%s: %w", p.name, err))
		}
		if data != nil {
			text = fmt.Appendf(text, "%s %s\n", p.name, data)
		}
	}
	w.last = f

	w.mu.Lock()
	defer w.mu.Unlock()
	w.pending = fmt.Appendf(append(w.pending, text...), "%s %d\n", tickLine, f.tick)
	w.frames++
	if w.frames >= framesPerBlock {
		w.flush()
	} else if w.frames == 1 {
		w.timer = time.AfterFunc(maxBlockAge, func() {
			w.mu.Lock()
			defer w.mu.Unlock()
			w.flush()
		})
	}
	return w.failure(w.err)
}

func (w *Writer) flush() {
	if w.frames > 0 && w.err == nil {
		w.timer.Stop()
		_, w.err = w.file.Write(pack(w.pending))
	}
	w.pending, w.frames = w.pending[:0], 0
}

// Close appends the engine's summary, and closes the file.
func (w *Writer) Close(e *engine.Engine) error {
	f, err := capture(e)
	if err == nil {
		summary, _ := e.Result()
		f.summary = &summary
		err = w.add(f)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.flush()
	if err != nil {
		_ = w.file.Close()
		return err
	}
	if err = cmp.Or(w.err, w.file.Sync(), w.file.Close()); err == nil && w.earlier != "" {
		err = os.Remove(w.earlier)
	}
	return w.failure(err)
}

func (w *Writer) failure(err error) error {
	switch {
	case err == nil:
		return nil
	case w.earlier != "":
		return fmt.Errorf("cannot record to %s: %w; the earlier recording is now %s", w.path, oserr.Cause(err), w.earlier)
	}
	return fmt.Errorf("cannot record to %s: %w", w.path, oserr.Cause(err))
}
