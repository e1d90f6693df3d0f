package game

import (
	"fmt"
	"slices"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// missionSection is the part of the panel that says how the mission stands.
type missionSection struct {
	*env
	// expanded is set if all the customers are listed, and not only the first few.
	expanded bool
}

// row takes a name and its value off the top of a column.
func (m *missionSection) row(column *geom.Rect, name, value, tip string) {
	r := paint.CutTop(column, rowHeight)
	m.ui.Pair(r, name, value)
	m.ui.Tip(r, tip, "")
}

func (m *missionSection) note() string {
	if n := len(m.scene.Belief.Customers); n > 0 {
		return fmt.Sprintf("%d of %d delivered", render.Delivered(m.scene.Snapshot), n)
	}
	return ""
}

func (m *missionSection) show(column *geom.Rect) {
	s := &m.scene
	m.showCustomers(column)
	if tour := s.Belief.Tour; len(tour.Stops) > 0 {
		proof, tip := "proven optimal", "No other order of the waiting customers is shorter."
		if !tour.Optimal {
			proof, tip = "not proven optimal", "With this many customers the order is a good one, but a shorter one may exist."
		}
		m.row(column, "Tour", fmt.Sprintf("%.1f m, %s", tour.Length(), proof), tip)
	}
	m.showForaging(column)
	if s.Truth == nil {
		return
	}
	t := s.Tally
	m.row(column, "Driven", fmt.Sprintf("%.1f m", t.Distance), "How far the robot has truly driven.")
	m.row(column, "Pose error", length(t.PoseRMSE), "How far the believed position has been from the true one, as a root mean square.")
	m.row(column, "By odometry alone", length(t.OdomRMSE), "The same error, had the robot only counted the turns of its wheels.")
	m.row(column, "Contacts", fmt.Sprintf("walls %d, people %d", t.WallContacts, t.MoverContacts),
		fmt.Sprintf("Times that the robot touched a wall or a box, and a person. It was at fault in %d of those with people.", t.AtFaultContacts))
	if t.FalseDeliveries > 0 {
		m.row(column, "False deliveries", fmt.Sprint(t.FalseDeliveries), "Deliveries that the robot claimed while it was truly somewhere else.")
	}
}

func (m *missionSection) showCustomers(column *geom.Rect) {
	const few = 8
	u, customers := &m.ui, m.scene.Belief.Customers
	if len(customers) == 0 && m.scene.Scenario.Mission.VisitsCustomers() {
		u.Paragraph(column, "No customers. Click the floor to add one.")
	}
	shown := customers
	if !m.expanded {
		shown = customers[:min(len(customers), few)]
	}
	for _, c := range shown {
		r := paint.CutTop(column, rowHeight+1)
		const markRadius = 10.5
		markAt, status := geom.V(r.Min.X+10, r.Centre().Y), deliveryStatus(c, m.scene.Belief.Tour)
		if reason, wrong := m.scene.FalseDeliveries.Of(c); wrong {
			status = "wrongly served"
			u.Tip(r, capital(reason)+".", "")
			render.WronglyServedMark(&u.Pen, markAt, markRadius, u.Theme)
		} else {
			u.Tip(r, c.Reason, "")
			render.CustomerMark(&u.Pen, markAt, markRadius, c, u.Theme)
		}
		r.Min.X += 32
		u.Label(status, paint.CutRight(&r, ui.Small.Width(status)+8), paint.Right, ui.Small, u.Theme.Faint)
		u.Label(capital(c.Label()), r, paint.Left, ui.Body, u.Theme.Ink)
	}
	if len(customers) > few {
		face := ui.Face{Label: fmt.Sprintf("Show all %d", len(customers))}
		if m.expanded {
			face.Label = "Show fewer"
		}
		if u.Button("all customers", paint.Inset(paint.CutTop(column, 32), 0, 3), face) {
			m.expanded = !m.expanded
		}
	}
	column.Min.Y += 4
}

// deliveryStatus says how a customer's delivery stands.
func deliveryStatus(c pilot.Customer, tour pilot.Tour) string {
	place := slices.IndexFunc(tour.Stops, func(s pilot.Stop) bool { return s.Customer == c.ID })
	switch {
	case c.Status == pilot.Delivered:
		return "delivered " + clock(c.Time)
	case c.Status == pilot.Unreachable:
		return "unreachable"
	case place == 0:
		return "next"
	case place > 0:
		return fmt.Sprintf("stop %d of %d", place+1, len(tour.Stops))
	default:
		return "waiting"
	}
}
