package locate

import (
	"sort"
	"time"

	"quarry/nodes/internal/nav"
)

// A Reading is a pose at a time.
type Reading struct {
	Stamp time.Duration
	Pose  nav.Pose
}

// A Carrier carries occasional fixes, such as AMCL's, forward with odometry.
type Carrier struct {
	odometry   []Reading
	fix        *Reading
	correction *nav.Pose // of the odometry's frame, in the fixes'
}

// Fix takes a fix. Until there is odometry it returns it as the pose, which serves a source that never pauses.
func (c *Carrier) Fix(r Reading) (Reading, bool) {
	if c.fix != nil && r.Stamp != 0 && r.Stamp < c.fix.Stamp && len(c.odometry) > 0 {
		return Reading{}, false
	}
	c.fix, c.correction = &r, nil
	return r, len(c.odometry) == 0
}

// Odometry takes a reading of the odometry, and returns the pose in the fixes' frame if there has been one.
func (c *Carrier) Odometry(r Reading) (Reading, bool) {
	const memory, most, reset = 10 * time.Second, 4096, 500 * time.Millisecond
	if !nav.Finite(r.Pose.At.X, r.Pose.At.Y, r.Pose.Yaw) {
		return r, true // for the driver to refuse
	}
	if n := len(c.odometry); n > 0 && r.Stamp < c.odometry[n-1].Stamp {
		if r.Stamp > c.odometry[n-1].Stamp-reset {
			return Reading{}, false
		}
		c.odometry = nil
		if c.fix != nil {
			c.fix.Stamp = 0 // or no fix on the new clock would count as later
		}
	}
	c.odometry = append(c.odometry, r)
	c.odometry = c.odometry[max(c.firstAfter(r.Stamp-memory), len(c.odometry)-most):]
	if c.fix == nil {
		return Reading{}, false
	}
	if c.correction == nil {
		correction := c.fix.Pose.Compose(c.odometryAt(c.fix.Stamp).Inverse())
		c.correction = &correction
	}
	return Reading{r.Stamp, c.correction.Compose(r.Pose)}, true
}

// Fixed reports whether there has been a fix.
func (c *Carrier) Fixed() bool { return c.fix != nil }

func (c *Carrier) firstAfter(stamp time.Duration) int {
	return sort.Search(len(c.odometry), func(i int) bool { return c.odometry[i].Stamp > stamp })
}

// odometryAt interpolates, and takes the nearest reading for a time outside those kept.
func (c *Carrier) odometryAt(stamp time.Duration) nav.Pose {
	i := c.firstAfter(stamp)
	if stamp == 0 || i == len(c.odometry) {
		return c.odometry[len(c.odometry)-1].Pose
	}
	if i == 0 {
		return c.odometry[0].Pose
	}
	a, b := c.odometry[i-1], c.odometry[i]
	share := float64(stamp-a.Stamp) / float64(b.Stamp-a.Stamp)
	return nav.Pose{
		At:  a.Pose.At.Add(b.Pose.At.Sub(a.Pose.At).Scale(share)),
		Yaw: a.Pose.Yaw + share*nav.Wrap(b.Pose.Yaw-a.Pose.Yaw),
	}
}
