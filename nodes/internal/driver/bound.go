package driver

import (
	"fmt"
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// accuracy is the part of a driver that knows how wrong its pose may be.
type accuracy struct {
	bound float64 // metres, in all
	// corrected is the part that a localiser may take back at any moment, by a jump.
	corrected  float64
	scatter    float64 // what the localiser's recent jumps show of its error
	drift      locate.Drift
	reckoned   locate.Error // the part that rests on the placement
	reckonedAt geometry.Vec

	unsure string // why a localiser's pose is not good enough
	lost   string // why the robot must be put back on its mark

	boundSent    msgs.PoseError
	boundSentDue time.Duration
}

// Reckons reports whether the pose rests on where the robot was put down.
func (d *Driver) Reckons() bool { return d.estimate.Drifts || d.cfg.PlacedAt != nil }

// forgetDrift notes that the robot stands on its mark.
func (d *Driver) forgetDrift() {
	d.drift, d.reckoned = locate.Drift{}, locate.Error{}
	if d.estimate.Drifts {
		d.drift.Rate = d.cfg.Drift
	}
	if d.Reckons() {
		d.reckoned = d.cfg.Placement
	}
	d.reckonedAt = d.tracker.pose.At
	d.drift.Reset(d.reckonedAt, d.reckoned)
}

// growth is the most that a metre of driving can add to the bound.
func (d *Driver) growth() float64 { return d.drift.Rate.Metres + d.reckoned.Radians }

// watchBound takes a fresh pose, and how far that is from the one before.
func (d *Driver) watchBound(step float64, elapsed time.Duration) {
	const noticeable, leeway, halfLife = 0.03, 1.5, time.Minute
	const worthRedoing = 0.01 // metres
	e, at := &d.estimate, d.tracker.pose.At
	if d.Reckons() && at.Distance(d.reckonedAt) > worthRedoing {
		d.drift.Add(at)
		d.reckoned, d.reckonedAt = d.drift.Bound(at), at
	}
	if !e.Drifts {
		// A localiser that jumps was wrong by half the jump, before it or after, whatever its covariance says.
		if d.scatter *= math.Exp2(-float64(elapsed) / float64(halfLife)); d.scatter < noticeable/10 {
			d.scatter = 0
		}
		if step > noticeable+leeway*d.cfg.MaxSpeed*elapsed.Seconds() && step < d.cfg.MaxJump && d.cfg.Control != msgs.DriverStatusWatch {
			d.scatter = max(d.scatter, step/2)
		}
		d.corrected = max(e.Error, d.cfg.PoseError, d.scatter)
	}
	d.bound = d.corrected + d.reckoned.Metres
	d.tracker.leeway = 2 * min(d.corrected, d.cfg.MaxPoseError)

	switch {
	case d.bound <= d.cfg.MaxPoseError:
		d.unsure = ""
	case d.reckoned.Metres > d.corrected:
		d.lose(fmt.Sprintf("the odometry may have drifted by %.2f m", d.cfg.MaxPoseError))
	case d.unsure == "":
		d.unsure = fmt.Sprintf("the localiser may be wrong by %.2f m, which is more than max_pose_error: "+
			"give it the robot's pose, or let it settle by sending identify or driving the robot about", d.bound)
	}
}

// jumps is how far the poses by which motion is judged have lately been seen to jump.
func (d *Driver) jumps() float64 {
	if d.estimate.Odometry != nil {
		return 0
	}
	return 2 * d.scatter
}

// lose gives the pose up until the robot has been put back.
func (d *Driver) lose(why string) {
	if d.lost == "" {
		d.lost = fmt.Sprintf("%s: %s (this one's mark is %s)", why, wire.PutBack, describe(d.mark))
	}
}

// reportBound sends the bound, if it is due.
func (d *Driver) reportBound(now time.Duration) {
	const newsworthy, period = 0.005, 250 * time.Millisecond
	last := &d.boundSent
	if now < d.boundSentDue && math.Abs(d.bound-last.Metres) < newsworthy && d.tiedByHand() == last.PutBack && d.Reckons() == last.Reckoned {
		return
	}
	m := msgs.PoseError{
		Session: d.session, Sequence: d.sequence, Metres: d.bound, Limit: d.cfg.MaxPoseError,
		Reckoned: d.Reckons(), PutBack: d.tiedByHand(), Growth: d.growth(),
	}
	d.boundSent, d.boundSentDue = m, now+period
	d.out.Bound(&m)
}

// OnPeerBound takes the bound of another driver.
func (d *Driver) OnPeerBound(robot int, m *msgs.PoseError) {
	d.peers[robot].bound.Accept(d.peers[robot].link.Session(), m)
}

// Bound returns how wrong the pose may be, in metres.
func (d *Driver) Bound() float64 { return d.bound }

// Lag returns the delay between a command and the poses that show it, if it has been measured.
func (d *Driver) Lag() (lag time.Duration, known bool) { return d.response.lag, d.response.known }
