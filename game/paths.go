package game

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// stem returns a file's name with no folder or extension.
func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func isYAML(name string) bool { return hasExtension(name, ".yaml", ".yml") }

func hasExtension(name string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// claim makes an empty file under the first free name, numbered from 2 after the plain
// one, and returns its full path. A name is free only if it is so with every extension.
// The file has the first, and holds the name against another claim at the same moment.
func claim(stem string, extensions ...string) (string, error) {
	stem, err := filepath.Abs(stem)
	if err != nil {
		return "", err
	}
	for n, name := 2, stem; ; n, name = n+1, fmt.Sprintf("%s-%d", stem, n) {
		if slices.ContainsFunc(extensions[1:], func(other string) bool { _, err := os.Lstat(name + other); return err == nil }) {
			continue
		}
		file, err := os.OpenFile(name+extensions[0], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
		if err == nil {
			return file.Name(), file.Close()
		}
		if !errors.Is(err, fs.ErrExist) {
			return "", err
		}
	}
}
