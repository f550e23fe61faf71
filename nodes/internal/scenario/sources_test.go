package scenario

import (
	"time"

	"quarry/internal/geometry"
	"quarry/nodes/internal/locate"
)

// onWheels makes every robot's poses its wheels' odometry, which reads anything at first, and gives the drivers placed_at.
func (r *rig) onWheels() *rig {
	r.physics.OdometryZero = &geometry.Pose{At: geometry.Vec{X: 3, Y: -1}, Yaw: 2.1}
	for i, robot := range r.setup.Robots {
		r.driverCfg[i].PlacedAt = &geometry.Pose{At: robot.Starts[0]}
	}
	r.source = r.wheels
	return r
}

func (r *rig) wheels(robot int, stamp time.Duration) (locate.Estimate, bool) {
	e := exact(stamp, r.world.Odometry(robot))
	e.Drifts = true
	return e, true
}

// localised gives every robot a localiser like AMCL, which errs by some metres and owns to a bound. It speaks while alive is nil or true.
func (r *rig) localised(metres, bound float64, alive *bool) *rig {
	r.physics.LocaliserError, r.physics.Drift = metres, r.driverCfg[0].Drift
	carriers := make([]locate.Carrier, len(r.drivers))
	r.source = func(robot int, stamp time.Duration) (locate.Estimate, bool) {
		c := &carriers[robot]
		if c.Drift.Rate = r.driverCfg[robot].Drift; alive == nil || *alive {
			if fix, ok := r.world.Localise(robot); ok {
				c.Fix(locate.Reading{Stamp: stamp, Pose: fix}, locate.Error{Metres: bound, Radians: bound / 2})
			}
		}
		return c.Odometry(locate.Reading{Stamp: stamp, Pose: r.world.Odometry(robot)})
	}
	return r
}

// sluggish gives the motors a deadband and a lag.
func (r *rig) sluggish(lag float64) *rig {
	r.physics.MinSpeed, r.physics.MinTurnRate, r.physics.Latency = 0.05, 0.3, lag
	return r
}
