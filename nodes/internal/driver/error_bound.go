package driver

import (
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// An errorBound knows how wrong the pose may be.
type errorBound struct {
	cfg *Config
	// corrected is the part that a localiser may take back at any moment, by a jump.
	corrected  float64
	scatter    float64 // what the localiser's recent jumps show of its error
	drift      locate.Drift
	reckoned   locate.Error // the part that rests on the placement
	reckonedAt geometry.Vec

	inherited []msgs.DriftRecord // of earlier drivers, and yet to be taken in
	settled   bool               // the fleet has handed on any record that it had
}

func (b *errorBound) metres() float64 { return b.corrected + b.reckoned.Metres }

// growth is the most that a metre of driving can add to the bound.
func (b *errorBound) growth() float64 { return b.drift.Rate.Metres + b.reckoned.Radians }

// reckonFrom begins afresh from a position whose error is known.
func (b *errorBound) reckonFrom(at geometry.Vec, known locate.Error) {
	b.reckoned, b.reckonedAt = known, at
	b.drift.Reset(at, known)
}

// reckon adds the drift on the way to a position.
func (b *errorBound) reckon(at geometry.Vec) {
	const worthRedoing = 0.01 // metres
	if at.Distance(b.reckonedAt) > worthRedoing {
		b.drift.Add(at)
		b.reckoned, b.reckonedAt = b.drift.Bound(at), at
	}
}

// correct takes the error that a localiser owns to, and how far its pose is from the one before.
// One that jumps was wrong by half the jump, before it or after, whatever its covariance says.
func (b *errorBound) correct(owned, step float64, elapsed time.Duration) {
	const noticeable, leeway, halfLife = 0.03, 1.5, time.Minute
	b.scatter *= math.Exp2(-float64(elapsed) / float64(halfLife))
	if b.scatter < noticeable/10 {
		b.scatter = 0
	}
	if step > noticeable+leeway*b.cfg.MaxSpeed*elapsed.Seconds() && step < b.cfg.MaxJump && b.cfg.Control != msgs.DriverStatusWatch {
		b.scatter = max(b.scatter, step/2)
	}
	b.corrected = max(owned, b.cfg.PoseError, b.scatter)
}

// Inherit takes what an earlier driver of this robot knew of its drift.
func (d *Driver) Inherit(r msgs.DriftRecord) {
	if r.Session != 0 && r.Session != d.session && geometry.Finite(r.Position.X, r.Position.Y, r.Yaw, r.Metres, r.Radians) {
		d.pose.bound.inherited = append(d.pose.bound.inherited, r)
	}
}

// inherit raises the bound to a record's. A frame that was found by hand
// is lost in a restart, so the pose is then wrong by however far it has leapt, too.
func (l *localisation) inherit(r *msgs.DriftRecord) {
	pose, known := l.tracker.pose, locate.Error{Metres: r.Metres, Radians: r.Radians}
	if r.PutBack || l.tiedByHand() {
		known.Metres += pose.At.Distance(wire.Vec(r.Position))
		known.Radians += math.Abs(geometry.Wrap(pose.Yaw - r.Yaw))
	}
	own := l.bound.reckoned
	l.bound.reckonFrom(pose.At, locate.Error{Metres: max(own.Metres, known.Metres), Radians: max(own.Radians, known.Radians)})
	if r.Lost || known.Metres > l.MaxPoseError {
		l.lose("the driver has restarted, and cannot know where its robot is")
	}
}

// DriftRecord returns what the next driver of this robot must inherit. It is empty while this one has yet to.
func (d *Driver) DriftRecord() msgs.DriftRecord {
	l, pose := &d.pose, d.pose.tracker.best()
	if l.tracker.readings == 0 || len(l.bound.inherited) > 0 {
		return msgs.DriftRecord{}
	}
	return msgs.DriftRecord{
		Session: d.session, Position: wire.Point(pose.At), Yaw: pose.Yaw,
		Metres: l.bound.reckoned.Metres, Radians: l.bound.reckoned.Radians, Lost: l.lost != none, PutBack: l.tiedByHand(),
	}
}

// Bound returns how wrong the pose may be, in metres.
func (d *Driver) Bound() float64 { return d.pose.bound.metres() }
