package mapio

import (
	"fmt"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"gridrover/geom"
	"gridrover/internal/atomicfile"
	"gridrover/mapping"
)

// Save writes m in the format that the extension names. For .yaml or .yml that is a
// ROS map, whose image goes beside it as a .pgm of the same name. The others are as
// for Load: .pgm or .png, .csv or .csv.gz, and .map for a botlab grid.
//
// Every cell loads again unchanged, but for what Losses lists. No file is ever left
// half written.
func Save(path string, m *mapping.Map) error {
	var files atomicfile.Group
	if err := Encode(path, m, files.Write); err != nil {
		return err
	}
	return files.Commit()
}

// Encode is Save for a caller that writes the files itself. It calls file for each of
// them, path first, with a function that writes its content. If it fails, it calls nothing.
func Encode(path string, m *mapping.Map, file func(path string, fill func(io.Writer) error)) error {
	if err := checkSize(m.Width, m.Height); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	switch extension(path) {
	case ".yaml", ".yml":
		imagePath := strings.TrimSuffix(path, filepath.Ext(path)) + ".pgm"
		mode, draw := "trinary", trinaryImage
		if hasPartial(m) { // Only the raw mode holds every occupancy.
			mode, draw = "raw", rawImage
		}
		file(path, func(w io.Writer) error { return writeHeader(w, filepath.Base(imagePath), mode, m) })
		file(imagePath, func(w io.Writer) error { return writePGM(w, draw(m)) })
	case ".pgm":
		file(path, func(w io.Writer) error { return writePGM(w, trinaryImage(m)) })
	case ".png":
		file(path, func(w io.Writer) error { return png.Encode(w, trinaryImage(m)) })
	case ".csv", ".csv.gz":
		file(path, func(w io.Writer) error { return writeCSV(w, m, extension(path) == ".csv.gz") })
	case ".map":
		file(path, func(w io.Writer) error { return writeBotlab(w, m) })
	default:
		return fmt.Errorf("cannot write %s: the name must end in .yaml, .yml, .pgm, .png, .csv, .csv.gz or .map", path)
	}
	return nil
}

// Losses says what of m the format of path has no room for.
func Losses(path string, m *mapping.Map) (losses []string) {
	lose := func(lost bool, what string) {
		if lost {
			losses = append(losses, what)
		}
	}
	switch extension(path) {
	case ".yaml", ".yml":
		return nil
	case ".map":
		lose(m.Origin.Theta != 0, "the origin's rotation")
		lose(hasPartial(m), "partial cells, which become occupied")
		lose(!slices.Contains(m.Cells, mapping.Free) && slices.Contains(m.Cells, mapping.Unknown), "unknown cells, which in a map with no floor become free")
		return losses
	case ".pgm", ".png":
		lose(hasPartial(m), "partial cells, which become free, occupied or unknown")
	}
	lose(m.Resolution != assumedResolution, fmt.Sprintf("the scale of %g m a cell", m.Resolution))
	lose(m.Origin != geom.Pose{}, "the origin")
	return losses
}

func hasPartial(m *mapping.Map) bool {
	return slices.ContainsFunc(m.Cells, func(o mapping.Occupancy) bool { return mapping.Free < o && o < mapping.Occupied })
}

// plain writes a number with no exponent, which some YAML readers would take for a string.
func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func writeHeader(w io.Writer, imageName, mode string, m *mapping.Map) error {
	imageLine, err := yaml.Marshal(map[string]string{"image": imageName})
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%smode: %s\nresolution: %s\norigin: [%s, %s, %s]\nnegate: 0\noccupied_thresh: %g\nfree_thresh: %g\n%s: %d\n",
		imageLine, mode, plain(m.Resolution), plain(m.Origin.X), plain(m.Origin.Y), plain(m.Origin.Theta),
		usualOccupied, usualFree, formatKey, formatVersion)
	return err
}

// greyImage draws each cell in the grey that shade gives it.
func greyImage(m *mapping.Map, shade func(mapping.Occupancy) uint8) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, m.Width, m.Height))
	for y := range m.Height {
		for x, o := range m.Cells[y*m.Width:][:m.Width] {
			img.Pix[(m.Height-1-y)*m.Width+x] = shade(o)
		}
	}
	return img
}

// rawImage draws each occupancy as its own number. Unknown is 255.
func rawImage(m *mapping.Map) *image.Gray {
	return greyImage(m, func(o mapping.Occupancy) uint8 { return uint8(o) })
}

func trinaryImage(m *mapping.Map) *image.Gray {
	return greyImage(m, func(o mapping.Occupancy) uint8 {
		switch chance := float64(o) / 100; {
		case chance >= usualOccupied:
			return occupiedGrey
		case chance >= 0 && chance <= usualFree:
			return freeGrey
		}
		return unknownGrey
	})
}
