package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"slices"
)

// Claim tries stem(1), stem(2) and so on, until one is free with each of the extensions.
// It reserves that name with an empty file of the first extension, and returns its path.
func Claim(stem func(attempt int) string, extensions ...string) (string, error) {
	for attempt := 1; ; attempt++ {
		name := stem(attempt)
		if slices.ContainsFunc(extensions, func(extension string) bool { return Exists(name + extension) }) {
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

// Exists reports whether anything has the name, even a link that leads nowhere.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
