package game

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/hardware/link"
	"gridrover/registry"
	"gridrover/render/paint"
)

// backend is the kind of robot that a run drives.
type backend int

const (
	simulated backend = iota
	emulated
	physical
)

var (
	backendNames = []string{simulated: "Sim", emulated: "Emulated", physical: "Real"}
	backendItems = []string{simulated: "Simulator", emulated: "Emulated robot…", physical: "Real robot…"}
)

const noDevice = "none"

// connection starts runs, on the simulator or on devices. It has the dialog in which those are chosen.
type connection struct {
	*env
	// hasDevices is set if the scenario that was last loaded has devices.
	hasDevices bool

	// The rest is the state of the dialog.
	open    bool
	backend backend
	wiring  hardware.Wiring
	// ports is nil until they have been listed.
	ports *[]link.Info
}

func (c *connection) isDialogOpen() bool { return c.open }
func (c *connection) closeDialog()       { c.open = false }

// isConnecting reports whether a scenario with devices is being started.
func (c *connection) isConnecting() bool { return c.hasDevices && c.runner.Loading() }

// load loads a scenario and starts it. One with devices waits for the Start button.
func (c *connection) load(s *scenario.Scenario) {
	c.hasDevices = backendOf(s.Rig.Wiring) != simulated
	if c.hasDevices {
		c.runner.Load(s)
	} else {
		c.runner.LoadAndStart(s)
	}
}

func backendOf(w hardware.Wiring) backend {
	switch {
	case w == hardware.Wiring{}:
		return simulated
	case w.Base.Port == hardware.Emulated:
		return emulated
	default:
		return physical
	}
}

// showBackendMenu takes the right end of a toolbar, if the program can reach devices.
func (c *connection) showBackendMenu(r *geom.Rect) {
	if c.options.Connect == nil {
		return
	}
	now := backendOf(c.scene.Scenario.Rig.Wiring)
	face := ui.Face{Label: backendNames[now], Tip: "Drive the simulator, an emulated robot or a real one"}
	c.ui.Menu("backend", paint.CutRight(r, ui.MenuWidth(face.Label)), face, backendItems, int(now), func(i int) {
		if backend(i) != simulated {
			c.openDialogFor(backend(i))
		} else if now != simulated {
			c.connect(hardware.Wiring{})
		}
	})
	r.Max.X -= toolbarGap
}

func (c *connection) openDialog() { c.openDialogFor(backendOf(c.scene.Scenario.Rig.Wiring)) }

func (c *connection) openDialogFor(b backend) {
	if c.isReal() { // Nobody is watching it while they choose.
		c.runner.SetPace(engine.Pace{Paused: true, Speed: 1})
	}
	if now := c.scene.Scenario.Rig.Wiring; backendOf(now) == physical {
		c.wiring = now
	}
	usual := hardware.Wiring{Base: hardware.Plug{Kind: hardware.Bases[0].Name}, Lidar: hardware.Plug{Kind: hardware.Lidars[0].Name}}
	c.open = true
	c.backend = b
	c.wiring = cmp.Or(c.wiring, usual)
	if b == physical {
		c.listPorts()
	}
}

func (c *connection) listPorts() {
	c.ports = nil
	c.jobs.start(func() func() {
		ports, err := c.options.Ports()
		if err != nil {
			c.warn(capital(err.Error()))
		}
		return func() { c.ports = &ports }
	})
}

// connect starts the present world again with other devices, or with none. A real robot
// gets a blank map in place of a built-in world, and the others get the default world in place of a blank map.
func (c *connection) connect(w hardware.Wiring) (ok bool) {
	present := c.scene.Scenario
	name := present.Name
	builtin := slices.ContainsFunc(scenario.Builtins(), func(b scenario.Builtin) bool { return b.Name == name })
	if backendOf(w) == physical && builtin && backendOf(present.Rig.Wiring) != physical {
		name = scenario.Real
	} else if backendOf(w) != physical && present.Map == nil {
		name = scenario.Default
	}
	s, err := c.options.Connect(name, w)
	if err != nil {
		c.warn(fmt.Sprint("Cannot connect: ", err))
		return false
	}
	c.load(s)
	return true
}

