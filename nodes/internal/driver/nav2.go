package driver

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// UseNav2 sets the outputs Goal and Cancel.
func (d *Driver) UseNav2(goal, cancel func(geometry.Pose)) { d.out.Goal, d.out.Cancel = goal, cancel }

// leftToNav2 hands each leg to Nav2, and takes it back for the last stretch.
func (d *Driver) leftToNav2(now time.Duration) bool {
	const askAgain = 2 * time.Second
	p, at := d.pilot, d.tracker.pose.At
	if d.cfg.Control != msgs.DriverStatusNav2 || d.shunNav2 {
		return false
	}
	end := p.end()
	far := at.Distance(end) > d.cfg.Handover
	fresh := d.nav2Goal == nil || *d.nav2Goal != end
	if fresh {
		d.nav2Goal, p.byNav2, d.input = &end, far, geometry.Velocity{}
	}
	if p.byNav2 && !far {
		p.rejoin(at)
	}
	if p.byNav2 && (fresh || !d.nav2Busy || now-max(d.nav2Asked, d.inputArrived) > askAgain) {
		d.nav2Asked, d.nav2Busy = now, true
		d.out.Goal(d.frame.Inverse().Compose(geometry.Pose{At: end, Yaw: p.heading(p.to)}))
	}
	// Nav2 backs away from a goal only in a recovery, which the game has not asked for.
	if away := at.Sub(end); d.input.Linear.X < 0 && d.input.Linear.Rotate(d.tracker.pose.Yaw).Dot(away) > 0 {
		d.input = geometry.Velocity{}
	}
	return p.byNav2
}

// recallNav2 takes the goal back at a handover, a pause or a fault.
func (d *Driver) recallNav2() {
	if d.nav2Busy && (d.pilot == nil || !d.pilot.byNav2) {
		d.nav2Busy, d.input = false, geometry.Velocity{}
		d.out.Cancel(d.estimate.Pose)
	}
}

// OnNav2Failure stops the game until the next start. The driver does not go on
// by itself, for what stopped Nav2 may be something that only Nav2 sees.
func (d *Driver) OnNav2Failure(now time.Duration, why string) {
	d.giveUp(now, why)
	d.Tick(now)
}

// Pose returns the latest pose that was believed, in the poses' frame.
func (d *Driver) Pose() geometry.Pose { return d.estimate.Pose }

// InArena takes a pose from the poses' frame to the arena's.
func (d *Driver) InArena(p geometry.Pose) geometry.Pose { return d.frame.Compose(p) }
