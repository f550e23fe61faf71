package doctor

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"quarry/internal/ros"
	"quarry/msgs"
)

// on returns the publishers, or the subscriptions, of a topic.
func (s *sighting) on(topic string, publishes bool) []ros.Endpoint {
	return slices.DeleteFunc(slices.Clone(s.endpoints), func(e ros.Endpoint) bool { return e.Topic != topic || e.Publishes != publishes })
}

func owners(endpoints []ros.Endpoint) []string {
	var names []string
	for _, e := range endpoints {
		names = append(names, e.Owner())
	}
	return names
}

func isVelocity(e ros.Endpoint) bool { return is[msgs.Twist](e) || is[msgs.TwistStamped](e) }

// suggestion names the topics that have an endpoint like the one that is
// missing, and that no quarry node has taken.
func (e *exam) suggestion(like func(ros.Endpoint) bool, remedy string) string {
	var topics []string
	for _, other := range e.endpoints {
		if like(other) && !slices.ContainsFunc(owners(e.on(other.Topic, !other.Publishes)), e.isOurs) {
			topics = append(topics, other.Topic)
		}
	}
	if len(topics) == 0 {
		return ""
	}
	return fmt.Sprintf(". The graph has %s: %s", list(topics), remedy)
}

// source says what should publish to a subscription of ours. It is "" for one
// that needs no publisher, or that another check covers.
func (e *exam) source(subscription ros.Endpoint) string {
	switch s := subscription; {
	case (is[msgs.State](s) || is[msgs.VelocityGoal](s)) && e.searches(): // a driver listens for a game's nodes too
	case isIntruders(s):
	case is[msgs.Stage](s), is[msgs.State](s):
		return "the node referee"
	case is[msgs.SearchOrders](s), is[msgs.SearchStatus](s):
		return "the node coordinator"
	case is[msgs.StageDraw](s):
		return "the node pursuer"
	case is[msgs.Percept](s), is[msgs.PerceptionReport](s):
		return "the node perception"
	case is[msgs.Chosen](s), is[msgs.VelocityGoal](s):
		return "that side's strategy node"
	case is[msgs.DriverStatus](s), is[msgs.LaserPose](s):
		return "that robot's driver"
	case is[msgs.Odometry](s), is[msgs.LaserScan](s):
		return "the robot"
	case is[msgs.PoseStamped](s), is[msgs.PoseWithCovarianceStamped](s), is[msgs.TFMessage](s) && !s.QoS.TransientLocal:
		return "the robot's localiser"
	}
	return ""
}

// playedByHand reports whether a subscription is to the moves or percepts of a side that a person drives, and that so needs no node.
func (e *exam) playedByHand(s ros.Endpoint) bool {
	return (is[msgs.Chosen](s) || is[msgs.VelocityGoal](s) || is[msgs.Percept](s)) && slices.ContainsFunc(e.Nodes, func(node string) bool {
		return slices.Contains(strings.Fields(e.value(node, "by_hand")), path.Base(path.Dir(s.Topic)))
	})
}

func (e *exam) checkInputs() {
	for _, s := range e.endpoints {
		if s.Publishes || !e.isOurs(s.Node) || e.source(s) == "" || len(e.on(s.Topic, true)) > 0 || e.playedByHand(s) {
			continue
		}
		readers := slices.DeleteFunc(owners(e.on(s.Topic, false)), func(name string) bool { return !e.isOurs(name) })
		e.problemf("missing topic: nothing publishes %s, which is read by %s. Is %s running?%s", s.Topic, list(readers), e.source(s),
			strings.TrimPrefix(e.suggestion(func(p ros.Endpoint) bool { return p.Publishes && p.Type == s.Type },
				"check the namespaces, or remap with -r"), "."))
	}
}

func (e *exam) checkOutputs() {
	for _, driver := range e.Nodes {
		topic := e.value(driver, "cmd_vel_topic")
		if topic == "" || e.watchOnly[driver] {
			continue
		}
		if trouble := e.value(driver, "lifeline_trouble"); trouble != "" {
			e.problemf("%s: %s", driver, trouble)
		}
		bases := e.on(topic, false)
		switch {
		case len(bases) == 0:
			e.problemf("missing topic: no base reads %s, where %s sends its commands%s", topic, driver,
				e.suggestion(func(s ros.Endpoint) bool { return !s.Publishes && isVelocity(s) }, "set cmd_vel_topic"))
		case !slices.ContainsFunc(bases, isVelocity):
			e.problemf("type mismatch on %s: %s reads %s, but %s can send only Twist or TwistStamped", topic, bases[0].Owner(), bases[0].Type, driver)
		}
		rivals := slices.DeleteFunc(owners(e.on(topic, true)), func(name string) bool { return name == driver || name == driver+"_guard" })
		rivals = slices.DeleteFunc(rivals, func(name string) bool {
			joystick := strings.Contains(path.Base(name), "joy") // stock robots run one, and it is silent until it is used
			if joystick {
				e.Notes = append(e.Notes, fmt.Sprintf("%s can write %s too: whoever uses that joystick passes none of the safety rules", name, topic))
			}
			return joystick
		})
		if len(rivals) > 0 {
			e.problemf("%s is also published by %s, whose commands pass none of the safety rules of %s: remap them to the driver's cmd_vel_in",
				topic, list(rivals), driver)
		}
	}
	for _, p := range e.endpoints {
		if p.Publishes && e.isOurs(p.Node) && is[msgs.PoseStamped](p) && !isIntruders(p) && len(e.on(p.Topic, false)) == 0 {
			e.problemf("missing topic: nothing reads %s, where %s sends its goals. Is Nav2 running?", p.Topic, p.Node)
		}
	}
}

// checkPairs looks at every publisher and subscription of which one is ours.
func (e *exam) checkPairs() {
	for _, c := range ros.Clashes(e.endpoints) {
		if e.isOurs(c.Publisher.Node) || e.isOurs(c.Subscriber.Node) {
			e.problemf("%s%s", c.Reason, remedy(c))
		}
	}
	for _, p := range e.endpoints {
		if !p.Publishes || p.TypeHash == "" {
			continue
		}
		for _, s := range e.on(p.Topic, false) {
			if (e.isOurs(p.Node) || e.isOurs(s.Node)) && s.Type == p.Type && s.TypeHash != "" && s.TypeHash != p.TypeHash {
				e.problemf("type mismatch on %s: %s and %s have different definitions of %s. Build both from one version",
					p.Topic, p.Owner(), s.Owner(), p.Type)
			}
		}
	}
}

func remedy(c ros.Clash) string {
	p, s := c.Publisher, c.Subscriber
	switch {
	case p.Type == s.Type:
		return ""
	case isVelocity(p) && isVelocity(s):
		return ". Set the driver's cmd_vel_type to auto"
	case is[msgs.Odometry](p):
		return ". Set the driver's pose_source to odometry"
	case is[msgs.PoseStamped](p):
		return ". Set the driver's pose_source to pose"
	case is[msgs.PoseWithCovarianceStamped](p):
		return ". Set the driver's pose_source to pose_with_covariance"
	}
	return ""
}