// chosen returns the devices in the dialog, or what is wrong with them.
func (c *connection) chosen() (w hardware.Wiring, err error) {
	parse := func(plug hardware.Plug, role string, kinds registry.Of[hardware.Kind]) hardware.Plug {
		if c.backend == emulated {
			plug.Port = hardware.Emulated
		}
		if plug.Kind == "" || err != nil {
			return hardware.Plug{}
		}
		if plug.Port == "" {
			err = fmt.Errorf("choose or type the %s’s port", role)
		} else {
			plug, err = hardware.ParsePlug(plug.String(), kinds)
		}
		return plug
	}
	w = hardware.Wiring{Base: parse(c.wiring.Base, "base", hardware.Bases), Lidar: parse(c.wiring.Lidar, "lidar", hardware.Lidars)}
	return w, err
}

func (c *connection) showDialog() {
	const pad, row = 24, 42
	u := &c.ui
	title, about := "Connect a real robot", "Pick each device’s port from the list, or type its path or address. "+
		"The robot stays still until you press Start. Its drivers are tested against recordings and emulators, not physical robots."
	if c.backend == emulated {
		title, about = "Connect an emulated robot", "A simulated robot in this scenario speaks each device’s real protocol, at its real baud rate. "+
			"The pilot drives it through the drivers, and you see only what it believes."
	}
	r := paint.Inset(centredCard(u, geom.V(600, 2*pad+36+72+2*row+50)), pad, pad)
	u.Label(title, paint.CutTop(&r, 36), paint.Left, ui.Title, u.Theme.Ink)
	words := paint.CutTop(&r, 72)
	u.Paragraph(&words, about)
	c.showPlug(paint.CutTop(&r, row), "Base", &c.wiring.Base, hardware.Bases.Names())
	c.showPlug(paint.CutTop(&r, row), "Lidar", &c.wiring.Lidar, append(hardware.Lidars.Names(), noDevice))

	buttons := paint.CutBottom(&r, 34)
	if u.Button("connect", paint.CutRight(&buttons, 110), ui.Face{Label: "Connect", On: true}) {
		if w, err := c.chosen(); c.succeeded(err) {
			c.open = !c.connect(w)
		}
	}
	buttons.Max.X -= 8
	if u.Button("cancel", paint.CutRight(&buttons, 90), ui.Face{Label: "Cancel"}) {
		c.open = false
	}
	if c.backend == physical && u.Button("list again", paint.CutLeft(&buttons, 150), ui.Face{Label: "Look for ports", Flat: true}) {
		c.listPorts()
	}
}

// showPlug is a row for one device: its kind and, if it is real, its port.
func (c *connection) showPlug(r geom.Rect, label string, plug *hardware.Plug, kinds []string) {
	u := &c.ui
	r = paint.Inset(r, 0, 4)
	u.Label(label, paint.CutLeft(&r, 56), paint.Left, ui.Strong, u.Theme.Ink)
	kind := cmp.Or(plug.Kind, noDevice)
	u.Menu(label+" kind", paint.CutLeft(&r, 120), ui.Face{Label: kind}, kinds, slices.Index(kinds, kind), func(i int) {
		plug.Kind = strings.TrimPrefix(kinds[i], noDevice)
	})
	if c.backend != physical || plug.Kind == "" {
		return
	}
	r.Min.X += 8
	ports, items := c.ports, []string{"Looking…"}
	if ports != nil {
		items = nil
		if len(*ports) == 0 {
			items = []string{"No serial port was found"}
		}
		for _, p := range *ports {
			items = append(items, strings.TrimSpace(p.Name+"   "+p.Description()))
		}
	}
	u.Menu(label+" ports", paint.CutRight(&r, 84), ui.Face{Label: "Ports"}, items, -1, func(i int) {
		if ports != nil && i < len(*ports) {
			plug.Port = (*ports)[i].Name
		}
	})
	r.Max.X -= 8
	if typed, changed := u.Field(label+" port", r, plug.Port); changed {
		plug.Port = typed
	}
}
