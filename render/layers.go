package render

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gridrover/engine"
	"gridrover/geom"
	"gridrover/internal/spell"
	"gridrover/render/paint"
)

// Layer is one kind of thing in a picture, in one colour.
type Layer struct {
	Name string
	// Help says what the layer shows, in a sentence or two.
	Help string
	// Off is set for a layer that is hidden until it is asked for, and Always for
	// one that has no switch.
	Off, Always bool

	// formerName, unless empty, is a deprecated name that works wherever Name does.
	formerName string
	// transient is set for a layer that shows only the latest tick. A picture of a whole run leaves it out.
	transient bool
	// occursIn, unless nil, reports whether a run has any of what the layer shows.
	occursIn func(*engine.Snapshot) bool

	in     Subject
	hue    Hue
	sample sample
	draw   func(*frame)
}

// Layers lists the layers from the bottom up. It must not be changed.
var Layers = []Layer{
	{Name: "Wall", Always: true, in: Truth, sample: wallSample, draw: drawWalls, Help: "The true walls, which the robot can only learn of by its lidar."},
	{Name: "Grid", in: Belief, sample: gridSample, draw: drawGrid, Help: "The robot’s own map: each cell is free, occupied or still unknown."},
	{Name: "Clearance", Off: true, in: Belief, hue: Yellow, sample: bandSample, draw: drawClearance, Help: "The inflation round walls. Paths never enter the strong band, and cost extra in the faint one."},
	{Name: "Search", Off: true, in: Belief, hue: Tan, sample: searchSample, draw: drawSearch, Help: "The planner’s latest search: closed cells faint and open ones strong, or its roadmap or tree."},
	{Name: "Wall segments", Off: true, in: Belief, hue: Vermilion, sample: outlineSample, draw: drawSegments, Help: "Straight walls found in the scans, each with the outline that the robot’s centre must stay outside."},
	{Name: "Keep-out zone", occursIn: hasZones, Always: true, in: Overlay, hue: Vermilion, sample: zoneSample, draw: drawZones, Help: "Ground that the robot has been told to stay off. No sensor shows it."},
	{Name: "Scan", transient: true, in: Overlay, hue: Sky, sample: fanSample, draw: drawScan, Help: "The latest scan of the lidar. In the belief, returns from things that move are orange."},
	{Name: "Former trail", occursIn: hasFormerTrail, in: Truth, hue: Tan, sample: formerSample, draw: drawFormerTrail, Help: "After an edit in the past: where the robot really went in the branch that was left behind."},
	{Name: "True trail", in: Truth, hue: Grey, sample: lineSample, draw: drawTrueTrail, Help: "Where the robot has really been."},
	{Name: "Believed trail", in: Belief, hue: Sky, sample: lineSample, draw: drawBelievedTrail, Help: "Where the robot thought it was at the time."},
	{Name: "Odometry trail", Off: true, in: Overlay, hue: Purple, sample: dottedSample, draw: drawOdometryTrail, Help: "Where counting the turns of the wheels alone would put the robot. It drifts."},
	{Name: "Pose graph", Off: true, in: Belief, hue: Grey, sample: graphSample, draw: drawGraph, Help: "The keyframes of graph SLAM, each with a constraint to the one before."},
	{Name: "Loop closures", Off: true, in: Belief, hue: Tan, sample: closureSample, draw: drawClosures, Help: "Constraints between keyframes far apart in time, added where the robot recognised a place."},
	{Name: "Frontiers", in: Belief, hue: Green, sample: cellsSample, draw: drawFrontiers, Help: "Edges between known floor and the unknown: what is left of those that the robot last chose from. Rings are the viewpoints that it will visit later."},
	{Name: "Nest and food", occursIn: hasForaging, in: Overlay, hue: Green, sample: foodSample, draw: drawForage, Help: "A forager’s nest, the true food as discs, and the food that it remembers as diamonds. Hollow is taken."},
	{Name: "Greedy tour", Off: true, in: Belief, hue: Purple, sample: lineSample, draw: drawGreedyTour, Help: "The tour of up to 20 waiting customers for someone who always goes to the nearest one left."},
	{Name: "Tour", in: Belief, hue: Vermilion, sample: dashedSample, draw: drawTour, Help: "The planned tour of the customers who are still waiting."},
	{Name: "Path", in: Belief, hue: Blue, sample: boldSample, draw: drawPath, Help: "The path that the robot is following now."},
	{Name: "Trajectories", formerName: "Manoeuvres", transient: true, in: Belief, hue: Green, sample: trajectorySample, draw: drawTrajectories, Help: "The trajectories round people that the robot has just simulated. It chose the bold one."},
	{Name: "Tracks", transient: true, in: Belief, hue: Orange, sample: trackSample, draw: drawTracks, Help: "People as the robot sees them: an arrow for a second’s walk, then where they are expected."},
	{Name: "Goal", in: Belief, hue: Blue, sample: goalMark, draw: drawGoal, Help: "Where the present path ends."},
	{Name: "Glass", occursIn: hasGlass, Always: true, in: Truth, hue: Blue, sample: glassSample, draw: drawGlass, Help: "A solid pane that the lidar sees only when a beam meets it nearly at a right angle."},
	{Name: "Low obstacle", occursIn: hasLowObstacles, Always: true, in: Truth, hue: Tan, sample: lowObstacleSample, draw: drawLowObstacles, Help: "Something below the lidar’s beams, which only the bumper finds."},
	{Name: "Box", Always: true, in: Truth, hue: Tan, sample: boxSample, draw: drawBoxes, Help: "An obstacle. Drag it to block a street."},
	{Name: "Customer", Always: true, in: Overlay, hue: Vermilion, sample: customerSample, draw: drawCustomers, Help: "Numbered while waiting, ticked when served, and crossed if out of reach. A warning sign means served from the wrong place."},
	{Name: "Person", Always: true, in: Truth, hue: Orange, sample: personSample, draw: drawPeople, Help: "Someone who walks about and never makes way."},
	{Name: "Robot", Always: true, in: Overlay, hue: Blue, sample: robotSample, draw: drawRobot, Help: "Solid where it truly is, and hollow where it believes that it is."},
	{Name: "Uncertainty", transient: true, in: Belief, hue: Purple, sample: ringSample, draw: drawUncertainty, Help: "How far off the robot may be: two standard deviations beyond its own outline."},
	{Name: "Particles", transient: true, in: Belief, hue: Purple, sample: cloudSample, draw: drawParticles, Help: "The particle filter’s hypotheses of the robot’s pose. Zoom in on the robot to see them spread."},
}

