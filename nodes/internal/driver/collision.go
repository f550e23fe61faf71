package driver

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/sense"
	"quarry/nodes/internal/wire"
)

// A collisionMonitor knows whether the laser shows the way to be free.
type collisionMonitor struct {
	*robot
	laser       sense.Laser
	obstruction msgs.Reason // lasts until the laser shows that the blocked way is free
	blocked     geometry.Path
}

// OnScan takes a laser scan.
func (d *Driver) OnScan(now time.Duration, m *msgs.LaserScan) {
	c := &d.collision
	c.laser.OnScan(now, m)
	if c.obstruction != none && (c.forbids(now, c.blocked, false) == none || c.blocked.DistanceTo(d.pose.tracker.pose.At) > 2*pushDistance) {
		c.obstruction = none
	}
	d.Tick(now)
}

func (c *collisionMonitor) scanFault(now time.Duration) msgs.Reason {
	if c.ScanDistance == 0 {
		return none
	}
	if _, err := c.laser.Scan(now); err != nil {
		return wire.Reasonf(msgs.ReasonScanStale, "the laser scan is stale or empty: %v", err)
	}
	return none
}

// forbids says why the scan does not show a way to be free. If the robot is to wait, that becomes the obstruction.
func (c *collisionMonitor) forbids(now time.Duration, way geometry.Path, wait bool) (why msgs.Reason) {
	scan, err := c.laser.Scan(now)
	if err != nil {
		return c.scanFault(now)
	}
	if scan.Obstacle(way, c.body.Radius) {
		why = wire.Reasonf(msgs.ReasonObstacle, "the laser sees an obstacle in the way, such as a box or a shut door")
	} else if scan.Blind(way[len(way)-1].Sub(way[0]).Angle(), c.ScanBlind) {
		why = wire.Reasonf(msgs.ReasonScanBlind, "the laser measures nothing in the way ahead: if the floor there is free beyond its range, raise scan_blind_angle")
	}
	if wait {
		c.obstruction, c.blocked = why, way
	}
	return why
}
