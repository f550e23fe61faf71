package driver

import (
	"math"
	"time"

	"quarry/internal/geometry"
)

const nearZero = 0.02 // metres or radians

// A resetChecker notices odometry that leaps to zero. That is a base that has
// restarted, and no push: to drive back from there would be to drive blind.
type resetChecker struct {
	last            geometry.Pose
	distance, angle float64 // by which the next reading may differ; 0 before the first
}

// leapsToZero takes the next reading, and how far a moving robot may jump and turn before the one after.
func (c *resetChecker) leapsToZero(odometry geometry.Pose, atRest bool, jump, turn float64) bool {
	const twitch = 0.3 // radians
	leapt := c.last.At.Len() > c.distance+nearZero || math.Abs(c.last.Yaw) > c.angle+nearZero && math.Abs(odometry.Yaw) < nearZero
	*c = resetChecker{odometry, jump, twitch + math.Abs(turn)}
	if atRest {
		c.distance, c.angle = stillDistance, stillAngle
	}
	return leapt && odometry.At.Len() < nearZero
}

// simulatorReset reports whether a clock has gone back to its beginning. One
// that told the date before belongs to a computer that has rebooted.
func simulatorReset(before, after time.Duration) bool {
	const year = 365 * 24 * time.Hour
	return after < before && after < time.Hour && before < year
}
