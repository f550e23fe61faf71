package locate

import (
	"fmt"
	"math"
	"time"

	"quarry/internal/geometry"
)

// A Reading is a pose at a time.
type Reading struct {
	Stamp time.Duration
	Pose  geometry.Pose
}

// An Estimate is a reading with what is known of its source.
type Estimate struct {
	Reading
	Odometry *geometry.Pose // what a localiser made the pose of, if that is known
	Drifts   bool           // it is odometry, which nothing corrects
	Error    float64        // or else, the metres by which its localiser may be wrong
	Old      bool           // the localiser has not spoken since the driver started
	Doubt    string         // why it must not be played on, if so
}

// Smooth returns the odometry if there is any, and else the pose.
func (e *Estimate) Smooth() geometry.Pose {
	if e.Odometry != nil {
		return *e.Odometry
	}
	return e.Pose
}

// quiet is how far a robot may move before AMCL, at its defaults, speaks again.
var quiet = Error{Metres: 0.25, Radians: 0.2}

// A Carrier carries occasional fixes, such as AMCL's, forward with odometry.
type Carrier struct {
	Drift Drift // since the fix, in the odometry's frame

	odometry   Trail
	fix        *Reading
	fixError   Error
	old        bool
	correction *geometry.Pose // of the odometry's frame, in the fixes'
}

// Fix takes a fix. Until there is odometry it returns it as the pose, which serves a source that never pauses.
func (c *Carrier) Fix(r Reading, known Error) (Estimate, bool) {
	if c.fix != nil && r.Stamp != 0 && r.Stamp < c.fix.Stamp && len(c.odometry) > 0 {
		return Estimate{}, false
	}
	c.fix, c.fixError, c.correction = &r, known, nil
	return Estimate{Reading: r, Error: known.Metres}, len(c.odometry) == 0
}

// Odometry takes a reading of the odometry, and returns the pose in the fixes' frame if there has been one.
func (c *Carrier) Odometry(r Reading) (Estimate, bool) {
	const reset = 500 * time.Millisecond
	const longestSilence = 1.0 // metres
	if !geometry.Finite(r.Pose.At.X, r.Pose.At.Y, r.Pose.Yaw) {
		return Estimate{Reading: r}, true // for the driver to refuse
	}
	if latest := c.odometry.Latest().Stamp; r.Stamp < latest {
		if r.Stamp > latest-reset {
			return Estimate{}, false
		}
		if c.fix != nil {
			c.fix.Stamp = 0 // or no fix on the new clock would count as later
		}
	}
	c.odometry.Add(r)
	if c.fix == nil {
		return Estimate{}, false
	}
	if c.correction == nil {
		c.pair()
	}
	c.Drift.Add(r.Pose.At)
	e := Estimate{Reading: Reading{r.Stamp, c.correction.Compose(r.Pose)}, Odometry: &r.Pose, Old: c.old, Error: c.Drift.Bound(r.Pose.At).Metres}
	if c.Drift.Driven() > longestSilence {
		e.Doubt = fmt.Sprintf("the localiser has said nothing for %g m of driving: check that it runs, and gets its scans", longestSilence)
	}
	return e, true
}

// pair ties the fix to the odometry of its time. A latched fix may be older than all
// the odometry held, and the robot may have moved as far since as keeps a localiser quiet.
func (c *Carrier) pair() {
	const prompt = 100 * time.Millisecond
	then, known := c.odometry.At(c.fix.Stamp), c.fixError
	if c.old = c.fix.Stamp != 0 && c.odometry[0].Stamp-c.fix.Stamp > prompt; c.old {
		known = Error{known.Metres + quiet.Metres, math.Min(known.Radians+quiet.Radians, math.Pi)}
	}
	correction := c.fix.Pose.Compose(then.Inverse())
	c.correction = &correction
	c.Drift.Reset(then.At, known)
}

// Fixed reports whether there has been a fix.
func (c *Carrier) Fixed() bool { return c.fix != nil }
