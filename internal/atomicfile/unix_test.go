//go:build linux || darwin

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestLinksAndPermissionsSurvive(t *testing.T) {
	path, link := oldFile(t), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.Chmod(path, 0o600), os.Symlink(path, link), Write(link, text("new"))); err != nil {
		t.Fatal(err)
	}
	wantContent(t, path, "new")
	wantContent(t, link, "new")
	if info, err := os.Stat(path); err != nil || info.Mode() != 0o600 {
		t.Errorf("a private file is now %v (%v)", info, err)
	}
}

func TestAPipeIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := Write(path, text("new")); err == nil {
		t.Error("got no error")
	}
	if info, err := os.Stat(path); err != nil || info.Mode().Type() != fs.ModeNamedPipe {
		t.Errorf("the pipe is now %v (%v)", info, err)
	}
}

func TestAGroupKeepsLinksAndPermissions(t *testing.T) {
	path, folder := oldFile(t), t.TempDir()
	link := filepath.Join(folder, "link")
	if err := errors.Join(os.Chmod(path, 0o600), os.Symlink(path, link)); err != nil {
		t.Fatal(err)
	}
	var g Group
	g.Write(link, text("new"))
	wantContent(t, path, "old")
	if err := g.Commit(); err != nil {
		t.Fatal(err)
	}
	wantContent(t, path, "new")
	wantAlone(t, link)
	if info, err := os.Stat(path); err != nil || info.Mode() != 0o600 {
		t.Errorf("a private file is now %v (%v)", info, err)
	}
}
