package record

import (
	"bytes"
	"encoding/json"
	"io"
	"math"

	"gridrover/robot/pilot"
)

// SummaryVersion is the version of the form of summary.json.
const SummaryVersion = 1

// Summary is the content of summary.json. Times are in seconds and lengths in metres.
type Summary struct {
	Version     int           `json:"version"`
	Scenario    string        `json:"scenario"`
	Mission     pilot.Mission `json:"mission"`
	Outcome     Outcome       `json:"outcome"`
	Reason      string        `json:"reason"`
	Seed        uint64        `json:"seed"`
	Time        float64       `json:"time"`
	ExploreTime float64       `json:"explore_time"`
	Robot       Robot         `json:"robot"`
	Customers   []Customer    `json:"customers"`
	Forage      *Forage       `json:"forage,omitempty"`
	Scores
	// Unscored is set if there was no truth to compare with. Of the scores, only the
	// distance is then written, and that is by odometry.
	Unscored bool `json:"-"`
}

// Write writes the summary as JSON.
func (s Summary) Write(w io.Writer) error {
	s.Time, s.ExploreTime = Round(s.Time), Round(s.ExploreTime)
	text, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		return err
	}
	if s.Unscored {
		// The scores come last, and the distance first among them.
		text = append(text[:bytes.LastIndex(text, []byte(",\n  \"coverage\":"))], "\n}"...)
	}
	_, err = w.Write(append(text, '\n'))
	return err
}

// Outcome is how a run ended.
type Outcome string

// The outcomes.
const (
	// Complete means that the mission is done.
	Complete Outcome = "complete"
	// Incomplete means that the robot did all that it could, but not all that was asked.
	Incomplete Outcome = "incomplete"
	TimeLimit  Outcome = "time_limit"
	// Stopped means that the user ended the run.
	Stopped Outcome = "stopped"
	// Fault means that the backend failed.
	Fault Outcome = "fault"
)

// Robot is what a summary says of the robot.
type Robot struct {
	Model    string  `json:"model"`
	Radius   float64 `json:"radius"`
	MaxSpeed float64 `json:"max_speed"`
}

// Customer is what a summary says of a customer.
type Customer struct {
	Name   string       `json:"name,omitempty"`
	X      float64      `json:"x"`
	Y      float64      `json:"y"`
	Status pilot.Status `json:"status"`
	// Time is that of the delivery, and nil if there was none.
	Time *float64 `json:"time"`
	// Reason says why the customer is unreachable. With the status delivered, it says why that report was false.
	Reason string `json:"reason,omitempty"`
}

// NewCustomer returns the summary of a customer.
func NewCustomer(c pilot.Customer) Customer {
	summary := Customer{Name: c.Name, X: c.At.X, Y: c.At.Y, Status: c.Status, Reason: c.Reason}
	if c.Status == pilot.Delivered {
		summary.Time = new(Round(c.Time))
	}
	return summary
}

// Scores compare a run with the truth. Package score defines each one.
type Scores struct {
	Distance        float64 `json:"distance"`
	Coverage        float64 `json:"coverage"`
	WallRecall      float64 `json:"wall_recall"`
	WallPrecision   float64 `json:"wall_precision"`
	GhostCells      int     `json:"ghost_cells"`
	WallContacts    int     `json:"wall_contacts"`
	MoverContacts   int     `json:"mover_contacts"`
	AtFaultContacts int     `json:"at_fault_contacts"`
	PoseRMSE        float64 `json:"pose_rmse"`
	OdomRMSE        float64 `json:"odom_rmse"`
	Delivered       int     `json:"delivered"`
	FalseDelivery   int     `json:"false_delivery"`
}

// Round returns x to the four decimals that a summary keeps.
func Round(x float64) float64 { return math.Round(x*1e4) / 1e4 }
