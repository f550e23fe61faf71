package driver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
)

// placement is the part of a driver that ties its poses to the arena.
type placement struct {
	frame, firstFrame geometry.Pose // of the poses' frame, in the arena's
	mark              geometry.Pose // where the robot is put down
	putBack           bool

	doubt           string // why the parameters may not say where the robot stands
	outside, astray string
	zero            zeroWatch
}

// nearStart is how many metres from a start a robot still counts as on it.
const nearStart = 0.3

func describe(p geometry.Pose) string {
	return fmt.Sprintf("%v, facing %.0f° from x", p.At, math.Round(p.Yaw*180/math.Pi)+0)
}

func (d *Driver) onAStart(at geometry.Vec) bool {
	return slices.ContainsFunc(d.setup.Robots[d.cfg.Robot].Starts, func(p game.Point) bool { return at.Distance(p) <= nearStart })
}

// place takes the first pose, in the source's frame. Few bases can zero their odometry, and those that take their heading
// from a gyro read any angle after they have been carried. So odometry that does not fit start_pose is doubted.
func (d *Driver) place(first geometry.Pose) {
	const zeroDistance, zeroAngle = 0.1, 0.03
	given, found := d.cfg.Frame, d.cfg.Frame.Compose(first)
	start := geometry.Pose{At: geometry.Vec(d.setup.Robots[d.cfg.Robot].Starts[0])}
	// Whoever has worked start_pose out from the odometry has put the robot on a start.
	workedOut := d.onAStart(found.At) && (math.Abs(found.Yaw) < zeroAngle || found.At.Distance(given.At) > nearStart)
	// With nothing given, a start at the origin is where the odometry is taken to read zero.
	fromZero := d.cfg.StartPose || given == (geometry.Pose{}) && first.At.Len() < zeroDistance && d.onAStart(found.At)
	d.frame, d.mark = given, found
	switch {
	case d.cfg.PlacedAt != nil:
		d.frame, d.mark = d.cfg.PlacedAt.Compose(first.Inverse()), *d.cfg.PlacedAt
	case !d.estimate.Drifts:
	case fromZero && !workedOut && (first.At.Len() > zeroDistance || math.Abs(first.Yaw) > zeroAngle):
		d.mark = given
		d.doubt = fmt.Sprintf("start_pose is where the odometry reads zero, but it reads %s: if the robot stands on start_pose, "+
			"send placed, or set placed_at:=%s instead", describe(first), parameter(given))
	case !d.cfg.StartPose && !d.onAStart(found.At):
		if d.mark = start; given == (geometry.Pose{}) && first.At.Len() < zeroDistance {
			d.doubt = fmt.Sprintf("the odometry reads zero, and nothing says where that is: set placed_at, such as placed_at:=%s for %s",
				parameter(start), describe(start))
		}
	}
	d.firstFrame = d.frame
}

func parameter(p geometry.Pose) string {
	return fmt.Sprintf("[%.3f, %.3f, %.3f]", p.At.X, p.At.Y, p.Yaw)
}

// takeMark obeys the command placed. A localiser knows better, so its pose stays.
func (d *Driver) takeMark() {
	if !d.Reckons() {
		return
	}
	d.frame = d.mark.Compose(d.tracker.best().Inverse()).Compose(d.frame)
	d.tracker.moveTo(d.frame.Compose(d.estimate.Pose))
	d.forgetDrift()
	d.putBack, d.doubt, d.lost, d.astray = true, "", "", ""
	d.out.Log.Infof("the robot is taken to stand on %s", describe(d.mark))
}

// tiedByHand reports whether the frame was found from the robot on its mark, and so is lost if the base or the driver restarts.
func (d *Driver) tiedByHand() bool { return d.putBack || d.cfg.PlacedAt != nil }

// placementTrouble says why the robot may not be where it is taken to be, or nothing.
func (d *Driver) placementTrouble() string {
	return cmp.Or(d.cfg.Doubt, d.estimate.Doubt, d.unsure, d.doubt, d.outside, d.overlap())
}