// Applies reports whether the layer can be drawn from a snapshot. A layer of the true
// world cannot if the snapshot has no truth.
func (l *Layer) Applies(s *engine.Snapshot) bool { return s.Truth != nil || l.in.Shows(Belief) }

// OccursIn reports false for a layer of something that only some runs have, if this run has none.
func (l *Layer) OccursIn(s *engine.Snapshot) bool { return l.occursIn == nil || l.occursIn(s) }

// Sample draws a little of the layer for a legend, 24 points wide and 18 high.
func (l *Layer) Sample(pen *paint.Pen, centre geom.Vec, t *Theme) {
	l.sample(pen, centre, t.Hues[l.hue], t)
}

// Switch shows some layers and hides others, in the Flipped of a [Scene]. A name may
// be in any case, with hyphens for spaces. The error tells of each that has no switch.
func Switch(flipped map[string]bool, show, hide []string) (err error) {
	for i, name := range slices.Concat(show, hide) {
		l, unknown := switchable(name)
		if unknown != nil {
			err = errors.Join(err, unknown)
			continue
		}
		shown := i < len(show)
		flipped[l.Name] = l.Off == shown
		delete(flipped, l.formerName)
	}
	return err
}

// switchable returns the layer that has a switch and a name, present or former.
func switchable(name string) (*Layer, error) {
	wanted := strings.ReplaceAll(strings.TrimSpace(name), "-", " ")
	var names []string
	for i := range Layers {
		l := &Layers[i]
		if l.Always {
			continue
		}
		if strings.EqualFold(l.Name, wanted) || l.formerName != "" && strings.EqualFold(l.formerName, wanted) {
			return l, nil
		}
		names = append(names, l.Name)
	}
	return nil, fmt.Errorf("no layer named %q can be switched: the nearest is %q", name, spell.Nearest(name, names))
}
