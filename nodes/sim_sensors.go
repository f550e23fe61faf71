package nodes

import (
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
)

// declareFaults declares the ways in which real robots fall short.
func (n *simNode) declareFaults(p *parameters) {
	cfg := &n.cfg
	bounded(p, &cfg.MinSpeed, "deadband_speed", 0, 1, "The motors ignore a speed under this, in m/s.")
	bounded(p, &cfg.MinTurnRate, "deadband_turn_rate", 0, 5, "The motors ignore a rate of turn under this, in rad/s.")
	p.poseError(&cfg.Drift, "odometry_error", 0.5, "The most that odometry errs by for each metre driven, as [metres, radians]. Each robot draws its own.")
	p.poseError(&cfg.Placement, "set_down_error", 1, "The most that a robot stands off its mark, as [metres, radians]. On `placed` the simulator puts the robots back.")
	p.optionalPose(&cfg.OdometryZero, "odometry_start", "What the odometry reads at first, as [x, y, yaw], if not the pose in the arena. The drivers then need `placed_at`.")
	bounded(p, &cfg.LocaliserError, "localiser_error", 0, 10, "Above 0, publish `<robot>/amcl_pose` as AMCL does, with each pose wrong by this many metres.")
	bounded(p, &n.beams, "scan_beams", 0, 3600, "Above 0, publish `<robot>/scan` with this many beams. They meet the walls and the other robots.")
	bounded(p, &cfg.ScanDropout, "scan_dropout", 0, 1, "The share of the beams that measure nothing, and read 0.")
}

// onWheels reports whether the odometry comes from the wheels. Otherwise it is the true pose, in the frame of the map.
func (n *simNode) onWheels() bool {
	return n.cfg.Drift != locate.Error{} || n.cfg.Placement != locate.Error{} || n.cfg.OdometryZero != nil
}

// openSensors returns a function that publishes what a robot senses.
func (n *simNode) openSensors(h *host, i int, robot string) func(msgs.Time) {
	odometry := advertise[msgs.Odometry](h, robot+"/odom", ros.QoS{Depth: 1})
	var fixes func(*msgs.PoseWithCovarianceStamped)
	if n.cfg.LocaliserError > 0 {
		fixes = advertise[msgs.PoseWithCovarianceStamped](h, robot+"/amcl_pose", ros.Latched)
	}
	var scans func(*msgs.LaserScan)
	if n.beams > 0 {
		scans = advertise[msgs.LaserScan](h, robot+"/scan", ros.Sensor)
	}
	return func(stamp msgs.Time) {
		m := msgs.Odometry{Header: msgs.Header{Stamp: stamp, FrameID: locate.DefaultFrame}, ChildFrameID: robot + "/base_link"}
		pose := n.world.Measure(i)
		if n.onWheels() {
			m.Header.FrameID, pose = robot+"/odom", n.world.Odometry(i)
		}
		m.Pose.Pose, m.Twist.Twist = locate.Raise(pose), twistOf(n.world.Bases[i].Velocity)
		odometry(&m)
		if fixes != nil {
			if fix, ok := n.world.Localise(i); ok {
				fixes(fixOf(stamp, fix, n.cfg.LocaliserError))
			}
		}
		if scans != nil && n.steps%n.scanEvery == 0 {
			scan := n.world.LaserScan(i, n.beams, stamp)
			scan.Header.FrameID = m.ChildFrameID
			scans(scan)
		}
	}
}

// fixOf gives a pose the covariance by which its error is two standard deviations.
func fixOf(stamp msgs.Time, pose geometry.Pose, metres float64) *msgs.PoseWithCovarianceStamped {
	m := &msgs.PoseWithCovarianceStamped{Header: msgs.Header{Stamp: stamp, FrameID: locate.DefaultFrame}}
	variance := metres * metres / 4
	m.Pose.Pose, m.Pose.Covariance[0], m.Pose.Covariance[7], m.Pose.Covariance[35] = locate.Raise(pose), variance, variance, variance/4
	return m
}

// putBackWhenPlaced does a person's part: it carries the robots to their marks as the drivers are told that they stand there.
func (n *simNode) putBackWhenPlaced(h *host) {
	obeyed := make([]uint64, len(h.setup.Robots))
	subscribe(h, ordersTopic, repeated, func(_ time.Duration, s *msgs.Orders) {
		for i := range min(len(s.Orders), len(obeyed)) {
			if robot := &s.Orders[i]; robot.Kind == msgs.OrderTakeMark && robot.ID != obeyed[i] {
				obeyed[i] = robot.ID
				n.world.PutBack()
			}
		}
	})
}
