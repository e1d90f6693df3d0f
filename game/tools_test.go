package game

import (
	"math"
	"testing"

	"gridrover/engine/edit"
	"gridrover/game/ui"
	"gridrover/geom"
)

func TestClickOnFloorAddsACustomerInAnyView(t *testing.T) {
	u := inRoom(t)
	u.click(u.truth(floorAt))
	u.click(u.belief(floorAt))
	u.drag(u.truth(floorAt), u.truth(floorAt).Add(geom.V(2, 2))) // A shaky hand.
	u.press("o")
	u.click(u.truth(floorAt))
	add := edit.AddCustomer{At: floorAt}
	u.expect(add, add, add, add)
}

func TestClickOnAWallOrAThingAddsNothing(t *testing.T) {
	u := inRoom(t)
	for _, at := range []geom.Vec{wallAt, robotAt, customerAt, boxAt, personAt} {
		u.click(u.truth(at))
	}
	u.expect()
	if len(u.toasts.list) != 1 {
		t.Errorf("the toasts are %v, want one about the wall", u.toasts.list)
	}
}

func TestDragMovesAThingByAsMuchAsThePointer(t *testing.T) {
	u, grip, by := inRoom(t), geom.V(0.1, -0.1), geom.V(-0.5, 0.7)
	for _, at := range []geom.Vec{customerAt, boxAt, personAt, robotAt} {
		u.drag(u.truth(at.Add(grip)), u.truth(at.Add(grip).Add(by)))
	}
	u.drag(u.belief(customerAt), u.truth(floorAt))
	u.expect(
		edit.MoveCustomer{ID: 1, To: customerAt.Add(by)}, edit.MoveBox{ID: 1, To: boxAt.Add(by)}, edit.MoveMover{ID: 1, To: personAt.Add(by)},
		edit.Kidnap{To: geom.P(0.5, 1.7, 0)}, edit.MoveCustomer{ID: 1, To: floorAt})
}

func TestDragCanBeCalledOff(t *testing.T) {
	u := inRoom(t)
	u.hold(&u.in.Left, u.truth(boxAt), u.truth(floorAt))
	u.press(ui.Escape)
	u.letGo()
	u.drag(u.truth(boxAt), u.find("Pause"))
	u.expect()
	if u.run.pace.Paused {
		t.Error("letting go over a button pressed it")
	}
}

func TestRightClickRemovesWhatTheViewShows(t *testing.T) {
	u := inRoom(t)
	for _, at := range []geom.Vec{customerAt, boxAt, personAt, robotAt, floorAt} {
		u.rightClick(u.truth(at))
		u.rightClick(u.belief(at))
	}
	u.expect(edit.RemoveCustomer{ID: 1}, edit.RemoveCustomer{ID: 1}, edit.RemoveBox{ID: 1}, edit.RemoveMover{ID: 1})
}

func TestTools(t *testing.T) {
	u, to := inRoom(t), geom.V(3.5, 1.5)
	radius, line := u.scene.Spec.Radius, geom.Segment{A: floorAt, B: to}
	u.press("2")
	u.click(u.truth(wallAt))
	u.expect(edit.AddCustomer{At: wallAt})
	u.press("3")
	u.click(u.belief(floorAt))
	u.drag(u.truth(floorAt), u.truth(to))
	u.expect(edit.AddBox{At: floorAt, Size: geom.V(4*radius, 4*radius)}, edit.AddBox{At: geom.V(3, 1.75), Size: geom.V(1, 0.5)})
	u.press("4")
	u.click(u.truth(floorAt))
	u.expect(edit.AddWalker{At: floorAt, Radius: 0.25, Speed: 0.4})
	u.press("5")
	u.drag(u.truth(floorAt), u.truth(to))
	u.expect(edit.Paint{Line: line, Thickness: radius, Solid: true})
	u.click(u.find("Erase"))
	u.drag(u.truth(floorAt), u.truth(to))
	u.click(u.truth(boxAt))
	u.expect(edit.Paint{Line: line, Thickness: 5 * radius}, edit.RemoveBox{ID: 1})
}

func TestPanZoomFitAndFollow(t *testing.T) {
	u := inRoom(t)
	fitted, target := u.views.camera.Camera, u.truth(floorAt).Add(geom.V(40, -30))
	u.drag(u.truth(floorAt), target)
	u.in.Wheel = 3
	u.next()
	if got := u.truth(floorAt); got.Dist(target) > 1e-6 || math.Abs(u.views.camera.Scale/fitted.Scale-1.728) > 1e-6 {
		t.Errorf("the point under the pointer is at %v, want %v; the scale is %g from %g", got, target, u.views.camera.Scale, fitted.Scale)
	}
	if u.views.list[0].Camera != u.views.list[1].Camera {
		t.Error("the views have different cameras")
	}
	u.press("c", "+")
	if got := u.truth(robotAt); got.Dist(u.views.list[0].Area.Centre()) > 1e-6 {
		t.Errorf("the followed robot is at %v", got)
	}
	u.press("F")
	if u.views.camera.Camera != fitted {
		t.Errorf("fitted as %v, want %v", u.views.camera.Camera, fitted)
	}
	u.expect()
}

func TestZoomHasLimits(t *testing.T) {
	u := inRoom(t)
	for _, way := range []float64{1, -1} {
		u.views.camera.zoom(1000*way, floorAt)
		if scale := u.views.camera.Scale; scale < u.views.camera.fitted/4 || scale*u.scene.Spec.Radius > 200.01 {
			t.Errorf("the scale got to %g", scale)
		}
	}
}
