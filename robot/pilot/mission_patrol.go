package pilot

import (
	"fmt"
	"slices"

	"gridrover/geom"
	"gridrover/robot/pilot/navigation"
)

// This file is a whole mission. It uses only exported names, so it would work in another module too.

func init() {
	MissionTypes.Register("patrol", MissionType{New: func(Config) Behaviour { return new(patrol) }, VisitsCustomers: true})
}

var (
	patrolRounds = Parameters.Int("patrol.rounds", 0, "", 0, 1000, "How many rounds a patrol makes. With 0 it goes on until the time limit.")
	patrolPause  = Parameters.Float("patrol.pause", 1, "s", 0.1, 600, "How long a patrol stands at each point.")
)

// Patrolling is the phase of a robot that is on its round.
const Patrolling Phase = "patrol"

// patrol explores, unless the map is known, and then visits the customers in the order
// given, round and round. Its first visit to each counts as the delivery.
type patrol struct {
	state patrolState
	// lastID is the ID of the customer last visited or skipped in this round, or 0.
	lastID int
	// target is the point that the navigator's goal was set for.
	target     geom.Vec
	pauseUntil float64
	// rounds counts the finished rounds. latest is the last of those, and present the one under way.
	rounds          int
	latest, present patrolRound
}

type patrolState int

const (
	goingToPoint patrolState = iota
	// If no path leads to a point, the map may be out of date. So the robot goes to look
	// at the blockage, and then makes one last try.
	goingToLook
	lastTry
)

type patrolRound struct{ visited, skipped int }

func (p *patrol) Step(c *Context) Activity {
	if activity, busy := c.Explore(); busy {
		return activity
	}
	points := c.Customers()
	if len(points) == 0 {
		return c.Wait("Waiting for points to patrol: add some customers")
	}
	if p.isOver(c) {
		if activity, busy := c.ReturnHomeIfAsked(); busy {
			return activity
		}
		return c.Wait(fmt.Sprintf("The patrol is over, after round %d", p.rounds))
	}
	activity := Activity{Phase: Patrolling}
	next := slices.IndexFunc(points, func(point Customer) bool { return point.ID > p.lastID })
	if next < 0 {
		p.rounds++
		p.latest, p.present, p.lastID = p.present, patrolRound{}, 0
	} else if c.Belief.Time >= p.pauseUntil {
		activity.Status = fmt.Sprintf("Patrolling, round %d: %s", p.rounds+1, p.visit(c, points[next]))
	}
	return activity
}

// visit drives towards a point for one tick, and says what the robot is doing.
func (p *patrol) visit(c *Context, point Customer) (doing string) {
	if _, hasGoal := c.Navigator.Goal(); (!hasGoal || p.target != point.At) && !p.setOut(c, point) {
		return p.skip(c, point, navigation.NoPath)
	}
	progress := c.Navigator.Advance()
	switch {
	case progress.Underway() && p.state == goingToLook:
		return fmt.Sprintf("going to look at what blocks the way to %s%s", point.Label(), progress.Note)
	case progress.Underway():
		return fmt.Sprintf("going to %s, %.1f m away%s", point.Label(), progress.Remaining, progress.Note)
	case p.state == goingToLook:
		p.pause(c, lastTry)
		return "looking for a way to " + point.Label()
	case progress.State == navigation.Arrived && !c.SureToBeAt(point.At):
		return p.skip(c, point, Unsure)
	case progress.State == navigation.Arrived:
		c.ReportDelivered(point.ID)
		p.present.visited++
		p.lastID = point.ID
		p.pause(c, goingToPoint)
		return "at " + point.Label()
	case progress.Reason == navigation.PathBlocked:
		c.Navigator.Cancel() // The next step sets out again.
		return "looking for another way to " + point.Label()
	default:
		return p.skip(c, point, progress.Reason)
	}
}

// setOut gives the navigator a goal at a point, or else at what blocks the way there. It reports whether it did.
func (p *patrol) setOut(c *Context, point Customer) bool {
	p.target = point.At
	if c.SetGoalAtCustomer(point.At) {
		p.state = goingToPoint
		c.Log(NewGoal, "Heading for %s, in round %d of the patrol", point.Label(), p.rounds+1)
		return true
	}
	if p.state == lastTry {
		return false
	}
	p.state = goingToLook
	return c.SetGoalAtBlockage(point.At)
}

// skip leaves a point out of this round. The next round tries it again.
func (p *patrol) skip(c *Context, point Customer, reason navigation.Reason) (doing string) {
	c.ReportUnreachable(point.ID, string(reason))
	c.Log(Replan, "Skipped %s in round %d: %s", point.Label(), p.rounds+1, reason)
	p.present.skipped++
	p.lastID = point.ID
	p.pause(c, goingToPoint)
	return fmt.Sprintf("skipping %s, since %s", point.Label(), reason)
}

// pause has the robot stand for a while, and then go on in another state.
func (p *patrol) pause(c *Context, next patrolState) {
	c.Navigator.Cancel()
	p.pauseUntil = c.Belief.Time + patrolPause.In(c.Settings.Extra)
	p.state = next
}

func (p *patrol) isOver(c *Context) bool {
	ordered := int(patrolRounds.In(c.Settings.Extra))
	return ordered > 0 && p.rounds >= ordered
}

// Outcome judges the latest finished round.
func (p *patrol) Outcome(c *Context) Outcome {
	endless := patrolRounds.In(c.Settings.Extra) == 0
	switch {
	case len(c.Customers()) == 0:
		return Outcome{Result: Failed, Reason: "there are no points to patrol: give them as customers"}
	case p.rounds == 0 || !endless && !p.isOver(c):
		return Outcome{}
	case c.Stranded():
		return Outcome{Result: Failed, Reason: "there is no way home"}
	case p.latest.skipped > 0:
		reason := fmt.Sprintf("round %d skipped %d of %d points", p.rounds, p.latest.skipped, p.latest.skipped+p.latest.visited)
		return Outcome{Result: Failed, Reason: reason, Provisional: endless}
	default:
		return Outcome{Result: Succeeded, Reason: fmt.Sprintf("round %d visited every point", p.rounds), Provisional: endless}
	}
}

func (p *patrol) Clone() Behaviour { return new(*p) }
