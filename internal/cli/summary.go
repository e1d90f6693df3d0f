package cli

import (
	"fmt"
	"io"

	"gridrover/engine/record"
	"gridrover/robot/pilot"
)

func printSummary(w io.Writer, s record.Summary) {
	fmt.Fprintf(w, "outcome    %s: %s\n", s.Outcome, s.Reason)
	fmt.Fprintf(w, "time       %.1f s, of which %.1f s exploring; %.1f m driven\n", s.Time, s.ExploreTime, s.Distance)
	if !s.Unscored {
		printScores(w, s)
	}
	printForage(w, s.Forage)
	for i, c := range s.Customers {
		fate := string(c.Status)
		if c.Status == pilot.Delivered {
			fate += fmt.Sprintf(" at %.1f s", *c.Time)
		} else if c.Reason != "" {
			fate += ": " + c.Reason
		}
		name := ""
		if c.Name != "" {
			name = fmt.Sprintf("%q ", c.Name)
		}
		fmt.Fprintf(w, "  %3d      %sat %g,%g %s\n", i+1, name, record.Round(c.X), record.Round(c.Y), fate)
	}
}

func printScores(w io.Writer, s record.Summary) {
	fmt.Fprintf(w, "map        coverage %.3f, wall recall %.3f, wall precision %.3f, %d ghost cells\n", s.Coverage, s.WallRecall, s.WallPrecision, s.GhostCells)
	fmt.Fprintf(w, "pose       error %.3f m RMS; odometry alone %.3f m\n", s.PoseRMSE, s.OdomRMSE)
	fmt.Fprintf(w, "contacts   %d with walls, %d with people (%d at fault)\n", s.WallContacts, s.MoverContacts, s.AtFaultContacts)
	if len(s.Customers) > 0 {
		fmt.Fprintf(w, "customers  %d of %d delivered, %d false deliveries\n", s.Delivered, len(s.Customers), s.FalseDelivery)
	}
}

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
