package transport

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"time"
)

// QoS is the quality of service of one end of a topic.
type QoS struct {
	BestEffort     bool // lost messages are not sent again
	TransientLocal bool // late subscribers get the last Depth messages
	Depth          int  // how many of the newest messages are kept; 0 means 1
}

// Kept returns how many messages are kept.
func (q QoS) Kept() int { return max(1, q.Depth) }

// Never is the deadline or lease of an endpoint that has none.
const Never = time.Duration(math.MaxInt64)

// Timing holds the policies of time. Our own endpoints neither offer nor ask
// for any, but another's demand for one keeps it from hearing us.
type Timing struct {
	Deadline, Lease time.Duration
	Liveliness      int // stricter kinds are greater
}

// Endpoint is a publisher or a subscription, anywhere in the graph.
type Endpoint struct {
	Topic     string // absolute
	Type      string // such as geometry_msgs/msg/Twist
	TypeHash  string // "" from Humble
	Node      string // "" if not known, or not yet
	Publishes bool
	QoS       QoS // without the depth
	Timing    Timing
	// MatchesAnyQoS says that its middleware, as Zenoh does, joins endpoints whatever their QoS.
	MatchesAnyQoS bool

	ID    [16]byte
	Group string // the same for all endpoints of one node, and perhaps of its process
	Own   bool   // it is of the node that asks
}

// Owner returns the endpoint's node, in words if its name is not known.
func (e Endpoint) Owner() string { return cmp.Or(e.Node, "an unnamed node") }

// HelperName names a further participant that a node needs. ROS tools hide a name that starts so.
func HelperName(node string, number int) string { return fmt.Sprintf("_%s_helper%d", node, number) }

var helperName = regexp.MustCompile(`^(.*/)_(\w+)_helper\d+$`)

// Helped returns the full name of the node that a helper is of, or "" if this is no helper's.
func Helped(fullName string) string {
	if parts := helperName.FindStringSubmatch(fullName); parts != nil {
		return parts[1] + parts[2]
	}
	return ""
}
