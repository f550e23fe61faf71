package rcl

import (
	"path/filepath"
	"strings"

	"quarry/internal/ros/transport"
)

const (
	middlewareIndex   = "share/ament_index/resource_index/rmw_typesupport"
	cycloneMiddleware = "rmw_cyclonedds_cpp"
)

// cycloneMiddlewareOf returns the middleware on Cyclone DDS that rcl may load, or "".
// With RMW_IMPLEMENTATION unset, any that is installed may be the install's default.
func cycloneMiddlewareOf(env transport.Environment) string {
	named := env.Get("RMW_IMPLEMENTATION")
	switch {
	case strings.Contains(named, "cyclonedds"):
		return named
	case named == "" && isInstalled(env, cycloneMiddleware):
		return cycloneMiddleware
	}
	return ""
}

func isInstalled(env transport.Environment, rmw string) bool {
	return rmw != "rmw_implementation" && findFile(env, filepath.Join(middlewareIndex, rmw)) != ""
}

// settingsFor returns the variables to set before the middleware reads them.
func settingsFor(env transport.Environment) map[string]string {
	settings := map[string]string{}
	// A plain client of a discovery server learns only of the topics that it is
	// on already, and a driver must see a base's type before it joins cmd_vel.
	if env.Get("ROS_DISCOVERY_SERVER") != "" {
		settings["ROS_SUPER_CLIENT"] = "TRUE"
	}
	domain, err := env.Domain()
	fewSlots := strings.EqualFold(env.Get("ROS_DISTRO"), "humble") && env.Get("ROS_LOCALHOST_ONLY") == "1"
	if err == nil && fewSlots && cycloneMiddlewareOf(env) != "" {
		slots := "<Discovery>" + transport.CycloneSlots(domain, transport.HumbleSlots) + "</Discovery>,"
		settings["CYCLONEDDS_URI"] = slots + strings.TrimPrefix(env.Get("CYCLONEDDS_URI"), slots) // a guard has its driver's
	}
	return settings
}
