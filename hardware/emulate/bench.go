// Package emulate puts a simulated robot behind the wire protocols of real devices.
//
// The emulators are written from the devices' documents, and share no code with the
// drivers that they test. Each keeps to its real baud rate, quirks and watchdog.
package emulate

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"gridrover/geom"
	"gridrover/hardware/device"
	"gridrover/hardware/link"
	"gridrover/internal/failsafe"
	"gridrover/registry"
	"gridrover/robot"
	"gridrover/sim"
)

// Config describes an emulated robot.
type Config struct {
	World sim.Config
	// Base and Lidar are kinds of device. Lidar may be empty.
	Base, Lidar string
	// Build is how the robot is truly made and wired.
	Build  device.Settings
	Faults Faults
	// InMemory keeps the devices within this program, behind Open and RoundTrip.
	// Otherwise they are behind pseudo-terminals, or a port on the loopback address.
	InMemory bool
	// Tick, unless nil, is called at the start and after every robot.Tick. It may
	// change the world, and must not call the bench.
	Tick func(time float64, world *sim.World, odometry geom.Pose)
}

// Faults are what goes wrong with the links, in both directions.
type Faults struct {
	// Loss and Corruption are the shares of frames that vanish, and that have one bit flipped.
	Loss, Corruption float64
	Delay            time.Duration
	// Unplug names the cables that are pulled: "base", "lidar", "both" or none. That
	// happens UnplugAt after a program first opens a port, and lasts UnplugFor.
	Unplug              string
	UnplugAt, UnplugFor time.Duration
}

// firmware is the program that runs on a device.
type firmware interface {
	// baud returns the line's rate, and the bits that a byte takes on it.
	baud() (rate, bits int)
	// receive takes one byte from the host.
	receive(b byte)
	// advance lets one step pass.
	advance()
}

// board is what a firmware is connected to.
type board struct {
	*body
	*cable
}

var (
	bases = registry.Of[func(board) firmware]{
		{Name: "create2", Value: newCreate2}, {Name: "mbot", Value: newMBot}, {Name: "arduino", Value: newArduino},
		{Name: "khepera", Value: newKhepera}, {Name: "lokarria"},
	}
	lidars = registry.Of[func(board) firmware]{{Name: "rplidar", Value: newRPLidar}, {Name: "ld06", Value: newLD06}}
)

// step is the time by which everything advances at once.
const step = 5 * time.Millisecond

// Bench is an emulated robot at work. Its methods are safe for any goroutine.
type Bench struct {
	config     Config
	stop, done chan struct{}

	mu          sync.Mutex
	body        *body
	base, lidar *cable
	// server is set for a base that is on the network.
	server *server
	// firstOpenedAt is when a program first opened a port, or 0.
	firstOpenedAt time.Duration
}

// Start sets an emulated robot going, in real time.
func Start(c Config) (*Bench, error) {
	newBase, err := bases.Find("base", c.Base)
	if err != nil {
		return nil, err
	}
	b := &Bench{config: c, stop: make(chan struct{}), done: make(chan struct{})}
	b.body, err = newBody(c.World, c.Build)
	if err != nil {
		return nil, err
	}
	if c.Lidar != "" {
		var newLidar func(board) firmware
		if newLidar, err = lidars.Find("lidar", c.Lidar); err != nil {
			return nil, err
		}
		b.lidar, err = b.connect("lidar", newLidar, c.Build.LidarBaud)
		if err != nil {
			return nil, err
		}
	}
	if newBase == nil {
		b.base, err = b.listen()
	} else {
		b.base, err = b.connect("base", newBase, c.Build.BaseBaud)
	}
	if err != nil {
		b.closeCables()
		return nil, err
	}
	b.tick()
	go b.run()
	return b, nil
}

func (b *Bench) connect(role string, newFirmware func(board) firmware, baud int) (*cable, error) {
	c := newCable(role, b.body, b.config)
	c.firmware = newFirmware(board{b.body, c})
	c.rate, c.bits = c.firmware.baud()
	c.rate = cmp.Or(baud, c.rate)
	if b.config.InMemory {
		c.socket, c.name = &memorySocket{rate: c.rate}, role
		return c, nil
	}
	var err error
	c.socket, c.name, err = newTerminal(role, b.unplugs(role))
	if err != nil {
		return nil, fmt.Errorf("cannot make a pseudo-terminal for the %s: %w", role, err)
	}
	return c, nil
}

