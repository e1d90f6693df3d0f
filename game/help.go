package game

import (
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/paint"
)

// help is the card that lists what the mouse and the keys do.
type help struct {
	*env
	open bool
}

func (h *help) isOpen() bool { return h.open }
func (h *help) toggle()      { h.open = !h.open }
func (h *help) close()       { h.open = false }

// helpPage is the help of the run, or of the editor.
type helpPage struct {
	about string
	mouse []fact
	keys  []command
}

func runHelp(tools int, commands []command) helpPage {
	return helpPage{
		about: `The robot starts with no map. It explores with its lidar until no frontier is left, and then visits its customers in the shortest order.

The true world is what is really there. The belief is all that the robot has to go on. Change the world while it runs, and watch the belief catch up.`,
		mouse: []fact{
			{"Click the floor", "Add a customer, in either view"},
			{"Drag a thing", "Move a customer, box or person"},
			{"Drag the robot", "Kidnap it: it is not told"},
			{"Right-click", "Remove a customer, box or person"},
			{"Drag the floor", "Pan, with either button"},
			{"Wheel", "Zoom"},
			{"Timeline", "Drag it to go back in time"},
		},
		keys: append([]command{{shortcut: shortcut{toolKey(0) + "–" + toolKey(tools-1), "Choose a tool"}}, {shortcut: shortcut{"Arrows", "Drive by hand"}}}, commands...),
	}
}

func editorHelp(commands []command) helpPage {
	return helpPage{
		about: `The editor shows the world as a run begins. Choose a tool at the right: the line at the bottom says how to use it.

Run tries out what you have built, and E comes back here. A saved scenario runs the same with no window.`,
		mouse: []fact{
			{"Drag a thing", "Move it"},
			{"Drag a corner", "Resize a box"},
			{"Right-click", "Remove a thing"},
			{"Right-drag", "Pan"},
			{"Wheel", "Zoom"},
		},
		keys: append([]command{{shortcut: shortcut{"1–9, 0", "Choose a tool"}}}, commands...),
	}
}

// show covers the window with a page. Any click closes it.
func (h *help) show(page helpPage) {
	const row, pad, heading, keyColumn = 24, 24, 34, 280
	const width, minCardHeight = 1000, 520
	u := &h.ui
	rows := (len(page.keys) + 1) / 2
	height := min(max(2*pad+heading+row*float64(rows), minCardHeight), u.Window().Max.Y-32)
	left := paint.Inset(centredCard(u, geom.V(width, height)), pad, pad)
	right := paint.CutRight(&left, 2*keyColumn)
	left.Max.X -= 20

	title := paint.CutTop(&left, heading)
	u.Label("gridrover", paint.CutLeft(&title, ui.Title.Width("gridrover")+12), paint.Left, ui.Title, u.Theme.Ink)
	u.Label(h.options.Version, paint.Shift(title, geom.V(0, 3)), paint.Left, ui.Small, u.Theme.Faint)
	left.Min.Y += 4
	writeLines(u, &left, ui.Body.Wrap(page.about, left.Size().X), 22, ui.Body, u.Theme.Ink)
	left.Min.Y += 20
	u.Label("Mouse", paint.CutTop(&left, heading), paint.Left, ui.Strong, u.Accent())
	for _, f := range page.mouse {
		r := paint.CutTop(&left, row)
		u.Label(f.name, paint.CutLeft(&r, 120), paint.Left, ui.Strong, u.Theme.Ink)
		u.Label(f.value, r, paint.Left, ui.Body, u.Theme.Ink)
	}
	u.Label("Click anywhere, or press Esc, to close this.", paint.CutBottom(&left, row), paint.Left, ui.Small, u.Theme.Faint)

	u.Label("Keys", paint.CutTop(&right, heading), paint.Left, ui.Strong, u.Accent())
	u.Scroll("keys", right, func(column *geom.Rect) {
		block := paint.CutTop(column, row*float64(rows))
		for i, c := range page.keys {
			r := paint.Box(block.Min.X+keyColumn*float64(i/rows), block.Min.Y+row*float64(i%rows), keyColumn, row)
			u.KeyCap(geom.V(r.Min.X+1, r.Centre().Y), c.key)
			r.Min.X += 68
			u.Label(c.help, r, paint.Left, ui.Body, u.Theme.Ink)
		}
	})
	if u.Sense("help", u.Window()).Clicked() {
		h.close()
	}
}
