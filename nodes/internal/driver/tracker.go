package driver

import (
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

const (
	// A robot is still while its readings stay this close to their mean.
	stillDistance = 0.035
	stillAngle    = 0.1
	// pushDistance is how far a robot must move unbidden to count as pushed.
	pushDistance = 0.15
	// calmTime is how long a pose must behave after a fault before it is trusted again.
	calmTime = 500 * time.Millisecond
)

// A tracker decides what to believe of a stream of poses.
type tracker struct {
	cfg    *Config
	lag    time.Duration // of the robot's response
	leeway float64       // metres by which a localiser may rightly correct the pose

	pose     geometry.Pose
	clock    time.Duration // the robot's time, made never to turn back
	stamp    time.Duration
	arrived  time.Duration
	readings int

	doubt      msgs.Reason
	doubtUntil time.Duration // on clock
	past       int           // readings in a row that carry on from an earlier time
	pastStamp  time.Duration

	mean       geometry.Pose // of the readings since the robot last moved
	meanOf     int
	stillSince time.Duration // on clock
	parked     *geometry.Vec // where it should stay, if anywhere

	pushes, clockResets uint32
}

// read takes a pose, and returns the time since the one before, or false if it is of no use.
// A stamp of 0 means that the source gives none.
func (t *tracker) read(now, stamp time.Duration, pose geometry.Pose) (elapsed time.Duration, ok bool) {
	if !geometry.Finite(pose.At.X, pose.At.Y, pose.Yaw) {
		t.distrust(msgs.ReasonPoseInvalid, "the pose is NaN or otherwise invalid")
		return 0, false
	}
	switch {
	case t.readings == 0:
	case stamp == 0:
		elapsed = now - t.arrived
	case stamp > t.stamp:
		elapsed = stamp - t.stamp
	case t.turnedBack(stamp):
		t.clockResets++
		t.distrust(msgs.ReasonClockReset, "the robot's clock turned back")
		t.pose = pose
		t.stir()
	default:
		return 0, false
	}
	t.clock += min(elapsed, calmTime/2) // a gap in the readings is no evidence of rest or calm
	if t.readings > 0 && t.jumped(pose, elapsed) {
		t.pushes++
		t.distrust(msgs.ReasonPushed, "the pose jumped")
		t.stir()
	}
	t.pose, t.stamp, t.arrived, t.past = pose, stamp, now, 0
	t.readings++
	t.watchRest()
	return elapsed, true
}

// turnedBack tells a clock that was reset from a stray old message.
func (t *tracker) turnedBack(stamp time.Duration) bool {
	const leastStep, proof = 500 * time.Millisecond, 3
	switch {
	case t.past > 0 && stamp == t.pastStamp:
	case t.past > 0 && stamp > t.pastStamp:
		t.past++
	case stamp < t.stamp-leastStep:
		t.past = 1
	default:
		t.past = 0
	}
	t.pastStamp = stamp
	return t.past >= proof
}

func (t *tracker) jumped(to geometry.Pose, elapsed time.Duration) bool {
	const maxTwist, overspeed = 0.8, 1.5
	seconds := overspeed * elapsed.Seconds()
	return to.At.Distance(t.pose.At) > t.cfg.MaxJump+t.leeway+t.cfg.MaxSpeed*seconds ||
		math.Abs(geometry.Wrap(to.Yaw-t.pose.Yaw)) > maxTwist+t.cfg.MaxTurnRate*seconds
}

func (t *tracker) distrust(code uint16, why string) {
	t.doubt, t.doubtUntil = passing(code, why), t.clock+calmTime
}

// stir notes that the robot is meant to be moving, or known to have moved.
func (t *tracker) stir() { t.meanOf, t.stillSince, t.parked = 0, t.clock+t.lag, nil }

// moveTo replaces the pose, when its frame has been changed.
func (t *tracker) moveTo(pose geometry.Pose) {
	t.pose = pose
	t.stir()
}

func (t *tracker) watchRest() {
	const memory = 8 // readings
	offset, twist := t.pose.At.Sub(t.mean.At), geometry.Wrap(t.pose.Yaw-t.mean.Yaw)
	reach := stillDistance + t.leeway
	if t.cfg.Control == msgs.DriverStatusWatch { // no command tells of its motion
		reach = stillDistance
	}
	switch {
	case t.meanOf == 0 || t.clock < t.stillSince || offset.Len() > reach || math.Abs(twist) > stillAngle:
		t.mean, t.meanOf, t.stillSince = t.pose, 1, max(t.clock, t.stillSince)
	default:
		t.meanOf = min(t.meanOf+1, memory)
		weight := 1 / float64(t.meanOf)
		t.mean = geometry.Pose{At: t.mean.At.Add(offset.Scale(weight)), Yaw: t.mean.Yaw + weight*twist}
	}
	if t.parked != nil && t.parked.Distance(t.pose.At) > pushDistance+t.leeway {
		t.pushes++
		t.distrust(msgs.ReasonPushed, "the robot was pushed")
		t.stir()
	}
	if t.parked == nil && t.atRest() {
		at := t.mean.At
		t.parked = &at
	}
}

func (t *tracker) atRest() bool {
	settling := 400 * time.Millisecond
	if wire.Manual(t.cfg.Control) {
		settling = time.Second // people hesitate
	}
	return t.clock-t.stillSince >= settling
}

// best is the latest pose, or for a robot at rest the mean, which has less noise.
func (t *tracker) best() geometry.Pose {
	if t.atRest() {
		return t.mean
	}
	return t.pose
}

// fault says why the pose cannot be steered by.
func (t *tracker) fault(now time.Duration) msgs.Reason {
	switch {
	case t.clock < t.doubtUntil:
		return t.doubt
	case t.readings == 0:
		return wire.Reasonf(msgs.ReasonNoPose, "no pose has come: check pose_source and pose_topic")
	case now-t.arrived > t.cfg.PoseTimeout:
		return wire.Reasonf(msgs.ReasonPoseStale, "the pose is stale: the robot has fallen silent, so check its battery and its network")
	}
	return none
}
