// Package hardware makes a robot.Backend of a real base and a real lidar.
//
// Each device has a driver, in a package of its own, and a goroutine that keeps
// talking to it and reconnects if it goes. The base's goroutine asks, before every
// command that it sends, whether it is safe to move, so no stop depends on the pilot.
//
// The drivers are tested against recorded data and against package emulate, not
// against physical robots.
package hardware

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"gridrover/geom"
	"gridrover/hardware/device"
	"gridrover/hardware/link"
	"gridrover/internal/failsafe"
	"gridrover/robot"
)

// Config describes a real robot.
type Config struct {
	Wiring
	Spec     robot.Spec
	Settings device.Settings
	// Opener and Transport, unless nil, stand in for the serial ports and the network.
	Opener    link.Opener
	Transport http.RoundTripper
	// Closed, unless nil, is called once the devices are closed, or could not be reached.
	Closed func()
}

// Fault is a failure of a device, with what to do about it.
type Fault struct{ error }

func (f Fault) Unwrap() error { return f.error }

const tick = time.Duration(robot.Tick * float64(time.Second))

// Robot is a real robot. Observe and Drive are for one goroutine; its other methods
// are safe for any.
type Robot struct {
	config      Config
	base, lidar *attachment
	ctx         context.Context
	cancel      context.CancelFunc
	close       func() error
	forget      func()

	// mu guards what follows, and what the attachments say of themselves.
	mu sync.Mutex
	interlock
	senses

	// The rest belongs to Observe and Drive.
	ticks    int
	due      time.Time
	previous *view
}

// Connect starts up a robot's devices, and returns once all have been heard from.
// The robot stays still until it is driven. It stops for good when ctx ends, but must
// still be closed. Any failure but the end of ctx is a Fault.
func Connect(ctx context.Context, c Config) (*Robot, error) {
	if c.Opener == nil {
		c.Opener = link.Open
	}
	c.Spec = c.Settings.Capped(c.Spec)
	r := &Robot{config: c}
	r.ctx, r.cancel = context.WithCancel(ctx)
	base, lidar := c.kinds()
	r.base = r.attach("base", c.Base, base, c.Settings.BaseBaud)
	if c.Lidar.Kind != "" {
		r.lidar = r.attach("lidar", c.Lidar, lidar, c.Settings.LidarBaud)
	}
	r.close = sync.OnceValue(r.shutDown)
	r.forget = failsafe.Register(r.abandon)
	for _, a := range r.attachments() {
		go r.serve(a)
	}
	if err := r.awaitStart(); err != nil {
		_ = r.Close() // The first failure is the one to tell of.
		if ctx.Err() != nil {
			return nil, fmt.Errorf("stopped while connecting: %w", ctx.Err())
		}
		return nil, Fault{err}
	}
	return r, nil
}

func (r *Robot) attachments() []*attachment {
	if r.lidar == nil {
		return []*attachment{r.base}
	}
	return []*attachment{r.base, r.lidar}
}

// awaitStart waits for every device to open, and then for a whole observation.
func (r *Robot) awaitStart() error {
	var failures []error
	for _, a := range r.attachments() {
		failures = append(failures, <-a.started)
	}
	if err := errors.Join(failures...); err != nil {
		return err
	}
	const firstReadingTimeout = 3 * time.Second
	return r.Resume(r.ctx, firstReadingTimeout)
}

// Spec describes the body.
func (r *Robot) Spec() robot.Spec { return r.config.Spec }

// Patience returns how long to wait for a lost device when nobody is there to ask.
func (r *Robot) Patience() time.Duration {
	return time.Duration(r.config.Settings.Patience * float64(time.Second))
}

// Observe returns the latest odometry, with the scan as it would have been from
// there. It fails with a Hold while the robot is held.
func (r *Robot) Observe() (robot.Observation, error) {
	now, bump, outage, err := r.takeView()
	if err != nil {
		return robot.Observation{}, err
	}
	if before := r.previous; before != nil {
		motion := before.odometry.Between(now.odometry)
		if outage.length > 0 {
			motion = outage.estimateMotion(before.scan, now.scan, motion, r.config.Spec)
		}
		now.pose = before.pose.Compose(motion)
	}
	r.previous = &now
	return robot.Observation{Time: float64(r.ticks) * robot.Tick, Odometry: now.pose, Scan: now.scan, Bump: bump}, nil
}

