package cli

import (
	"fmt"
	"io"

	"gridrover/engine/record"
)

// printForage prints nothing on any other mission.
func printForage(w io.Writer, f *record.Forage) {
	if f == nil {
		return
	}
	fmt.Fprintf(w, "food       %d brought home in %d of %d rounds; sources known: %d", f.Collected, len(f.Rounds), f.RoundsOrdered, f.SourcesKnown)
	if f.Sources != nil {
		fmt.Fprintf(w, " (there are %d)", *f.Sources)
	}
	fmt.Fprintln(w)
	for i, round := range f.Rounds {
		fmt.Fprintf(w, "  %3d      %d brought home at %.1f s", i+1, round.Collected, round.Time)
		if round.NestError != nil {
			fmt.Fprintf(w, ", truly %.3f m from the nest", *round.NestError)
		}
		fmt.Fprintln(w)
	}
}
