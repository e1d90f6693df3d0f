package game

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gridrover/internal/atomicfile"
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

// claim reserves the first free name, numbered from 2 after the plain one, with an empty
// file of the first extension. It returns that file's full path.
func claim(stem string, extensions ...string) (string, error) {
	stem, err := filepath.Abs(stem)
	if err != nil {
		return "", err
	}
	return atomicfile.Claim(func(attempt int) string {
		if attempt == 1 {
			return stem
		}
		return fmt.Sprintf("%s-%d", stem, attempt)
	}, extensions...)
}
