package pilot

import (
	"errors"
	"fmt"
	"slices"

	"gridrover/geom"
	"gridrover/mapping/locate"
)

// Zone is a rectangle that the robot keeps out of, such as the head of a stair,
// which no lidar shows. It is not on the map, so it cannot mislead the estimator.
type Zone struct {
	// ID counts from 1.
	ID int
	geom.Rect
}

// zones are the keep-out zones. The list is replaced, never changed in place.
type zones struct {
	list   []Zone
	lastID int
}

// AddZone adds a keep-out zone. It fails if the robot is in the way.
func (p *Pilot) AddZone(r geom.Rect) error {
	err := p.setZone(slices.Clone(p.zones.list), Zone{p.zones.lastID + 1, r})
	if err == nil {
		p.zones.lastID++
	}
	return err
}

// MoveZone puts a keep-out zone's centre elsewhere.
func (p *Pilot) MoveZone(id int, to geom.Vec) error {
	others, zone, err := p.zonesBut(id)
	if err != nil {
		return err
	}
	return p.setZone(others, Zone{id, geom.RectAround(to, zone.Size())})
}

// RemoveZone takes a keep-out zone away.
func (p *Pilot) RemoveZone(id int) error {
	others, _, err := p.zonesBut(id)
	if err == nil {
		p.useZones(others)
	}
	return err
}

func (p *Pilot) zonesBut(id int) (others []Zone, zone Zone, err error) {
	i := slices.IndexFunc(p.zones.list, func(z Zone) bool { return z.ID == id })
	if i < 0 {
		return nil, zone, fmt.Errorf("there is no keep-out zone %d", id)
	}
	return slices.Concat(p.zones.list[:i], p.zones.list[i+1:]), p.zones.list[i], nil
}

func (p *Pilot) setZone(others []Zone, zone Zone) error {
	poseKnown := p.settings.Locate.StartPose != locate.UnknownStart || p.perception.Belief().Scans > 0
	if poseKnown && zone.Dist(p.Pose().Pos()) < p.spec.Radius {
		return errors.New("a keep-out zone cannot cover the robot")
	}
	p.useZones(append(others, zone))
	return nil
}

// useZones has every path planned again.
func (p *Pilot) useZones(list []Zone) {
	p.zones.list = list
	rects := make([]geom.Rect, len(list))
	for i, zone := range list {
		rects[i] = zone.Rect
	}
	p.navigator.SetKeepOut(rects)
	p.notify(ConditionsChanged)
}
