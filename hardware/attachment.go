package hardware

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"gridrover/hardware/device"
	"gridrover/hardware/ld06"
	"gridrover/hardware/link"
	"gridrover/internal/failsafe"
	"gridrover/robot"
)

const (
	// reopenAfter is how long a device may be silent before it is started up afresh.
	reopenAfter = 1500 * time.Millisecond
	retryEvery  = 250 * time.Millisecond
	// closeTime bounds the wait for a driver to close.
	closeTime = 3 * time.Second
	// steadyGap is the longest time between two readings of a healthy link.
	steadyGap = staleAfter * 2 / 3
	// diagnosisWindow is how much of the latest traffic explains a failed start-up.
	diagnosisWindow = 10 * time.Second
)

// attachment is one device of a robot.
type attachment struct {
	role    string
	plug    Plug
	kind    Kind
	driver  device.Driver
	monitor link.Monitor
	// started gets the outcome of the first start-up. done is closed after the last
	// shut-down, whose outcome is closeErr.
	started  chan error
	done     chan struct{}
	closeErr error

	identity string
	// problem is nil while it is connected, and abandoned is set if it will not be tried again.
	problem   error
	abandoned bool
	heardAt   time.Time
	// count is the readings since countedFrom, and rate is the readings a second before that.
	count       int
	countedFrom time.Time
	rate        float64
}

func (r *Robot) attach(role string, plug Plug, kind Kind, baud int) *attachment {
	a := &attachment{role: role, plug: plug, kind: kind, driver: byHand{}, started: make(chan error, 1), done: make(chan struct{})}
	if c := r.config; kind.driver != nil {
		a.driver = kind.driver(device.Config{
			Settings: c.Settings, Spec: c.Spec, Port: plug.Port, Baud: baud, Ranging: c.Lidar.Kind == "",
			Monitor: &a.monitor, Opener: c.Opener, Transport: c.Transport,
		})
	}
	return a
}

func (a *attachment) name() string { return fmt.Sprintf("the %s (%v)", a.role, a.plug) }

// await waits for the device to be closed, and returns any failure to stop it.
func (a *attachment) await() error {
	select {
	case <-a.done:
		return a.closeErr
	case <-time.After(closeTime):
		return device.ErrNoAnswer
	}
}

// serve keeps a device connected until the robot is closed.
func (r *Robot) serve(a *attachment) {
	defer failsafe.OnPanic()
	defer close(a.done)
	for first := true; ; first = false {
		identity, err := a.driver.Open(r.ctx)
		if errors.Is(err, device.ErrNoAnswer) {
			err = fmt.Errorf("%w; %s", err, diagnose(a.monitor.Traffic()))
		}
		r.report(a, identity, err, false)
		if first {
			a.started <- a.problem
			if err != nil {
				return
			}
		}
		if err == nil {
			err = r.exchange(a)
		}
		goneForGood := errors.Is(err, link.ErrUnplugged) && link.IsPseudoTerminal(a.plug.Port)
		r.report(a, "", err, goneForGood)
		if goneForGood || r.ctx.Err() != nil {
			return
		}
		time.Sleep(retryEvery)
	}
}

// report notes the state of a device's link.
func (r *Robot) report(a *attachment, identity string, err error, abandoned bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	a.problem, a.abandoned = nil, abandoned
	if err != nil {
		a.problem = fmt.Errorf("%s: %w", a.name(), err)
	} else if identity != "" {
		a.identity = identity
	}
}

// exchange sends commands and takes readings until the link fails or the robot is
// closed. However it ends, even by a panic, the device is told to stop.
func (r *Robot) exchange(a *attachment) error {
	defer func() { a.closeErr = a.driver.Close() }()
	var command robot.Command
	// steadyAt is when a reading last came in good time after the one before.
	for heardAt, steadyAt := time.Now(), time.Now(); r.ctx.Err() == nil; {
		if a == r.base {
			command = r.commandToSend()
		}
		reading, err := a.driver.Step(command)
		if !reading.Time.IsZero() || len(reading.Samples) > 0 {
			r.take(a, reading, command)
			if time.Since(heardAt) < steadyGap {
				steadyAt = time.Now()
			}
			heardAt = time.Now()
		}
		if err == nil && time.Since(steadyAt) > reopenAfter {
			err = errors.New("it has fallen silent: check its power and its cable")
		}
		if err != nil {
			r.report(a, "", err, false) // At once, since closing may take a while.
			return err
		}
	}
	return nil
}

func (r *Robot) commandToSend() robot.Command {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.safeCommand()
}

// take adds a reading, which came while the base was following a command.
func (r *Robot) take(a *attachment, reading device.Reading, command robot.Command) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.guard() // The last reading may have gone stale while this one was awaited.
	now := time.Now()
	if elapsed := now.Sub(a.countedFrom); elapsed >= time.Second {
		a.rate, a.count, a.countedFrom = float64(a.count)/elapsed.Seconds(), 0, now
	}
	a.count += max(len(reading.Samples), 1)
	if a == r.lidar {
		a.heardAt = now
		r.addSamples(reading.Samples, device.Sign(r.config.Settings.LidarSpin))
		return
	}
	if reading.Scan != nil || r.lidar != nil || !a.kind.sees() {
		a.heardAt = now
	}
	if reading.Bump && !r.bumper {
		r.bumpAt, r.bumped = now, true
	}
	r.bumper, r.hazard = reading.Bump, reading.Hazard
	r.addMotion(reading, command)
}

func (a *attachment) status() Link {
	s := Link{
		Role: a.role, Plug: a.plug, Identity: a.identity, Age: time.Since(a.heardAt),
		Errors: a.monitor.Errors(), Traffic: a.monitor.Traffic(), Text: a.kind.Text,
	}
	if s.Age < time.Second {
		s.Rate = a.rate
	}
	if a.problem != nil {
		s.Problem = errors.Unwrap(a.problem).Error()
	}
	return s
}

// diagnose says what the traffic of a failed start-up suggests.
func diagnose(traffic []link.Chunk) string {
	var heard []byte
	for _, chunk := range traffic {
		if !chunk.Sent && time.Since(chunk.Time) < diagnosisWindow {
			heard = append(heard, chunk.Data...)
		}
	}
	wrong := func(kind string) string { return "this looks like the wrong device, of the kind " + kind }
	switch {
	case len(heard) == 0:
		return "nothing came at all, so it may be switched off, or be the wrong device or the wrong baud rate"
	case ld06.Recognise(heard):
		return wrong("ld06")
	case bytes.Contains(heard, []byte("Invalid Command")):
		return wrong("arduino")
	case bytes.Contains(heard, []byte("KHEPERA")):
		return wrong("khepera")
	case bytes.Contains(heard, []byte("RP LIDAR")):
		return wrong("rplidar")
	case bytes.Contains(heard, []byte{0xFF, 0xFE, 0x14, 0x00, 0xEB}):
		return wrong("mbot")
	default:
		return "what came makes no sense, so this is the wrong baud rate or the wrong device"
	}
}

// byHand is the base of a lidar that someone carries. It reports no motion.
type byHand struct{}

func (byHand) Open(context.Context) (string, error) { return "", nil }
func (byHand) Close() error                         { return nil }

func (byHand) Step(robot.Command) (device.Reading, error) {
	time.Sleep(tick / 4)
	return device.Reading{Time: time.Now()}, nil
}
