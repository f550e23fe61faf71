package cyclone

import (
	"path"
	"strings"
)

// On the wire, the topic /a/b is rt/a/b, and the type p/msg/T is p::msg::dds_::T_.
const topicPrefix = "rt"

func wireType(name string) string {
	folder, base := path.Split(name)
	return strings.ReplaceAll(folder, "/", "::") + "dds_::" + base + "_"
}

func rosType(wire string) string {
	scope, base, found := strings.Cut(wire, "::dds_::")
	if !found {
		return wire
	}
	return strings.ReplaceAll(scope, "::", "/") + "/" + strings.TrimSuffix(base, "_")
}

// userValue finds a key in USER_DATA of the form "key=value;key=value;".
func userValue(userData, key string) string {
	for pair := range strings.SplitSeq(userData, ";") {
		if value, found := strings.CutPrefix(pair, key+"="); found {
			return value
		}
	}
	return ""
}

func hashUserData(hash string) string { return "typehash=" + hash + ";" }
