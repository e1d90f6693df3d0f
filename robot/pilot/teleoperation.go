package pilot

import "gridrover/robot"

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
		p.notify(Released)
	}
}

func (t *teleoperation) step(c *Context) Activity {
	if t.unguarded {
		c.Navigator.DriveUnguarded(t.command)
		return Activity{Manual, "Driven by a program"}
	}
	note := c.Navigator.Drive(t.command)
	return Activity{Manual, "Driven by hand" + note}
}
