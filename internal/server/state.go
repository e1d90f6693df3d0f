package server

import (
	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot/pilot"
)

// The types in this file are the replies of version 1. Fields may be added, but never changed.

type pose struct {
	X     float64 `json:"x"`
	Y     float64 `json:"y"`
	Theta float64 `json:"theta"`
}

func poseOf(p geom.Pose) pose {
	return pose{record.Round(p.X), record.Round(p.Y), record.Round(p.Theta)}
}

type state struct {
	Version   int         `json:"version"`
	Tick      int         `json:"tick"`
	Time      float64     `json:"time"`
	Phase     pilot.Phase `json:"phase"`
	Status    string      `json:"status"`
	Pose      pose        `json:"pose"`
	Odometry  pose        `json:"odometry"`
	Robot     body        `json:"robot"`
	Scan      scan        `json:"scan"`
	Customers []customer  `json:"customers"`
	Truth     *truth      `json:"truth"`
}

type body struct {
	Radius   float64 `json:"radius"`
	MaxSpeed float64 `json:"max_speed"`
	MaxTurn  float64 `json:"max_turn"`
}

type scan struct {
	Mount    pose       `json:"mount"`
	MaxRange float64    `json:"max_range"`
	Angles   []float64  `json:"angles"`
	Ranges   []*float64 `json:"ranges"`
}

type customer struct {
	ID int `json:"id"`
	record.Customer
}

type truth struct {
	Pose          pose     `json:"pose"`
	Boxes         []box    `json:"boxes"`
	People        []person `json:"people"`
	WallContacts  int      `json:"wall_contacts"`
	MoverContacts int      `json:"mover_contacts"`
}

type box struct {
	ID     int     `json:"id"`
	Name   string  `json:"name"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

type person struct {
	ID     int     `json:"id"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Radius float64 `json:"radius"`
}

func stateOf(s *engine.Snapshot) state {
	b := s.Belief
	reply := state{
		Version: 1, Tick: s.Tick, Time: record.Round(s.Time), Phase: b.Phase, Status: b.Status, Pose: poseOf(b.Pose), Odometry: poseOf(s.Odometry),
		Robot: body{s.Spec.Radius, s.Spec.MaxSpeed, s.Spec.MaxTurn}, Customers: []customer{},
		Scan: scan{poseOf(s.Scan.Mount), s.Scan.MaxRange, make([]float64, len(s.Scan.Ranges)), make([]*float64, len(s.Scan.Ranges))},
	}
	for i, length := range s.Scan.Ranges {
		reply.Scan.Angles[i] = record.Round(s.Scan.Angle(i))
		if s.Scan.Returned(i) {
			reply.Scan.Ranges[i] = new(record.Round(length))
		}
	}
	for _, c := range b.Customers {
		reply.Customers = append(reply.Customers, customer{c.ID, record.NewCustomer(c)})
	}
	if s.Truth == nil {
		return reply
	}
	t := &truth{poseOf(s.Truth.Robot), []box{}, []person{}, s.Tally.WallContacts, s.Tally.MoverContacts}
	for _, b := range s.Truth.Boxes {
		t.Boxes = append(t.Boxes, box{b.ID, b.Name, b.At.X, b.At.Y, b.Size.X, b.Size.Y})
	}
	for _, m := range s.Truth.Movers {
		t.People = append(t.People, person{m.ID, record.Round(m.At.X), record.Round(m.At.Y), m.Radius})
	}
	reply.Truth = t
	return reply
}

type grid struct {
	Version    int        `json:"version"`
	Width      int        `json:"width"`
	Height     int        `json:"height"`
	Resolution float64    `json:"resolution"`
	Origin     [3]float64 `json:"origin"`
	// Rows has the bottom row first, with "." for free, "#" for occupied and "?" for unknown.
	Rows []string `json:"rows"`
}

func gridOf(m *mapping.Map) grid {
	reply := grid{1, m.Width, m.Height, m.Resolution, [3]float64{m.Origin.X, m.Origin.Y, m.Origin.Theta}, nil}
	row := make([]byte, m.Width)
	for y := range m.Height {
		for x := range row {
			switch m.At(geom.C(x, y)) {
			case mapping.Free:
				row[x] = '.'
			case mapping.Unknown:
				row[x] = '?'
			default:
				row[x] = '#'
			}
		}
		reply.Rows = append(reply.Rows, string(row))
	}
	return reply
}
