package game

import (
	"fmt"
	"strconv"
	"time"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/hardware/link"
	"gridrover/render"
	"gridrover/render/paint"
)

const (
	// staleAfter is the age of its latest reading at which a link is shown as in trouble.
	staleAfter = time.Second / 2
	// trafficRefresh is how often the card of traffic changes.
	trafficRefresh = time.Second / 4
)

// trafficView is the card of raw traffic. It shows links as they were at a time, since
// bytes that changed every frame could not be read.
type trafficView struct {
	open, frozen bool
	links        []hardware.Link
	at           time.Duration
}

func (c *robotControls) linksNote() string {
	switch s := c.status; {
	case s.Closed:
		return "disconnected"
	case s.Trouble != "":
		return "in trouble"
	default:
		return "connected"
	}
}

func (c *robotControls) showLinks(column *geom.Rect) {
	u, s := &c.ui, c.status
	for _, l := range s.Links {
		head, hue := paint.CutTop(column, rowHeight), render.Green
		if l.Problem != "" || l.Age > staleAfter {
			hue = render.Vermilion
		}
		u.Tip(head, l.Identity+"\n"+l.Port, "")
		u.Disc(paint.CutLeft(&head, 10).Centre(), 5, u.Theme.Hues[hue])
		head.Min.X += 8
		u.Pair(head, capital(l.Role), l.String())
		if s.Closed {
			continue
		}
		health := paint.CutTop(column, 20)
		u.Tip(health, "Readings a second, bad or missing frames so far, and the age of the latest reading.", "")
		u.Label(fmt.Sprintf("%.0f/s · %d errors · %s old", l.Rate, l.Errors, formatAge(l.Age)), health, paint.Right, ui.Small, u.Theme.Faint)
		if l.Problem != "" {
			u.Paragraph(column, capital(l.Problem))
		}
	}
	row := paint.Inset(paint.CutTop(column, 38), 0, 4)
	traffic := ui.Face{Label: "Traffic", On: c.traffic.open, Tip: "Show the bytes on the wires"}
	if u.Button("traffic", paint.CutLeft(&row, row.Size().X/2-3), traffic) {
		c.traffic = trafficView{open: !traffic.On}
	}
	row.Min.X += 6
	if s.Closed {
		if u.Button("connect again", row, ui.Face{Label: "Connect…"}) {
			c.connection.openDialog()
		}
	} else if u.Button("disconnect", row, ui.Face{Label: "Disconnect", Tip: "Stop the robot and let go of its ports"}) {
		c.runner.Disconnect()
	}
}

// formatAge is coarse, so that it does not flicker.
func formatAge(d time.Duration) string {
	if d < 100*time.Millisecond {
		return "< 0.1 s"
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

// showTraffic takes the bottom of an area for the latest traffic of each link.
func (c *robotControls) showTraffic(area *geom.Rect) {
	const lines, line, heading, pad = 8, 18, 30, 10
	u, view := &c.ui, &c.traffic
	if !c.isReal() || !view.open {
		return
	}
	if view.links == nil || !view.frozen && u.In.Time-view.at > trafficRefresh {
		view.links, view.at = c.status.Links, u.In.Time
	}
	card := paint.Inset(paint.CutBottom(area, heading+lines*line+4*pad), pad, pad)
	floatCard(u, card, func() {
		r := paint.Inset(card, pad, pad)
		if u.Switch("freeze", paint.Box(r.Max.X-90, r.Min.Y, 86, 24), 0, "Freeze", view.frozen) {
			view.frozen = !view.frozen
		}
		width := r.Size().X / float64(len(view.links))
		for _, l := range view.links {
			column := paint.CutLeft(&r, width)
			column.Max.X -= pad
			u.Label(capital(l.Role)+": "+l.Kind, paint.CutTop(&column, heading-6), paint.Left, ui.Strong, u.Theme.Ink)
			column.Min.Y += 6
			for _, chunk := range l.Traffic[max(len(l.Traffic)-lines, 0):] {
				row := paint.CutTop(&column, line)
				direction, ink := "in", u.Theme.Ink
				if chunk.Sent {
					direction, ink = "out", u.Accent()
				}
				u.Label(direction, paint.CutLeft(&row, 30), paint.Left, ui.Small, u.Theme.Faint)
				u.Label(formatChunk(chunk, l.Text), row, paint.Left, ui.Small, ink)
			}
		}
	})
}

// formatChunk writes the start of a chunk, as text or in hexadecimal.
func formatChunk(chunk link.Chunk, text bool) string {
	const maxTextBytes, maxHexBytes = 120, 48
	if text {
		quoted := strconv.QuoteToASCII(string(chunk.Data[:min(len(chunk.Data), maxTextBytes)]))
		return quoted[1 : len(quoted)-1]
	}
	return fmt.Sprintf("% X", chunk.Data[:min(len(chunk.Data), maxHexBytes)])
}