// overlap names a robot that reports this one's position, as two drivers do that read the same frame of tf.
func (d *Driver) overlap() string {
	for i, p := range d.peers {
		if i != d.cfg.Robot && p.located && p.braking.From.Distance(d.tracker.pose.At) < d.radius {
			return "the robot is where " + d.setup.Robots[i].Name + " is: give each driver its own pose_topic, base_frame and placed_at"
		}
	}
	return ""
}

// watchFence notes a robot so far over the fence that it cannot be trusted to drive back.
func (d *Driver) watchFence() {
	at := d.tracker.pose.At
	if d.setup.Room.Fits(at, d.radius/2) {
		d.outside = ""
	} else if d.outside == "" {
		d.outside = fmt.Sprintf("the robot is outside the fence, at %v: put it back, or check placed_at, start_pose and arena_origin%s", at, d.placing())
	}
}

// A zeroWatch notices odometry that leaps to zero. That is a base that has
// restarted, and no push: to drive back from there would be to drive blind.
type zeroWatch struct {
	last            geometry.Pose
	distance, angle float64 // by which the next reading may differ; 0 before the first
}

func (d *Driver) watchZero(odometry geometry.Pose, simulated bool) {
	const zero, twitch = 0.02, 0.3 // metres or radians; radians
	w := &d.zero
	leapt := w.last.At.Len() > w.distance+zero || math.Abs(w.last.Yaw) > w.angle+zero && math.Abs(odometry.Yaw) < zero
	switch {
	case simulated:
		d.frame, d.lost = d.firstFrame, ""
		d.tracker.moveTo(d.frame.Compose(d.estimate.Pose))
		d.forgetDrift()
	case !leapt || odometry.At.Len() >= zero:
	case d.tiedByHand() || d.Reckons() && d.begun() && math.Abs(odometry.Yaw) >= zero:
		d.lose("the odometry was reset to zero")
	case d.begun():
		d.latch = "the odometry was reset to zero, so the robot must be put where it reads zero, or be localised again"
	}
	if *w = (zeroWatch{odometry, stillDistance, stillAngle}); !d.tracker.atRest() {
		w.distance, w.angle = d.cfg.MaxJump, twitch+math.Abs(d.command.Turn)*(d.cfg.PoseTimeout+d.response.patience()).Seconds()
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
	switch at := d.tracker.pose.At; {
	case d.begun():
		d.astray, d.doubt = "", "" // a driver that rejoins a game finds its robot anywhere
	case d.setup.Arena.Graph() != nil && !d.estimate.Drifts: // localised on the game's own map, it may wait anywhere
	case d.outside != "" || d.doubt != "" || d.cfg.PlacedAt != nil || d.astray != "" && d.onAStart(at):
		d.astray = ""
	case d.astray == "" && d.state != nil && d.tracker.atRest() && !d.onAStart(at):
		d.astray = fmt.Sprintf("the robot is away from its start, at %v, and will have to drive there%s", at, d.placing())
		d.out.Log.Warnf("%s", d.astray)
	}
}

func (d *Driver) begun() bool { return d.state != nil && d.state.Stage.Phase != msgs.StageWaiting }

// placing gives, before the game, the parameter that would put a robot with no localiser on its first start.
func (d *Driver) placing() string {
	if d.begun() || !d.estimate.Drifts || d.cfg.PlacedAt != nil {
		return ""
	}
	start := geometry.Pose{At: geometry.Vec(d.setup.Robots[d.cfg.Robot].Starts[0])}
	return fmt.Sprintf("; if it really stands on %v facing along x, set placed_at:=%s", start.At, parameter(start))
}

// Concern says what a person should know of a robot that has no fault, or nothing.
func (d *Driver) Concern() string {
	if d.steered() {
		return d.refusal
	}
	return d.astray
}
