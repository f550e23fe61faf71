package driver

import (
	"fmt"
	"math"
	"slices"
	"time"

	"quarry/game"
	"quarry/msgs"
	"quarry/nodes/internal/nav"
)

// watchFence notes a robot so far over the fence that it cannot be trusted to drive back.
func (d *Driver) watchFence() {
	at := d.tracker.pose.At
	if d.setup.Room.Clear(nav.Segment{From: at, To: at}, d.radius/2) {
		d.outside = ""
	} else if d.outside == "" {
		d.outside = fmt.Sprintf("the robot is outside the fence, at %v: put it back, or check start_pose and arena_origin%s", at, d.placing())
	}
}

// A zeroWatch notices odometry that leaps to zero. That is a base that has
// restarted, and no push: to drive back from there would be to drive blind.
type zeroWatch struct {
	last            nav.Pose
	distance, angle float64 // by which the next reading may differ
}

func (d *Driver) watchZero(odometry nav.Pose, simulated bool) {
	const zero, twitch = 0.02, 0.3 // metres or radians; radians
	w := &d.zero
	leapt := w.last.At.Len() > w.distance+zero || math.Abs(w.last.Yaw) > w.angle+zero
	if leapt && odometry.At.Len() < zero && math.Abs(odometry.Yaw) < zero && !simulated && d.begun() {
		d.latch = "the odometry was reset to zero, so the robot must be put where it reads zero, or be localised again"
	}
	if *w = (zeroWatch{odometry, stillDistance, stillAngle}); !d.tracker.atRest() {
		w.distance, w.angle = d.cfg.MaxJump, twitch+math.Abs(d.command.Turn)*(d.cfg.PoseTimeout.Seconds()+reaction)
	}
}

// simulatorReset reports whether a clock has gone back to its beginning. One
// that told the date before belongs to a computer that has rebooted.
func simulatorReset(before, after time.Duration) bool {
	const year = 365 * 24 * time.Hour
	return after < before && after < time.Hour && before < year
}

// watchStart warns, before the game, of a robot that is not where it will be expected.
func (d *Driver) watchStart() {
	const near = 0.3
	at, starts := d.tracker.pose.At, d.setup.Robots[d.cfg.Robot].Starts
	switch {
	case d.begun() || d.outside != "" || slices.ContainsFunc(starts, func(p game.Point) bool { return at.Dist(nav.Vec(p)) <= near }):
		d.astray = ""
	case d.astray == "" && d.state != nil && d.tracker.atRest():
		d.astray = fmt.Sprintf("the robot is away from its start, at %v, and will have to drive there%s", at, d.placing())
		d.out.Log.Warnf("%s", d.astray)
	}
}

func (d *Driver) begun() bool { return d.state != nil && d.state.Stage.Phase != msgs.StageWaiting }

// placing gives, before the game, the parameter that would put the robot on its first start. Few bases can zero their odometry.
func (d *Driver) placing() string {
	if d.begun() {
		return ""
	}
	start := nav.Pose{At: nav.Vec(d.setup.Robots[d.cfg.Robot].Starts[0])}
	frame := start.Compose(d.tracker.pose.Inverse()).Compose(d.cfg.Frame)
	return fmt.Sprintf("; if it really stands on %v facing along x, set start_pose:=[%.3f, %.3f, %.3f]", start.At, frame.At.X, frame.At.Y, frame.Yaw)
}

// Concern says what a person should know of a robot that has no fault, or nothing.
func (d *Driver) Concern() string {
	if d.steered() {
		return d.refusal
	}
	return d.astray
}
