package record

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"strconv"

	"gridrover/geom"
	"gridrover/internal/atomicfile"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
)

// Dir writes the results of a run into a folder. Rows go to disk as they come,
// so a long run takes no more memory than a short one, but the files of an
// earlier run stay as they are until Finish.
type Dir struct {
	path          string
	trace, movers *atomicfile.File
	// err is the first failure to start the files.
	err error
	row []byte
	// picture, unless nil, writes the content of run.png.
	picture func(io.Writer) error
}

// Create makes the folder if need be, and fails at once if it cannot be written.
func Create(path string) (*Dir, error) {
	if err := atomicfile.PrepareFolder(path); err != nil {
		return nil, err
	}
	d := &Dir{path: path}
	d.Restart()
	if d.err != nil {
		return nil, d.err
	}
	return d, nil
}

// Path returns the path of a file in the folder.
func (d *Dir) Path(name string) string { return filepath.Join(d.path, name) }

// Restart drops the rows added so far.
func (d *Dir) Restart() {
	d.Discard()
	d.err = nil
	d.trace = d.start("trace.csv", "t,x,y,theta,est_x,est_y,est_theta,odom_x,odom_y,odom_theta,phase\n")
	d.movers = d.start("movers.csv", "t,id,x,y,radius\n")
	if d.err != nil {
		d.Discard()
	}
}

func (d *Dir) start(name, header string) *atomicfile.File {
	f, err := atomicfile.Create(d.Path(name))
	if err != nil {
		d.err = err
		return nil
	}
	_, _ = f.WriteString(header) // Commit reports the errors of all writes.
	return f
}

// Discard drops the rows added so far, and leaves the folder as it was.
func (d *Dir) Discard() {
	for _, f := range []*atomicfile.File{d.trace, d.movers} {
		if f != nil {
			f.Discard()
		}
	}
}

// Add appends one tick. Finish reports any failure to write it.
func (d *Dir) Add(s Sample) {
	if d.err != nil {
		return
	}
	row := strconv.AppendFloat(d.row[:0], s.Time, 'f', 3, 64)
	stamp := len(row)
	if s.Truth == nil {
		row = append(row, ",,,"...)
	} else {
		row = appendPose(row, s.Truth.Robot)
	}
	row = appendPose(appendPose(row, s.Estimate), s.Odometry)
	row = append(append(append(row, ','), s.Phase...), '\n')
	_, _ = d.trace.Write(row)
	if s.Truth != nil {
		for _, m := range s.Truth.Movers {
			row = strconv.AppendInt(append(row[:stamp], ','), int64(m.ID), 10)
			row = append(appendNumbers(row, m.At.X, m.At.Y, m.Radius), '\n')
			_, _ = d.movers.Write(row)
		}
	}
	d.row = row
}

// Rewind drops the rows after a time. Finish reports any failure to.
func (d *Dir) Rewind(time float64) {
	if d.err != nil {
		return
	}
	const timePrecision = 1e-3 // s, as the rows are written
	keep := func(row []byte) bool {
		stamp, _, _ := bytes.Cut(row, []byte(","))
		t, err := strconv.ParseFloat(string(stamp), 64)
		return err != nil || t < time+timePrecision // The header has no time.
	}
	d.err = errors.Join(d.trace.KeepLines(keep), d.movers.KeepLines(keep))
}

func appendPose(row []byte, p geom.Pose) []byte { return appendNumbers(row, p.X, p.Y, p.Theta) }

func appendNumbers(row []byte, numbers ...float64) []byte {
	for _, x := range numbers {
		row = strconv.AppendFloat(append(row, ','), x, 'f', 5, 64)
	}
	return row
}

// SetPicture has Finish also write run.png, with what fill writes.
func (d *Dir) SetPicture(fill func(io.Writer) error) { d.picture = fill }

// Finish puts trace.csv, movers.csv, map.yaml, map.pgm, any picture and summary.json
// in place, but only once all are whole. The summary goes last, so a new summary
// means that the other files are new too.
func (d *Dir) Finish(summary Summary, belief *mapping.Map) error {
	defer d.Discard()
	if d.err != nil {
		return d.err
	}
	var files atomicfile.Group
	defer files.Discard()
	files.Write(d.Path("summary.json"), summary.Write)
	if d.picture != nil {
		files.Write(d.Path("run.png"), d.picture)
	}
	if err := mapio.Encode(d.Path("map.yaml"), belief, files.Write); err != nil {
		return err
	}
	files.Add(d.trace, d.movers)
	return files.Commit()
}
