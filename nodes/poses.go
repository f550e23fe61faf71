package nodes

import (
	"cmp"
	"fmt"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
)

// newest reads a sensor: it hears every publisher, and never works through a backlog.
var newest = ros.QoS{BestEffort: true, Depth: 1}

// A poseSource is where a driver learns its robot's pose.
type poseSource struct {
	kind, topic, odomTopic string
	frame, baseFrame       string
	deviations, leastError float64
	placed                 bool // by placed_at or start_pose

	odometryFrame string
	resolved      string
	own           []string // the topics that must have one publisher, and serve one robot
	refused       string   // why the last pose that came was not passed on
	// trouble says why no pose comes, where more is known than that none does.
	trouble func(now time.Duration) string
}

func (s *poseSource) declare(p *parameters) {
	p.oneOf(&s.kind, "pose_source", []string{"odometry", "pose", "pose_with_covariance", "tf"},
		"`odometry`, `pose` (PoseStamped), `pose_with_covariance` (such as AMCL's, carried forward with odometry) or `tf`.")
	ros.Declare(&p.Params, &s.topic, "pose_topic",
		"Where poses come from, if not from `<robot>/odom`, `<robot>/pose`, `<robot>/amcl_pose` or `/tf`. For tf, static transforms come from this name with `_static` added.")
	ros.Declare(&p.Params, &s.odomTopic, "odom_topic", "For `pose_with_covariance`: the odometry, if not `<robot>/odom`.")
	ros.Declare(&p.Params, &s.frame, "frame", "The frame of a localiser's poses, and of Nav2's goals. Odometry in this frame counts as localised, and in any other as drifting.")
	ros.Declare(&p.Params, &s.baseFrame, "base_frame", "For tf: the robot's frame.")
	bounded(p, &s.deviations, "pose_deviations", 0, 10, "How many standard deviations of a localiser's covariance count as its error.")
	bounded(p, &s.leastError, "pose_error", -1, 100, "Metres by which a localiser may be wrong, whatever it says. Below 0, it is 0.05 for tf, which carries no covariance, and else 0.")
	p.then(func() error {
		if s.leastError < 0 {
			s.leastError = map[string]float64{"tf": 0.05}[s.kind]
		}
		return nil
	})
}

func reading(header *msgs.Header, pose *msgs.Pose) locate.Reading {
	return locate.Reading{Stamp: locate.Stamp(header.Stamp), Pose: locate.Flatten(pose)}
}

type poseReceiver func(now time.Duration, e locate.Estimate)

func (s *poseSource) open(h *host, robot string, drift locate.Error, receive poseReceiver) {
	s.trouble = func(time.Duration) string { return "" }
	switch s.kind {
	case "odometry":
		s.topic = cmp.Or(s.topic, robot+"/odom")
		s.openOdometry(h, receive)
	case "pose":
		s.topic = cmp.Or(s.topic, robot+"/pose")
		subscribe(h, s.topic, newest, func(now time.Duration, m *msgs.PoseStamped) {
			if r := reading(&m.Header, &m.Pose); s.inFrame(m.Header.FrameID) {
				receive(now, locate.Estimate{Reading: r})
			}
		})
	case "pose_with_covariance":
		s.topic = cmp.Or(s.topic, robot+"/amcl_pose")
		s.openFixes(h, cmp.Or(s.odomTopic, robot+"/odom"), drift, receive)
	case "tf":
		s.topic = cmp.Or(s.topic, "/tf")
		s.openTree(h, receive)
	}
	if s.resolved, _ = h.Resolve(s.topic); s.kind != "tf" { // subscribe has kept any error
		s.own = append(s.own, s.resolved)
	}
}

// inFrame reports whether a localiser's pose is in the right frame, or names none.
func (s *poseSource) inFrame(frame string) bool {
	if s.refused = ""; frame != "" && !locate.InWorld(frame, s.frame) {
		s.refused = fmt.Sprintf("the poses on %s are in the frame %.60q, not in %q: mend the localiser, or if that frame is fixed to the floor, set frame to it",
			s.resolved, frame, s.frame)
	}
	return s.refused == ""
}

// drifts tells wheel odometry, by its first message, from a localiser's poses of the same type.
// If that names no frame, it is wheel odometry that has to be placed, or that begins at zero.
func (s *poseSource) drifts(m *msgs.Odometry) bool {
	const zero = 0.1
	if frame := m.Header.FrameID; frame != "" {
		return !locate.InWorld(frame, s.frame) || locate.IsOdometryFrame(frame)
	}
	return s.placed || locate.Flatten(&m.Pose.Pose).At.Len() < zero
}

func (s *poseSource) openOdometry(h *host, receive poseReceiver) {
	var first *string
	var drifts bool
	subscribe(h, s.topic, newest, func(now time.Duration, m *msgs.Odometry) {
		if first == nil {
			first, drifts, s.odometryFrame = &m.Header.FrameID, s.drifts(m), m.Header.FrameID
		}
		if s.refused = ""; m.Header.FrameID != *first {
			s.refused = fmt.Sprintf("the odometry on %s was in the frame %.60q, and is now in %.60q: if that is meant, restart the driver", s.resolved, *first, m.Header.FrameID)
			return
		}
		r := reading(&m.Header, &m.Pose.Pose)
		e := locate.Estimate{Reading: r, Drifts: drifts}
		if !e.Drifts {
			e.Error = locate.Spread(&m.Pose.Covariance, s.deviations).Metres
		}
		receive(now, e)
	})
}

func (s *poseSource) openFixes(h *host, odomTopic string, drift locate.Error, receive poseReceiver) {
	carrier := locate.Carrier{Drift: locate.Drift{Rate: drift}}
	h.err = cmp.Or(h.err, ros.SubscribePromptly(h.Node, s.topic, 1, func(m *msgs.PoseWithCovarianceStamped) {
		if !s.inFrame(m.Header.FrameID) {
			return
		}
		if e, ok := carrier.Fix(reading(&m.Header, &m.Pose.Pose), locate.Spread(&m.Pose.Covariance, s.deviations)); ok {
			receive(h.now(), e)
		}
	}))
	var gone string
	h.Every(graphPeriod, func() {
		if gone = ""; carrier.Fixed() && len(h.Publishers(s.topic)) == 0 {
			gone = "the localiser has gone: nothing publishes " + s.resolved + " any more"
		}
	})
	subscribe(h, odomTopic, newest, func(now time.Duration, m *msgs.Odometry) {
		if e, ok := carrier.Odometry(reading(&m.Header, &m.Pose.Pose)); ok {
			e.Doubt = cmp.Or(gone, e.Doubt)
			receive(now, e)
		}
	})
	odometry, _ := h.Resolve(odomTopic)
	s.own = append(s.own, odometry)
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
		if e, ok := tree.Add(now, m, false); ok {
			receive(now, e)
		}
	})
	subscribe(h, s.topic+"_static", ros.QoS{TransientLocal: true, Depth: backlog}, func(now time.Duration, m *msgs.TFMessage) {
		tree.Add(now, m, true)
	})
	s.trouble = tree.Trouble
}
