package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

// oldFile returns the path of a file that holds "old", alone in its folder.
func oldFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file.txt")
	if err := Write(path, text("old")); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %q (%v), want %q", got, err, want)
	}
}

func wantAlone(t *testing.T, path string) {
	t.Helper()
	if entries, err := os.ReadDir(filepath.Dir(path)); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v (%v), want the one file", entries, err)
	}
}

func TestAGroupWithOneFailureReplacesNothing(t *testing.T) {
	before, after := oldFile(t), oldFile(t)
	var g Group
	g.Write(before, text("new"))
	g.Write(filepath.Join(t.TempDir(), "failed"), func(io.Writer) error { return io.ErrShortWrite })
	g.Write(after, text("new"))
	if err := g.Commit(); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v, want the failure to write", err)
	}
	for _, path := range []string{before, after} {
		wantContent(t, path, "old")
		wantAlone(t, path)
	}
}

func TestClaimSkipsANameThatIsTakenWithAnyExtension(t *testing.T) {
	taken := strings.TrimSuffix(oldFile(t), ".txt")
	stem := func(attempt int) string { return taken + strings.Repeat("+", attempt-1) }
	for _, want := range []string{taken + "+.csv", taken + "++.csv"} {
		if got, err := Claim(stem, ".csv", ".txt"); got != want || err != nil {
			t.Errorf("got %s (%v), want %s", got, err, want)
		}
	}
}

func TestTheOldContentStaysUntilCommit(t *testing.T) {
	path := oldFile(t)
	f, err := Create(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(text("new")(f), f.Flush()); err != nil {
		t.Fatal(err)
	}
	wantContent(t, path, "old")
	if err := f.Commit(); err != nil {
		t.Fatal(err)
	}
	f.Discard()
	wantContent(t, path, "new")
	wantAlone(t, path)
}

func TestAFailedFillLeavesNoTraceAndKeepsItsCause(t *testing.T) {
	path := oldFile(t)
	cause := &fs.PathError{Op: "open", Path: "source.txt", Err: fs.ErrNotExist}
	err := Write(path, func(w io.Writer) error { return errors.Join(text("half")(w), cause) })
	if !errors.Is(err, cause) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v, want both the file and the cause", err)
	}
	wantContent(t, path, "old")
	wantAlone(t, path)
}

func TestCommitReportsAnEarlierFailureToWrite(t *testing.T) {
	path := oldFile(t)
	f, err := Create(path)
	if err != nil {
		t.Fatal(err)
	}
	_ = f.temp.Close()
	_, _ = f.Write(make([]byte, 2*f.Size()))
	if err := f.Commit(); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("got %v, want the failure to write", err)
	}
	wantContent(t, path, "old")
	wantAlone(t, path)
}

func TestCreateFailsAtOnceAndNamesTheFileAskedFor(t *testing.T) {
	folder := t.TempDir()
	for _, path := range []string{folder, filepath.Join(folder, "missing", "file.txt")} {
		_, err := Create(path)
		if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") || strings.Count(err.Error(), folder) != 1 {
			t.Errorf("%s: got %v", path, err)
		}
	}
}
