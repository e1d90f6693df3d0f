package offline

import "gridrover/internal/atomicfile"

// File is what Track.Write writes into.
//
// Deprecated: Use Track.WriteCSV, which takes any writer.
type File = atomicfile.File

// Write writes the track as CSV into f, which it commits.
//
// Deprecated: Use WriteCSV.
func (t Track) Write(f *File) error {
	_ = t.WriteCSV(f) // Commit reports the errors of all writes.
	return f.Commit()
}
