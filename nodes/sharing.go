package nodes

import (
	"fmt"
	"slices"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
)

// graphPeriod is how often a driver looks at who else uses its topics.
const graphPeriod = 100 * time.Millisecond

// watchSharing returns a function that names a topic that two robots share. Stock robots
// all use /odom and /cmd_vel, and two that are started so obey each other's drivers.
func (n *driverNode) watchSharing(h *host, cmdVel string) func() string {
	var others []string
	for i, robot := range h.setup.Names() {
		if i != n.cfg.Robot {
			others = append(others, statusTopic(robot))
		}
	}
	find := func() string {
		var drivers []string
		for _, topic := range others {
			for _, e := range h.Publishers(topic) {
				drivers = append(drivers, e.Node)
			}
		}
		driverAmong := func(endpoints []ros.Endpoint) int {
			return slices.IndexFunc(endpoints, func(e ros.Endpoint) bool { return e.Node != "" && slices.Contains(drivers, e.Node) })
		}
		const remedy = "give each robot a namespace of its own, and set "
		for _, topic := range n.poses.own {
			if readers := h.Subscribers(topic); driverAmong(readers) >= 0 {
				return fmt.Sprintf("%s reads %s too: %spose_topic", readers[driverAmong(readers)].Node, topic, remedy)
			}
			if writers := h.Publishers(topic); len(writers) > 1 {
				return fmt.Sprintf("%s has two publishers, %s and %s: stop one, or %spose_topic. One that was killed is forgotten after 10 to 20 s",
					topic, writers[0].Owner(), writers[1].Owner(), remedy)
			}
		}
		if writers := h.Publishers(cmdVel); driverAmong(writers) >= 0 && n.cfg.Control != msgs.DriverStatusWatch {
			return fmt.Sprintf("%s writes %s too: %scmd_vel_topic", writers[driverAmong(writers)].Node, cmdVel, remedy)
		}
		return ""
	}
	var found string
	h.Every(graphPeriod, func() { found = find() })
	return func() string { return found }
}