func (r *Robot) takeView() (now view, bump bool, missed outage, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.guard()
	if r.held == nil {
		if now, err = r.currentView(); err != nil {
			r.hold(Hold{Reason: err.Error(), Passing: true})
		}
	}
	if r.held != nil {
		return now, false, missed, *r.held
	}
	bump, missed = r.bumped || r.bumper, r.outage
	r.bumped, r.outage = false, outage{}
	r.observed = true
	return now, bump, missed, nil
}

// Drive follows a command, within the robot's limits and caps, and returns when the
// tick is over. It fails with a Hold while the robot is held.
func (r *Robot) Drive(command robot.Command) error {
	if err := r.setCommand(command); err != nil {
		return err
	}
	// A pilot that was late does not get shorter ticks to make up for it.
	r.due = r.due.Add(tick)
	if time.Until(r.due) < 0 {
		r.due = time.Now().Add(tick / 2)
	}
	time.Sleep(time.Until(r.due))
	r.ticks++
	return nil
}

func (r *Robot) setCommand(command robot.Command) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	present := r.safeCommand()
	if r.held != nil {
		return *r.held
	}
	if !r.observed {
		command = robot.Command{} // It was chosen before the robot was held.
	}
	r.command, r.commandAt = r.config.Spec.Limit(present, command), time.Now()
	return nil
}

// Close stops the robot and disconnects from it. It fails if the base could not be told to stop.
func (r *Robot) Close() error { return r.close() }

// abandon stops the wheels for a program that is dying. It takes no lock, which
// whoever is panicking might hold.
func (r *Robot) abandon() {
	r.cancel()
	_ = r.base.await() // There is nobody left to tell.
}

func (r *Robot) shutDown() error {
	r.cancel()
	err := r.base.await()
	if r.lidar != nil {
		_ = r.lidar.await() // A lidar that spins on does no harm.
	}
	r.forget()
	if r.config.Closed != nil {
		r.config.Closed()
	}
	if err == nil {
		return nil
	}
	advice := "switch it off if it is still moving"
	if r.base.kind.watchdog {
		advice = "its own watchdog should have stopped it"
	}
	return Fault{fmt.Errorf("%s could not be told to stop: %s", r.base.name(), advice)}
}

// view is what the robot sensed at one moment.
type view struct {
	// odometry is by the wheels alone. pose also allows for the outages so far.
	odometry, pose geom.Pose
	scan           robot.Scan
}

// currentView returns the present view, if the robot has one.
func (r *Robot) currentView() (view, error) {
	if len(r.trail) == 0 {
		return view{}, fmt.Errorf("%s has not reported its wheels", r.base.name())
	}
	v, lidar := view{odometry: r.odometry}, r.config.Spec.Lidar
	switch {
	case r.lidar != nil:
		const minCovered = 0.75 // of a turn
		var covered float64
		v.scan, covered = assemble(r.samples, r.trail, r.config.Spec, r.lidar.kind.nearest)
		if covered < minCovered {
			return v, fmt.Errorf("%s covers only %.0f %% of a turn", r.lidar.name(), 100*covered)
		}
	case !r.base.kind.sees():
		v.scan = blindScan(lidar)
	case r.ownScan == nil:
		return v, fmt.Errorf("%s has not reported its range sensor", r.base.name())
	default:
		v.scan, v.odometry = *r.ownScan, r.ownScanFrom
	}
	return v, nil
}

// Status is the state of a robot and its links.
type Status struct {
	// Held says why the wheels are held, and is empty if they are not.
	Held string
	// Trouble says why the robot cannot go on, and is empty if it can.
	Trouble         string
	Latched, Closed bool
	Links           []Link
}

// Link is the state of the link to one device.
type Link struct {
	// Role is "base" or "lidar".
	Role string
	Plug
	// Identity is what the device says that it is. Problem is empty while it is connected.
	Identity, Problem string
	// Rate is in readings a second, and Age is that of the latest.
	Rate   float64
	Age    time.Duration
	Errors int
	// Traffic is the latest, oldest first, and is text if Text is set.
	Traffic []link.Chunk
	Text    bool
}

// Status returns the robot's present state.
func (r *Robot) Status() Status {
	r.mu.Lock()
	defer r.mu.Unlock()
	s := Status{Held: cmp.Or(r.held, &Hold{}).Reason, Trouble: cmp.Or(r.trouble(), &Hold{}).Reason, Latched: r.latched, Closed: r.ctx.Err() != nil}
	for _, a := range r.attachments() {
		if a.plug.Kind != "" {
			s.Links = append(s.Links, a.status())
		}
	}
	return s
}