func (b *Bench) unplugs(role string) bool {
	return b.config.Faults.Unplug == role || b.config.Faults.Unplug == "both"
}

func (b *Bench) cables() []*cable {
	return slices.DeleteFunc([]*cable{b.base, b.lidar}, func(c *cable) bool { return c == nil })
}

// Ports returns the names by which to reach the base and the lidar, if there is one.
func (b *Bench) Ports() (base, lidar string) {
	return b.base.name, cmp.Or(b.lidar, &cable{}).name
}

func (b *Bench) run() {
	defer failsafe.OnPanic()
	defer close(b.done)
	ticker, start := time.NewTicker(step), time.Now()
	defer ticker.Stop()
	for {
		select {
		case <-b.stop:
			return
		case <-ticker.C:
			b.catchUp(time.Since(start))
		}
	}
}

func (b *Bench) catchUp(now time.Duration) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for b.body.now+step <= now {
		b.body.advance()
		for _, c := range b.cables() {
			c.advance()
			if c.hosted && b.firstOpenedAt == 0 {
				b.firstOpenedAt = b.body.now
			}
		}
		if b.firstOpenedAt > 0 {
			b.pullCables(b.body.now - b.firstOpenedAt)
		}
		if b.body.now%time.Duration(robot.Tick*float64(time.Second)) == 0 {
			_ = b.body.world.Drive(robot.Command{}) // People move on. It never fails.
			b.tick()
		}
	}
}

func (b *Bench) pullCables(since time.Duration) {
	f := b.config.Faults
	for _, c := range b.cables() {
		if b.unplugs(c.role) {
			c.plug(since < f.UnplugAt || since >= f.UnplugAt+f.UnplugFor)
		}
	}
}

func (b *Bench) tick() {
	if b.config.Tick != nil {
		b.config.Tick(b.body.now.Seconds(), b.body.world, b.body.odometry)
		b.body.pose = b.body.world.Truth().Robot
	}
}

// Close ends the emulation, and takes the ports away.
func (b *Bench) Close() {
	close(b.stop)
	<-b.done
	b.closeCables()
}

func (b *Bench) closeCables() {
	for _, c := range b.cables() {
		c.socket.close()
	}
}

// Open is a link.Opener for the ports of a bench that is in memory.
func (b *Bench) Open(name string, m link.Mode) (link.Port, error) {
	for _, c := range b.cables() {
		if socket, ok := c.socket.(*memorySocket); ok && c.name == name {
			return socket.open(m.Baud)
		}
	}
	return nil, link.ErrUnplugged
}

// RoundTrip makes a bench that is in memory stand in for the network.
func (b *Bench) RoundTrip(request *http.Request) (*http.Response, error) {
	if b.server == nil {
		return nil, errors.New("the emulated base is not on the network")
	}
	return b.server.roundTrip(request)
}

// State is the truth about an emulated robot.
type State struct {
	Pose geom.Pose
	// Wheels are the speeds of the left and right wheels over the ground, in m/s.
	Wheels [2]float64
}

// State returns the present truth.
func (b *Bench) State() State {
	b.mu.Lock()
	defer b.mu.Unlock()
	return State{b.body.pose, b.body.speeds}
}

// Mishap is something that can be made to happen to an emulated robot.
type Mishap struct {
	// Bump, Cliff and WheelDrop trip the sensors of a base that has them.
	Bump, Cliff, WheelDrop bool
	// MuteBase and MuteLidar lose all that the device sends, but not what it is sent.
	MuteBase, MuteLidar bool
}

// Inflict has a mishap last until the next one. The zero value is none.
func (b *Bench) Inflict(m Mishap) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.body.mishap, b.base.mute = m, m.MuteBase
	if b.lidar != nil {
		b.lidar.mute = m.MuteLidar
	}
}
