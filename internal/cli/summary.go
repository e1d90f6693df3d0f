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
		status := string(c.Status)
		if c.Status == pilot.Delivered && c.Reason != "" {
			status = fmt.Sprintf("wrongly served at %.1f s: %s", *c.Time, c.Reason)
		} else if c.Status == pilot.Delivered {
			status += fmt.Sprintf(" at %.1f s", *c.Time)
		} else if c.Reason != "" {
			status += ": " + c.Reason
		}
		name := ""
		if c.Name != "" {
			name = fmt.Sprintf("%q ", c.Name)
		}
		fmt.Fprintf(w, "  %3d      %sat %g,%g %s\n", i+1, name, record.Round(c.X), record.Round(c.Y), status)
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
