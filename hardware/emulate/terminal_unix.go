//go:build linux || darwin

package emulate

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"

	"github.com/creack/pty"
	"golang.org/x/term"
)

// HasTerminals reports whether this system has pseudo-terminals.
const HasTerminals = true

// terminal is a pseudo-terminal. It has no modem lines, and no baud rate that matters.
type terminal struct {
	// master is nil while it is unplugged. fd is its descriptor, which never blocks.
	master *os.File
	fd     int
	// alias, unless empty, is a symbolic link that follows it from one plugging to the next.
	alias string
}

// newTerminal returns a pseudo-terminal and its path. One that is to be unplugged
// comes back under another number, so its path is a link in a folder of its own.
func newTerminal(role string, unplugs bool) (socket, string, error) {
	t := &terminal{}
	if unplugs {
		folder, err := os.MkdirTemp("", "gridrover-")
		if err != nil {
			return nil, "", err
		}
		t.alias = filepath.Join(folder, role)
	}
	path, err := t.create()
	if err != nil {
		t.close()
		return nil, "", err
	}
	return t, path, nil
}

func (t *terminal) create() (path string, err error) {
	master, slave, err := pty.Open()
	if err != nil {
		return "", err
	}
	// With our own copy of the far end closed, a read tells whether a host has it open.
	defer slave.Close()
	t.master, t.fd = master, int(master.Fd())
	if _, err := term.MakeRaw(int(slave.Fd())); err != nil {
		return "", err
	}
	if err := syscall.SetNonblock(t.fd, true); err != nil || t.alias == "" {
		return slave.Name(), err
	}
	return t.alias, os.Symlink(slave.Name(), t.alias)
}

func (t *terminal) read() (data []byte, hosted bool) {
	if t.master == nil {
		return nil, false
	}
	var buffer [1024]byte
	n, err := syscall.Read(t.fd, buffer[:])
	if n > 0 {
		return append(data, buffer[:n]...), true
	}
	return nil, errors.Is(err, syscall.EAGAIN) || errors.Is(err, syscall.EINTR)
}

func (t *terminal) write(data []byte) {
	_, _ = syscall.Write(t.fd, data) // What does not fit is lost, as on a real line.
}

func (*terminal) dtr() bool { return false }

func (t *terminal) plug(in bool) {
	if in {
		if _, err := t.create(); err == nil {
			return
		}
		// With no terminal to be had, the cable stays out.
	}
	if t.alias != "" {
		_ = os.Remove(t.alias)
	}
	if t.master != nil {
		_ = t.master.Close()
		t.master = nil
	}
}

func (t *terminal) close() {
	t.plug(false)
	if t.alias != "" {
		_ = os.Remove(filepath.Dir(t.alias))
	}
}
