package transport

import (
	"slices"
	"strconv"
	"strings"

	"quarry/internal/input/badinput"
)

const greatestDomain = 232

// Environment is a list of NAME=value, in which the last of a name counts.
type Environment []string

// Get returns a variable's value, or "".
func (e Environment) Get(name string) string {
	for _, entry := range slices.Backward(e) {
		if value, found := strings.CutPrefix(entry, name+"="); found {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// Domain returns ROS_DOMAIN_ID.
func (e Environment) Domain() (int, error) {
	text := e.Get("ROS_DOMAIN_ID")
	if text == "" {
		return 0, nil
	}
	domain, err := strconv.Atoi(text)
	if err != nil || domain < 0 || domain > greatestDomain {
		return 0, badinput.Errorf("ROS_DOMAIN_ID: %q is no whole number from 0 to %d", text, greatestDomain)
	}
	return domain, nil
}

// SpeaksDDS reports whether a middleware, such as rmw_fastrtps_cpp, is a DDS.
func SpeaksDDS(rmw string) bool { return strings.Contains(rmw, "dds") || strings.Contains(rmw, "rtps") }
