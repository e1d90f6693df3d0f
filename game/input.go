package game

import (
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"gridrover/game/ui"
	"gridrover/geom"
)

var namedKeys = []struct {
	key  ebiten.Key
	name ui.Key
}{
	{ebiten.KeySpace, ui.Space}, {ebiten.KeyBackspace, ui.Backspace}, {ebiten.KeyEscape, ui.Escape}, {ebiten.KeyF11, ui.F11},
	{ebiten.KeyEnter, ui.Enter}, {ebiten.KeyNumpadEnter, ui.Enter},
	{ebiten.KeyArrowUp, ui.Up}, {ebiten.KeyArrowDown, ui.Down}, {ebiten.KeyArrowLeft, ui.Left}, {ebiten.KeyArrowRight, ui.Right},
}

var cursorShapes = map[cursor]ebiten.CursorShapeType{
	arrowCursor: ebiten.CursorShapeDefault, aimCursor: ebiten.CursorShapeCrosshair, moveCursor: ebiten.CursorShapeMove,
}

// readInput returns what the user did since the last frame. Letters and signs
// are read as typed, so that they are right on any keyboard layout.
func readInput(now time.Duration, scale float64) ui.Input {
	button := func(b ebiten.MouseButton) ui.Button {
		// Ebitengine calls a button pressed all through a tick in which it went down,
		// so a click within one frame ends in the next.
		return ui.Button{Pressed: inpututil.IsMouseButtonJustPressed(b), Down: ebiten.IsMouseButtonPressed(b)}
	}
	in := ui.Input{
		Time: now, Pointer: geom.V(ebiten.CursorPositionF()).Scale(1 / scale),
		Left: button(ebiten.MouseButtonLeft), Right: button(ebiten.MouseButtonRight),
	}
	_, in.Wheel = ebiten.Wheel()
	for _, r := range ebiten.AppendInputChars(nil) {
		if r != ' ' {
			in.Pressed = append(in.Pressed, ui.Key(r))
		}
	}
	in.Pressed = withShortcuts(in.Pressed)
	for _, k := range namedKeys {
		if inpututil.IsKeyJustPressed(k.key) {
			in.Pressed = append(in.Pressed, k.name)
		}
		if ebiten.IsKeyPressed(k.key) {
			in.Held = append(in.Held, k.name)
		}
	}
	return in
}

// withShortcuts adds the letters that were pressed with Ctrl, or with Command on a Mac,
// in place of what they may have typed. Ctrl with Alt is how some layouts type signs.
func withShortcuts(typed []ui.Key) []ui.Key {
	if !ebiten.IsKeyPressed(ebiten.KeyControl) && !ebiten.IsKeyPressed(ebiten.KeyMeta) || ebiten.IsKeyPressed(ebiten.KeyAlt) {
		return typed
	}
	// A key counts as down all through the frame in which it comes up, and in a slow one typing may follow.
	letGo := slices.ContainsFunc([]ebiten.Key{ebiten.KeyControlLeft, ebiten.KeyControlRight, ebiten.KeyMetaLeft, ebiten.KeyMetaRight}, inpututil.IsKeyJustReleased)
	for _, key := range inpututil.AppendJustPressedKeys(nil) {
		letter := strings.ToUpper(ebiten.KeyName(key))
		if len(letter) != 1 { // The layout is unknown, or is not Latin.
			letter = key.String()
		}
		same := func(k ui.Key) bool { return strings.EqualFold(string(k), letter) }
		if letGo && slices.ContainsFunc(typed, same) {
			continue
		}
		typed = slices.DeleteFunc(typed, same)
		if letter == "Z" && ebiten.IsKeyPressed(ebiten.KeyShift) {
			letter = "Y"
		}
		if len(letter) == 1 {
			typed = append(typed, ui.Key("Ctrl+"+letter))
		}
	}
	return typed
}

// readDesktop tells an app of files that were dropped on its window, and of a request to close that.
func readDesktop(a *app) {
	if files := ebiten.DroppedFiles(); files != nil {
		a.opener.drop(files, func(entry fs.DirEntry) string {
			if file, ok := entry.(ebiten.AbsPather); ok {
				return file.AbsPath()
			}
			return ""
		})
	}
	if ebiten.IsWindowBeingClosed() {
		a.close()
	}
}
