package pilot

import "gridrover/robot"

// Drive hands the wheel to someone else, until Release. The safety layer stays on unless told otherwise.
func (p *Pilot) Drive(wish robot.Command, unguarded bool) {
	p.manual, p.manualWish, p.unguarded, p.trip = true, wish, unguarded, trip{}
}

// Release lets the mission go on from wherever the robot now is.
func (p *Pilot) Release() {
	if p.manual {
		p.manual, p.round.stale = false, true
	}
}

func (p *Pilot) obey() robot.Command {
	if p.unguarded {
		p.phase, p.status = Manual, "Driven by a program"
		return p.manualWish
	}
	command, verdict := guardOrTurn(p.situation(), p.manualWish)
	p.phase, p.status = Manual, "Driven by hand"+hindrance(verdict)
	return command
}
