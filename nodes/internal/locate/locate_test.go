package locate

import (
	"math"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

func pose(x, y, yaw float64) geometry.Pose {
	return geometry.Pose{At: geometry.Vec{X: x, Y: y}, Yaw: yaw}
}

func expect(t *testing.T, what string, got Estimate, ok bool, want geometry.Pose) {
	t.Helper()
	if !ok || !(got.Pose.At.Distance(want.At) < 1e-9 && math.Abs(geometry.Wrap(got.Pose.Yaw-want.Yaw)) < 1e-9) {
		t.Errorf("%s: got %+v (%v), want %+v", what, got, ok, want)
	}
}

func TestFlatten(t *testing.T) {
	long := msgs.Pose{Position: msgs.Point{X: 1, Y: 2, Z: 3}, Orientation: msgs.Quaternion{Z: 2, W: 2}}
	expect(t, "a quaternion that is too long", Estimate{Reading: Reading{Pose: Flatten(&long)}}, true, pose(1, 2, math.Pi/2))
	if yaw := Flatten(new(msgs.Pose)).Yaw; !math.IsNaN(yaw) {
		t.Errorf("a zero quaternion gave the heading %v", yaw)
	}
}

func TestCarrier(t *testing.T) {
	const s = time.Second
	var c Carrier
	if _, ok := c.Odometry(Reading{100 * s, pose(5, 0, 0)}); ok {
		t.Error("odometry alone gave a pose")
	}
	c.Fix(Reading{10 * s, pose(1, 1, math.Pi/2)}, Error{})
	r, ok := c.Odometry(Reading{101 * s, pose(5.2, 0, 0)})
	expect(t, "from a latched fix", r, ok, pose(1, 1.2, math.Pi/2))
	r, ok = c.Odometry(Reading{200 * s, pose(6, 0, 0)})
	expect(t, "after a long silence", r, ok, pose(1, 2, math.Pi/2))

	c.Odometry(Reading{201 * s, pose(7, 0, 0)})
	c.Fix(Reading{200*s + s/2, pose(0, 0, math.Pi)}, Error{})
	c.Fix(Reading{150 * s, pose(9, 9, 0)}, Error{})
	r, ok = c.Odometry(Reading{202 * s, pose(8, 0, 0)})
	expect(t, "from a late fix, and not from an older one", r, ok, pose(-1.5, 0, math.Pi))

	c.Odometry(Reading{s, pose(0, 0, 0)})
	c.Fix(Reading{s, pose(3, 3, 0)}, Error{})
	r, ok = c.Odometry(Reading{2 * s, pose(1, 0, 0)})
	expect(t, "after the clock was reset", r, ok, pose(4, 3, 0))

	r, ok = new(Carrier).Fix(Reading{s, pose(3, 3, 0)}, Error{})
	expect(t, "with no odometry", r, ok, pose(3, 3, 0))
}

func transform(parent, child string, p msgs.Pose) *msgs.TFMessage {
	return &msgs.TFMessage{Transforms: []msgs.TransformStamped{{
		Header: msgs.Header{FrameID: parent, Stamp: msgs.Time{Sec: 7}}, ChildFrameID: child,
		Transform: msgs.Transform{Translation: msgs.Vector3(p.Position), Rotation: p.Orientation},
	}}}
}

func TestTree(t *testing.T) {
	tree := NewTree("arena", "/base_link")
	tree.Add(0, transform("map", "arena", Raise(pose(10, 0, math.Pi/2))), true)
	// Two half turns about x, which a lookup in the plane would get wrong.
	flip := msgs.Pose{Position: msgs.Point{Y: 0.1}, Orientation: msgs.Quaternion{X: 1}}
	tree.Add(0, transform("footprint", "belly", flip), true)
	tree.Add(0, transform("belly", "base_link", flip), true)
	odometry := transform("/odom", "footprint", Raise(pose(1, 0, 0)))
	if _, ok := tree.Add(0, odometry, false); ok || !strings.Contains(tree.Trouble(0), "does not join base_link to arena") {
		t.Errorf("with no localiser: %q", tree.Trouble(0))
	}
	if _, ok := tree.Add(0, transform("map", "odom", Raise(pose(8, 2, 0))), false); ok {
		t.Error("the localiser's transform passed for news of the robot")
	}
	r, ok := tree.Add(time.Second, odometry, false)
	if expect(t, "through a common parent", r, ok, pose(2, 1, -math.Pi/2)); r.Stamp != 7*time.Second {
		t.Errorf("the stamp is %v", r.Stamp)
	}
	expect(t, "the odometry", Estimate{Reading: Reading{Pose: r.Smooth()}}, true, pose(1, 0, 0))
	if _, ok := tree.Add(time.Minute, odometry, false); ok || !strings.Contains(tree.Trouble(time.Minute), "nothing new from map to odom") {
		t.Errorf("with a dead localiser: %q", tree.Trouble(time.Minute))
	}

	looped := NewTree("map", "a")
	looped.Add(0, transform("b", "a", flip), false)
	if _, ok := looped.Add(0, transform("a", "b", flip), false); ok {
		t.Error("a loop gave a pose")
	}
}
