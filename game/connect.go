package game

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/hardware/link"
	"gridrover/internal/failsafe"
	"gridrover/registry"
	"gridrover/render/paint"
)

// backend is where a run's body is.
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

// dialog is the card on which a robot's devices are chosen.
type dialog struct {
	open bool
	// connecting is set if the scenario that was last asked for has devices.
	connecting bool
	backend    backend
	wiring     hardware.Wiring
	// ports is nil until they have been listed.
	ports atomic.Pointer[[]link.Info]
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
func (a *app) showBackendMenu(r *geom.Rect) {
	if a.options.Connect == nil {
		return
	}
	now := backendOf(a.scene.Scenario.Rig.Wiring)
	face := ui.Face{Label: backendNames[now], Tip: "Drive the simulator, an emulated robot or a real one"}
	a.ui.Menu("backend", paint.CutRight(r, ui.MenuWidth(face.Label)), face, backendItems, int(now), func(i int) {
		if backend(i) != simulated {
			a.openDialogFor(backend(i))
		} else if now != simulated {
			a.connect(hardware.Wiring{})
		}
	})
	r.Max.X -= 4
}

func (a *app) openDialog() { a.openDialogFor(backendOf(a.scene.Scenario.Rig.Wiring)) }

func (a *app) openDialogFor(b backend) {
	d := &a.dialog
	if a.isReal() { // Nobody is watching it while they choose.
		a.runner.SetPace(engine.Pace{Paused: true, Speed: 1})
	}
	if now := a.scene.Scenario.Rig.Wiring; backendOf(now) == physical {
		d.wiring = now
	}
	usual := hardware.Wiring{Base: hardware.Plug{Kind: hardware.Bases[0].Name}, Lidar: hardware.Plug{Kind: hardware.Lidars[0].Name}}
	if d.open, d.backend, d.wiring = true, b, cmp.Or(d.wiring, usual); b == physical {
		a.listPorts()
	}
}

func (a *app) listPorts() {
	a.dialog.ports.Store(nil)
	a.saving.Go(func() {
		defer failsafe.OnPanic()
		ports, err := a.options.Ports()
		if err != nil {
			a.warn(capital(err.Error()))
		}
		a.dialog.ports.Store(&ports)
	})
}

// connect starts the present world again with other devices, or with none. A built-in
// world says nothing of where a real robot is, and no other body can be in that robot's.
func (a *app) connect(w hardware.Wiring) (ok bool) {
	present := a.scene.Scenario
	name := present.Name
	builtin := slices.ContainsFunc(scenario.Builtins(), func(b scenario.Builtin) bool { return b.Name == name })
	if backendOf(w) == physical && builtin && backendOf(present.Rig.Wiring) != physical {
		name = scenario.Real
	} else if backendOf(w) != physical && present.Map == nil {
		name = scenario.Default
	}
	s, err := a.options.Connect(name, w)
	if err != nil {
		a.warn(fmt.Sprint("Cannot connect: ", err))
		return false
	}
	a.load(s)
	return true
}

// chosen returns the devices on the card, or what is amiss with them.
func (d *dialog) chosen() (w hardware.Wiring, err error) {
	parse := func(plug hardware.Plug, role string, kinds registry.Of[hardware.Kind]) hardware.Plug {
		if d.backend == emulated {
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
	w = hardware.Wiring{Base: parse(d.wiring.Base, "base", hardware.Bases), Lidar: parse(d.wiring.Lidar, "lidar", hardware.Lidars)}
	return w, err
}

func (a *app) showDialog() {
	const pad, row = 24, 42
	u, d := &a.ui, &a.dialog
	title, about := "Connect a real robot", "Pick each device’s port from the list, or type its path or address. "+
		"The robot stays still until you press Start. Its drivers are tested against recordings and emulators, not physical robots."
	if d.backend == emulated {
		title, about = "Connect an emulated robot", "A simulated robot in this scenario speaks each device’s real protocol, at its real baud rate. "+
			"The pilot drives it through the drivers, and you see only what it believes."
	}
	card := geom.RectAround(u.Window().Centre(), geom.V(600, 2*pad+36+72+2*row+50))
	u.Rect(paint.Inset(u.Window(), -1, -1), 0, paint.Colour{A: 110})
	u.Card(card)
	r := paint.Inset(card, pad, pad)
	u.Label(title, paint.CutTop(&r, 36), paint.Left, ui.Title, u.Theme.Ink)
	words := paint.CutTop(&r, 72)
	u.Paragraph(&words, about)
	a.showPlug(paint.CutTop(&r, row), "Base", &d.wiring.Base, hardware.Bases.Names())
	a.showPlug(paint.CutTop(&r, row), "Lidar", &d.wiring.Lidar, append(hardware.Lidars.Names(), noDevice))

	buttons := paint.CutBottom(&r, 34)
	if u.Button("connect", paint.CutRight(&buttons, 110), ui.Face{Label: "Connect", On: true}) {
		if w, err := d.chosen(); err != nil {
			a.warn(capital(err.Error()) + ".")
		} else {
			d.open = !a.connect(w)
		}
	}
	if buttons.Max.X -= 8; u.Button("cancel", paint.CutRight(&buttons, 90), ui.Face{Label: "Cancel"}) {
		d.open = false
	}
	if d.backend == physical && u.Button("list again", paint.CutLeft(&buttons, 150), ui.Face{Label: "Look for ports", Flat: true}) {
		a.listPorts()
	}
}

// showPlug is a row for one device: its kind and, if it is real, its port.
func (a *app) showPlug(r geom.Rect, label string, plug *hardware.Plug, kinds []string) {
	u := &a.ui
	r = paint.Inset(r, 0, 4)
	u.Label(label, paint.CutLeft(&r, 56), paint.Left, ui.Strong, u.Theme.Ink)
	kind := cmp.Or(plug.Kind, noDevice)
	u.Menu(label+" kind", paint.CutLeft(&r, 120), ui.Face{Label: kind}, kinds, slices.Index(kinds, kind), func(i int) {
		plug.Kind = strings.TrimPrefix(kinds[i], noDevice)
	})
	if a.dialog.backend != physical || plug.Kind == "" {
		return
	}
	r.Min.X += 8
	ports, items := a.dialog.ports.Load(), []string{"Looking…"}
	if ports != nil {
		if items = nil; len(*ports) == 0 {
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
