package pilot

import (
	"gridrover/robot"
	"gridrover/robot/pilot/navigation"
)

// teleoperation is the behaviour of a robot that someone else drives.
type teleoperation struct {
	command   robot.Command
	unguarded bool
}

// Drive lets someone else drive, until Release. The collision monitor stays on unless told otherwise.
func (p *Pilot) Drive(command robot.Command, unguarded bool) {
	p.teleoperation = &teleoperation{command, unguarded}
	p.navigator.Cancel()
}

// Release lets the mission go on from wherever the robot now is.
func (p *Pilot) Release() {
	if p.teleoperation != nil {
		p.teleoperation = nil
		p.notify(ConditionsChanged)
	}
}

func (t *teleoperation) step(navigator *navigation.Stack) Activity {
	if t.unguarded {
		navigator.DriveUnguarded(t.command)
		return Activity{Manual, "Driven by a program"}
	}
	note := navigator.Drive(t.command)
	return Activity{Manual, "Driven by hand" + note}
}
