package doctor

import (
	"context"
	"errors"
	"maps"
	"path"
	"slices"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
)

const clockTopic = "/clock"

// sighting is all that was seen of the graph.
type sighting struct {
	discovery, namespace string
	plan                 expectation
	odometry             map[string]string // by robot of the plan, its default topic
	nodes                []string          // sorted
	endpoints            []ros.Endpoint
	mixedDistros         bool
	statuses             map[string]msgs.DiagnosticStatus // of quarry's nodes
	streams              map[string]*stream               // by topic: the clock and poses
	watchOnly            map[string]bool                  // the drivers that send no commands
}

// stream sums up the stamped messages on a topic.
type stream struct {
	count    int
	stamp    msgs.Time
	arrived  time.Time     // of the last message
	advanced time.Time     // when the stamp last changed
	silence  time.Duration // these two as at the end of the watch
	standing time.Duration
	position msgs.Point
}

func (s *stream) add(stamp msgs.Time, position msgs.Point) {
	if s.arrived = time.Now(); s.count == 0 || stamp != s.stamp {
		s.advanced = s.arrived
	}
	s.count, s.stamp, s.position = s.count+1, stamp, position
}

func (s *sighting) value(node, key string) string {
	for _, pair := range s.statuses[node].Values {
		if pair.Key == key {
			return pair.Value
		}
	}
	return ""
}

// watcher fills a sighting. It never subscribes to a velocity, which would
// make a driver believe that its base listens.
type watcher struct {
	sighting
	node     *ros.Node
	followed map[string]bool
	changed  time.Time // when the graph last did
}

// watch looks for the given time, and on while the graph is still being discovered.
func watch(ctx context.Context, node *ros.Node, plan expectation, wait time.Duration) (*sighting, error) {
	const settling = 2 * time.Second // each node sends its status once a second
	w := &watcher{node: node, followed: map[string]bool{}, sighting: sighting{
		discovery: node.Discovery(), namespace: path.Dir(node.Name()), plan: plan, odometry: map[string]string{},
		statuses: map[string]msgs.DiagnosticStatus{}, streams: map[string]*stream{}, watchOnly: map[string]bool{},
	}}
	for _, robot := range plan.robots {
		w.odometry[robot.Name], _ = node.Resolve(robot.Name + "/odom") // a game's names are valid
	}
	if _, err := ros.Subscribe(node, "/diagnostics", ros.QoS{Depth: 200}, w.noteStatuses); err != nil {
		return nil, err
	}
	began := time.Now()
	node.Every(100*time.Millisecond, func() {
		if err := w.look(); err != nil {
			node.Stop(err)
		}
		if elapsed := time.Since(began); elapsed >= wait && (time.Since(w.changed) > settling || elapsed > wait+3*settling) {
			node.Stop(nil)
		}
	})
	if err := node.Spin(ctx); err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		return nil, errors.New("interrupted before the graph was known")
	}
	for _, s := range w.streams {
		s.silence, s.standing = time.Since(s.arrived), time.Since(s.advanced)
	}
	maps.DeleteFunc(w.statuses, func(name string, _ msgs.DiagnosticStatus) bool { return !slices.Contains(w.nodes, name) })
	return &w.sighting, nil
}

func (w *watcher) noteStatuses(m *msgs.DiagnosticArray) {
	for _, status := range m.Status {
		if status.HardwareID == ros.HardwareID {
			w.statuses[status.Name] = status
		}
	}
}

func (w *watcher) look() error {
	endpoints := w.node.Endpoints()
	if !slices.Equal(endpoints, w.endpoints) {
		w.changed = time.Now()
	}
	w.endpoints, w.nodes, w.mixedDistros = endpoints, w.node.Nodes(), w.node.MixedDistros()
	for _, e := range endpoints {
		if e.Publishes && !w.followed[e.Topic] {
			if err := w.follow(e); err != nil {
				return err
			}
		}
	}
	return nil
}

// follow subscribes to a publisher's topic, if it tells something of the game.
func (w *watcher) follow(e ros.Endpoint) (err error) {
	s := new(stream)
	switch {
	case is[msgs.DriverStatus](e):
		w.followed[e.Topic] = true
		_, err = ros.Subscribe(w.node, e.Topic, ros.Sensor, func(m *msgs.DriverStatus) {
			for _, driver := range w.node.Publishers(e.Topic) {
				w.watchOnly[driver.Node] = m.Control == msgs.DriverStatusWatch
			}
		})
		return err
	case !w.isRead(e.Topic):
		return nil
	case is[msgs.Clock](e):
		_, err = ros.Subscribe(w.node, e.Topic, ros.Sensor, func(m *msgs.Clock) { s.add(m.Clock, msgs.Point{}) })
	case is[msgs.Odometry](e):
		_, err = ros.Subscribe(w.node, e.Topic, ros.Sensor, func(m *msgs.Odometry) { s.add(m.Header.Stamp, m.Pose.Pose.Position) })
	case is[msgs.PoseStamped](e):
		_, err = ros.Subscribe(w.node, e.Topic, ros.Sensor, func(m *msgs.PoseStamped) { s.add(m.Header.Stamp, m.Pose.Position) })
	default:
		return nil
	}
	w.followed[e.Topic], w.streams[e.Topic], w.changed = true, s, time.Now()
	return err
}

// isRead reports whether a quarry node reads the topic, or would by default.
func (w *watcher) isRead(topic string) bool {
	return slices.Contains(slices.Collect(maps.Values(w.odometry)), topic) ||
		slices.ContainsFunc(w.endpoints, func(e ros.Endpoint) bool {
			_, ours := w.statuses[e.Node]
			return ours && !e.Publishes && e.Topic == topic
		})
}

func is[T any, P ros.MessagePointer[T]](e ros.Endpoint) bool { return e.Type == P(nil).TypeName() }
