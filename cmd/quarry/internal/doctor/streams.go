package doctor

import (
	"maps"
	"math"
	"path"
	"slices"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
)

const (
	// staleAfter is how long a stream may be silent, or its stamps stand still.
	staleAfter = 1500 * time.Millisecond
	// nearStart is how many metres from its start a robot still counts as on it.
	nearStart = 0.3
)

func (e *exam) checkClock() {
	var followers []string
	topic := clockTopic
	for _, s := range e.endpoints {
		if !s.Publishes && e.isOurs(s.Node) && is[msgs.Clock](s) {
			followers, topic = append(followers, s.Node), s.Topic
		}
	}
	if len(followers) == 0 {
		return
	}
	publishers, s := e.on(topic, true), e.streams[topic]
	switch {
	case len(publishers) == 0:
		e.problemf("stale clock: use_sim_time is set on %s, but nothing publishes %s. Start the simulator and its bridge, or unset use_sim_time",
			list(followers), topic)
	case len(publishers) > 1:
		e.problemf("%s has %d publishers, so time jumps to and fro: %s", topic, len(publishers), list(owners(publishers)))
	case s != nil && (s.count == 0 || s.standing > staleAfter):
		e.problemf("stale clock: the time from %s on %s stands still. Is the simulator paused?", publishers[0].Owner(), topic)
	}
}

func (e *exam) checkPoses() {
	for _, topic := range slices.Sorted(maps.Keys(e.streams)) {
		s, publishers := e.streams[topic], e.on(topic, true)
		switch from := list(owners(publishers)); {
		case len(publishers) == 0 || is[msgs.Clock](publishers[0]):
		case s.count == 0 || s.silence > staleAfter:
			e.problemf("silent topic: %s is advertised by %s, but no pose comes on it", topic, from)
		case len(publishers) > 1:
			e.problemf("%s has %d publishers, so the pose jumps between them: %s", topic, len(publishers), from)
		case s.standing > staleAfter && s.stamp != msgs.Time{}:
			e.problemf("stale clock: poses come from %s on %s, but their stamps stand still", from, topic)
		}
	}
}

// checkUndrivenRobots looks at the plan's robots that have no driver yet, as a
// driver with no parameters would. Where there is one, it knows better.
func (e *exam) checkUndrivenRobots() {
	for _, robot := range e.plan.robots {
		if slices.ContainsFunc(e.endpoints, func(p ros.Endpoint) bool { return p.Publishes && isStatusOf(p, robot.Name) }) {
			continue
		}
		e.problemf("the robot %s has no driver: start quarry node driver with -p robot:=%s", robot.Name, robot.Name)
		topic := e.odometry[robot.Name]
		if len(e.on(topic, true)) == 0 {
			e.problemf("missing topic: nothing publishes %s, where a driver looks for poses by default%s", topic,
				e.suggestion(func(p ros.Endpoint) bool {
					return p.Publishes && is[msgs.Odometry](p) && e.streams[p.Topic] == nil
				}, "set pose_topic"))
		}
		s := e.streams[topic]
		if s == nil || s.count == 0 {
			continue
		}
		distance := math.Inf(1)
		for _, start := range robot.Starts {
			distance = min(distance, math.Hypot(s.position.X-start.X, s.position.Y-start.Y))
		}
		if distance > nearStart {
			e.problemf("the robot %s is %.2f m away from its start, at (%.2f, %.2f) by %s: if it stands there already, give its driver placed_at",
				robot.Name, distance, s.position.X, s.position.Y, topic)
		}
	}
}

func isStatusOf(e ros.Endpoint, robot string) bool {
	return is[msgs.DriverStatus](e) && path.Base(path.Dir(e.Topic)) == robot
}
