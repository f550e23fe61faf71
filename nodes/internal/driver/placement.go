package driver

import (
	"fmt"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// A placement ties the poses to the arena.
type placement struct {
	frame, firstFrame geometry.Pose // of the poses' frame, in the arena's
	mark              geometry.Pose // where the robot is put down
	putBack           bool

	misplaced msgs.Reason // why the parameters may not say where the robot stands
	outside   msgs.Reason
	astray    string
}

// nearStart is how many metres from a start a robot still counts as on it.
const nearStart = 0.3

func describe(p geometry.Pose) string {
	return fmt.Sprintf("%v, facing %.0f° from x", geometry.Format(p.At), math.Round(p.Yaw*180/math.Pi)+0)
}

func parameter(p geometry.Pose) string {
	return fmt.Sprintf("[%.3f, %.3f, %.3f]", p.At.X, p.At.Y, p.Yaw)
}

func (r *robot) firstStart() geometry.Pose { return geometry.Pose{At: r.body.Starts[0]} }

func (r *robot) onAStart(at geometry.Vec) bool {
	return slices.ContainsFunc(r.body.Starts, func(p geometry.Vec) bool { return at.Distance(p) <= nearStart })
}

// place takes the first pose, in the source's frame. Few bases can zero their odometry, and those that take their heading
// from a gyro read any angle after they have been carried. So odometry that does not fit start_pose is doubted.
func (r *robot) place(e *locate.Estimate) placement {
	const zeroDistance, zeroAngle = 0.1, 0.03
	first, given, found := e.Pose, r.Frame, r.Frame.Compose(e.Pose)
	// Whoever has worked start_pose out from the odometry has put the robot on a start.
	workedOut := r.onAStart(found.At) && (math.Abs(found.Yaw) < zeroAngle || found.At.Distance(given.At) > nearStart)
	// With nothing given, a start at the origin is where the odometry is taken to read zero.
	unplacedZero := given == (geometry.Pose{}) && first.At.Len() < zeroDistance
	fromZero := r.StartPose || unplacedZero && r.onAStart(found.At)
	p := placement{frame: given, mark: found}
	switch {
	case r.PlacedAt != nil:
		p.frame, p.mark = r.PlacedAt.Compose(first.Inverse()), *r.PlacedAt
	case !e.Drifts:
	case fromZero && !workedOut && (first.At.Len() > zeroDistance || math.Abs(first.Yaw) > zeroAngle):
		p.mark = given
		p.misplaced = wire.Reasonf(msgs.ReasonMisconfigured, "start_pose is where the odometry reads zero, but it reads %s: "+
			"if the robot stands on start_pose, send placed, or set placed_at:=%s instead", describe(first), parameter(given))
	case !r.StartPose && !r.onAStart(found.At):
		p.mark = r.firstStart()
		if unplacedZero {
			p.misplaced = wire.Reasonf(msgs.ReasonMisconfigured, "the odometry reads zero, and nothing says where that is: "+
				"set placed_at, such as placed_at:=%s for %s", parameter(p.mark), describe(p.mark))
		}
	}
	p.firstFrame = p.frame
	return p
}

// checkPlace notes a robot so far over the fence that it cannot be trusted to
// drive back. Before the robots set out, it warns of one that is not where it will be expected.
func (l *localisation) checkPlace(orders *msgs.Orders) {
	at := l.tracker.pose.At
	if l.site.Floor.Fits(at, l.body.Radius/2) {
		l.outside = none
	} else if l.outside == none {
		l.outside = wire.Reasonf(msgs.ReasonOutsideFence,
			"the robot is outside the fence, at %v: put it back, or check placed_at, start_pose and arena_origin%s", geometry.Format(at), l.placing(orders.Begun))
	}
	switch {
	case orders.Begun:
		l.astray, l.misplaced = "", none // a driver that rejoins finds its robot anywhere
	case l.site.Localised && !l.estimate.Drifts: // localised on the floor's own map, it may wait anywhere
	case l.outside != none || l.misplaced != none || l.PlacedAt != nil || l.astray != "" && l.onAStart(at):
		l.astray = ""
	case l.astray == "" && len(orders.Orders) > 0 && l.tracker.atRest() && !l.onAStart(at):
		l.astray = fmt.Sprintf("the robot is away from its start, at %v, and will have to drive there%s", geometry.Format(at), l.placing(false))
		l.Log.Warnf("%s", l.astray)
	}
}

// placing gives, before the robots set out, the parameter that would put one with no localiser on its first start.
func (l *localisation) placing(begun bool) string {
	if begun || !l.estimate.Drifts || l.PlacedAt != nil {
		return ""
	}
	return fmt.Sprintf("; if it really stands on %v facing along x, set placed_at:=%s", geometry.Format(l.firstStart().At), parameter(l.firstStart()))
}
