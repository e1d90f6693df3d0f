// Package game is the window: two views of a run, with a toolbar, a panel and a
// status line.
//
// Each frame reads the newest snapshot, turns what the user did into edits, and
// draws. It never waits for the robot. Only this file and input.go know of
// Ebitengine: the rest makes a frame from plain input on any canvas, and so is
// tested with no display.
//
// The window is made of parts, such as the views, the tools, the panel, the timeline, the
// editor and the connection to a real robot. Each owns its state. They share an env, and
// app wires them together and lays them out.
package game

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"runtime"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/hardware/link"
	"gridrover/internal/failsafe"
	"gridrover/mapping"
	"gridrover/render"
	"gridrover/render/gpu"
	"gridrover/render/paint"
)

// Options are what the window needs from the program around it.
type Options struct {
	// Version is shown with the help.
	Version string
	// Open loads a scenario that the user has picked: a built-in one, or the one
	// that the window began with.
	Open func(name string) (*scenario.Scenario, error)
	// Connect, unless nil, is Open for a run with some devices, or with none. Ports
	// then lists the serial ports.
	Connect func(name string, w hardware.Wiring) (*scenario.Scenario, error)
	Ports   func() ([]link.Info, error)
	// Download, unless nil, takes the place of saving a map to files. It returns the
	// name that the user will find it under.
	Download func(stem string, m *mapping.Map) (string, error)
}

// The minimum size of the window, in points.
const minWidth, minHeight = 1024, 640

// Run shows a run in a window, and returns nil when that is closed or ctx ends.
// It may be called once, from the main goroutine.
func Run(ctx context.Context, r *engine.Runner, o Options) error {
	w := newWindow(ctx, r, o)
	defer w.app.jobs.Wait()
	defer w.app.exporter.stop()
	err := w.open(w)
	if err != nil && !w.opened {
		return fmt.Errorf("cannot open a window: %w\nTo run with no window, use \"gridrover run\"", err)
	}
	return err
}

// window is an app as an Ebitengine game. It makes each frame in Update, and
// shows it in Draw.
type window struct {
	ctx    context.Context
	app    *app
	canvas gpu.Canvas
	start  time.Time
	// pixels is the size of the screen, and scale the pixels to a point.
	pixels geom.Vec
	scale  float64
	title  string
	opened bool
	err    error
}

func newWindow(ctx context.Context, r runner, o Options) *window {
	return &window{ctx: ctx, app: newApp(r, o), start: time.Now()}
}

// open runs a game, which is w or wraps it, until the window closes.
func (w *window) open(game ebiten.Game) error {
	// Ebitengine would fall back on the console's framebuffer, which someone who is
	// logged in from afar cannot see.
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && runtime.GOOS != "js" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display (DISPLAY is not set)")
	}
	width, height := 1440, 860
	if monitor := ebiten.Monitor(); monitor != nil {
		across, down := monitor.Size()
		width, height = max(across*9/10, minWidth), max(down*17/20, minHeight)
	}
	if ebiten.SystemColorMode() == ebiten.ColorModeDark {
		w.app.theme = render.Dark
	}
	ebiten.SetWindowTitle("gridrover")
	ebiten.SetWindowIcon([]image.Image{icon()})
	ebiten.SetWindowSize(width, height)
	ebiten.SetWindowSizeLimits(minWidth, minHeight, -1, -1)
	ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
	ebiten.SetWindowClosingHandled(true)
	ebiten.SetScreenClearedEveryFrame(false)
	ebiten.SetTPS(ebiten.SyncWithFPS)
	return ebiten.RunGameWithOptions(game, &ebiten.RunGameOptions{X11ClassName: "gridrover", X11InstanceName: "gridrover"})
}

func icon() image.Image {
	canvas := paint.NewSoftware(64, 64, paint.Colour{})
	render.RobotMark(&paint.Pen{Canvas: canvas}, geom.V(32, 32), 29, math.Pi/4, render.Light)
	return canvas.Pixels()
}

// magnification returns how much larger everything is drawn in a window of a
// size. A large one is often on a projector, and is read from further away.
func magnification(size geom.Vec) float64 {
	const minFactor, steps = 0.25, 4        // Above 1, it grows in steps of a quarter.
	const fullWidth, fullHeight = 1360, 820 // The room that is kept when magnifying, in points.
	if small := min(size.X/minWidth, size.Y/minHeight); small < 1 {
		return max(small, minFactor) // A tiling window manager need not respect the minimum size.
	}
	return max(math.Floor(steps*min(size.X/fullWidth, size.Y/fullHeight))/steps, 1)
}

func (w *window) Layout(width, height int) (int, int) {
	x, y := w.LayoutF(float64(width), float64(height))
	return int(x), int(y)
}

func (w *window) LayoutF(width, height float64) (float64, float64) {
	density := 1.0
	if monitor := ebiten.Monitor(); monitor != nil {
		density = monitor.DeviceScaleFactor()
	}
	w.pixels = geom.V(max(math.Round(width*density), 1), max(math.Round(height*density), 1))
	w.scale = density * magnification(geom.V(width, height)) * w.app.enlargement()
	return w.pixels.X, w.pixels.Y
}

func (w *window) Update() error {
	defer failsafe.OnPanic()
	w.opened = true
	readDesktop(w.app)
	if w.ctx.Err() != nil || w.app.quit {
		return ebiten.Termination
	}
	a, size := w.app, w.pixels.Scale(1/w.scale)
	w.canvas.Begin(size, w.scale)
	a.frame(&w.canvas, size, readInput(time.Since(w.start), w.scale))

	if title := a.title() + " - gridrover"; title != w.title {
		w.title = title
		ebiten.SetWindowTitle(title)
	}
	if a.toggleFullScreen {
		a.toggleFullScreen = false
		ebiten.SetFullscreen(!ebiten.IsFullscreen())
	}
	ebiten.SetCursorShape(cursorShapes[a.cursor])
	return w.err
}

func (w *window) Draw(screen *ebiten.Image) {
	defer failsafe.OnPanic()
	w.err = w.canvas.Show(screen)
}
