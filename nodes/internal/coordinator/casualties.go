package coordinator

import (
	"slices"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/fleet"
)

// ownFaults are those of a driver that are about its own robot, and that waiting for the others does not mend.
var ownFaults = []uint16{
	msgs.ReasonNoPose, msgs.ReasonPoseStale, msgs.ReasonPoseInvalid, msgs.ReasonOdometryReset, msgs.ReasonPoseLost, msgs.ReasonLocaliserUnsure,
	msgs.ReasonOutsideFence, msgs.ReasonNoBase, msgs.ReasonBatteryEmpty, msgs.ReasonStalled, msgs.ReasonNoProgress, msgs.ReasonNav2Failed, msgs.ReasonScanStale,
}

func outOfOrder(why msgs.Reason) bool {
	return slices.Contains(ownFaults, why.Code) || why.Code == msgs.ReasonMisconfigured
}

// casualties knows which robots are out of order, and since when.
type casualties struct {
	fleet    *fleet.Fleet
	lasers   *perception
	patience time.Duration
	robots   []casualty
}

type casualty struct {
	why   string // empty if the robot is in order
	since time.Duration
}

func newCasualties(f *fleet.Fleet, lasers *perception, patience time.Duration) *casualties {
	return &casualties{f, lasers, patience, make([]casualty, len(f.Robots()))}
}

func (c *casualties) review(now time.Duration) {
	for i := range c.robots {
		why := c.trouble(now, i)
		if c.robots[i].why == "" {
			c.robots[i].since = now
		}
		c.robots[i].why = why
	}
}

func (c *casualties) trouble(now time.Duration, robot int) string {
	r := c.fleet.Robots()[robot]
	switch {
	case !r.Known(): // the others could not keep clear of it
		return ""
	case r.Silent(now):
		return "its driver has fallen silent"
	case r.Reason.Code == msgs.ReasonMisconfigured, r.Status.Estop: // these are for a person to mend
		return ""
	case outOfOrder(r.Reason), r.Status.Latched && r.Reason.Code != msgs.ReasonEmergencyStop:
		return r.Reason.Text
	case c.lasers.link.Alive(now):
		return c.lasers.laserTrouble(robot)
	}
	return ""
}

func (c *casualties) inOrder(robot int) bool { return c.robots[robot].why == "" }

// overdue returns a robot that takes part, and has been out of order for too long. If all are, the fault is
// more likely the network's, and it waits longer.
func (c *casualties) overdue(now time.Duration) (robot int, why string, last bool) {
	const longer = 6
	last = true
	for i, r := range c.fleet.Robots() {
		last = last && (r.Dropped || !c.inOrder(i))
	}
	patience := c.patience
	if last {
		patience *= longer
	}
	for i, r := range c.fleet.Robots() {
		if !r.Dropped && !c.inOrder(i) && now-c.robots[i].since >= patience {
			return i, c.robots[i].why, last
		}
	}
	return -1, "", false
}
