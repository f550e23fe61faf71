package nodes

import (
	"cmp"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/nav"
)

// newest reads a sensor: it hears every publisher, and never works through a backlog.
var newest = ros.QoS{BestEffort: true, Depth: 1}

// A poseSource is where a driver learns its robot's pose.
type poseSource struct {
	kind, topic, odomTopic string
	frame, baseFrame       string

	resolved string
	// trouble says why no pose comes, where more is known than that none does.
	trouble func(now time.Duration) string
}

func (s *poseSource) declare(p *parameters) {
	p.oneOf(&s.kind, "pose_source", []string{"odometry", "pose", "pose_with_covariance", "tf"},
		"`odometry`, `pose` (PoseStamped), `pose_with_covariance` (such as AMCL's, carried forward with odometry) or `tf`.")
	ros.Declare(&p.Params, &s.topic, "pose_topic",
		"Where poses come from, if not from `<robot>/odom`, `<robot>/pose`, `<robot>/amcl_pose` or `/tf`. For tf, static transforms come from this name with `_static` added.")
	ros.Declare(&p.Params, &s.odomTopic, "odom_topic", "For `pose_with_covariance`: the odometry, if not `<robot>/odom`.")
	ros.Declare(&p.Params, &s.frame, "frame", "The poses' frame, for tf and for Nav2's goals.")
	ros.Declare(&p.Params, &s.baseFrame, "base_frame", "For tf: the robot's frame.")
}

func reading(header *msgs.Header, pose *msgs.Pose) locate.Reading {
	return locate.Reading{Stamp: locate.Stamp(header.Stamp), Pose: locate.Flatten(pose)}
}

// A poseReceiver takes a pose, and the odometry that it rests on.
type poseReceiver func(now time.Duration, r locate.Reading, odometry nav.Pose)

func (s *poseSource) open(h *host, robot string, receive poseReceiver) {
	direct := func(now time.Duration, r locate.Reading) { receive(now, r, r.Pose) }
	s.trouble = func(time.Duration) string { return "" }
	switch s.kind {
	case "odometry":
		s.topic = cmp.Or(s.topic, robot+"/odom")
		subscribe(h, s.topic, newest, func(now time.Duration, m *msgs.Odometry) { direct(now, reading(&m.Header, &m.Pose.Pose)) })
	case "pose":
		s.topic = cmp.Or(s.topic, robot+"/pose")
		subscribe(h, s.topic, newest, func(now time.Duration, m *msgs.PoseStamped) { direct(now, reading(&m.Header, &m.Pose)) })
	case "pose_with_covariance":
		s.topic = cmp.Or(s.topic, robot+"/amcl_pose")
		s.openFixes(h, cmp.Or(s.odomTopic, robot+"/odom"), receive)
	case "tf":
		s.topic = cmp.Or(s.topic, "/tf")
		s.openTree(h, receive)
	}
	s.resolved, _ = h.Resolve(s.topic) // subscribe has kept any error
}

func (s *poseSource) openFixes(h *host, odomTopic string, receive poseReceiver) {
	var carrier locate.Carrier
	h.err = cmp.Or(h.err, ros.SubscribePromptly(h.Node, s.topic, 1, func(m *msgs.PoseWithCovarianceStamped) {
		if r, ok := carrier.Fix(reading(&m.Header, &m.Pose.Pose)); ok {
			receive(h.now(), r, nav.Pose{})
		}
	}))
	subscribe(h, odomTopic, newest, func(now time.Duration, m *msgs.Odometry) {
		odometry := reading(&m.Header, &m.Pose.Pose)
		if r, ok := carrier.Odometry(odometry); ok {
			receive(now, r, odometry.Pose)
		}
	})
	s.trouble = func(time.Duration) string {
		if !carrier.Fixed() {
			return "no pose has come on " + s.resolved + ": give the localiser its initial pose"
		}
		return "the pose is stale: no odometry comes on " + odomTopic + " to carry it forward"
	}
}

func (s *poseSource) openTree(h *host, receive poseReceiver) {
	const backlog = 100 // many nodes write on each topic
	tree := locate.NewTree(s.frame, s.baseFrame)
	subscribe(h, s.topic, ros.QoS{BestEffort: true, Depth: backlog}, func(now time.Duration, m *msgs.TFMessage) {
		if r, ok := tree.Add(now, m, false); ok {
			receive(now, r, tree.Odometry())
		}
	})
	subscribe(h, s.topic+"_static", ros.QoS{TransientLocal: true, Depth: backlog}, func(now time.Duration, m *msgs.TFMessage) {
		tree.Add(now, m, true)
	})
	s.trouble = tree.Trouble
}
