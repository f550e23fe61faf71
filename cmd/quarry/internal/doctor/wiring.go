package doctor

import (
	"path"
	"slices"
	"strings"
)

// checkWiring looks for drivers that have each other's robots, as far as the names of their topics tell.
func (e *exam) checkWiring() {
	drivers := slices.DeleteFunc(slices.Clone(e.Nodes), func(node string) bool { return e.value(node, "robot") == "" })
	named := func(topic, robot string) bool { return slices.Contains(strings.Split(path.Dir(topic), "/"), robot) }
	for _, driver := range drivers {
		poses, commands := e.value(driver, "pose_topic"), e.value(driver, "cmd_vel_topic")
		for _, other := range drivers {
			if other == driver || path.Dir(other) != path.Dir(driver) {
				continue
			}
			for _, topic := range []string{poses, commands} {
				if robot := e.value(other, "robot"); named(topic, robot) && !named(topic, e.value(driver, "robot")) {
					e.problemf("%s uses %s, which is named after the robot %s: are the two robots' namespaces exchanged?", driver, topic, robot)
				}
			}
			if theirs := e.value(other, "cmd_vel_topic"); path.Dir(poses) != path.Dir(commands) && path.Dir(poses) == path.Dir(theirs) && path.Dir(poses) != "/" {
				e.problemf("%s commands %s but reads %s, of the robot that %s commands: check pose_topic and cmd_vel_topic", driver, commands, poses, other)
			}
		}
	}
	if slices.ContainsFunc(drivers, func(driver string) bool { return e.value(driver, "reckoned") == "true" }) {
		e.Advice = append(e.Advice, "odometry cannot show which robot stands on which mark: before the first start, send identify on command, and watch which robot turns")
	}
}
