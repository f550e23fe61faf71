package live

import (
	"cmp"
	"math"
	"slices"
	"time"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/cmd/quarry/internal/gazebo/gz"
	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/search"
)

// A Search is what the bridge does for one besides: it keeps the clock, steers the walker, and measures the true distances.
type Search struct {
	Intruder search.Intruder // which has begun at the options' Walker; nil if nobody is in

	MinSeparation float64 // between two robots' centres; infinite for one robot
	MinClearance  float64 // from a rim to a wall

	site      *layout.Layout
	robots    []geometry.Vec
	topSpeed  float64
	searching bool
	steered   time.Duration
}

func (b *bridge) addSearch(config *gz.Config, s *Search, searched *game.Search) {
	s.site, s.topSpeed, s.MinSeparation, s.MinClearance = searched.Layout(), searched.Intruder.Speed, math.Inf(1), math.Inf(1)
	for _, robot := range searched.Robots {
		s.robots = append(s.robots, robot.Start)
	}
	clock := advertise[msgs.Clock](b, "/clock")
	b.onPose = func(robot int, m *msgs.Odometry) {
		if robot == 0 {
			clock(&msgs.Clock{Clock: m.Header.Stamp})
		}
		s.measure(robot, positionOf(m))
	}
	if s.Intruder == nil {
		return
	}
	_, err := ros.Subscribe(b.node, "orders", ros.Sensor, func(m *msgs.Orders) { s.searching = m.Running && m.Begun })
	b.err = cmp.Or(b.err, err)
	publish := advertise[msgs.PoseStamped](b, "intruder/pose")
	config.Publications[gazebo.WalkerModel+"/cmd_vel"] = b.messages + ".Twist"
	config.Subscriptions[gazebo.WalkerModel+"/odometry"] = func(data []byte) {
		m := gz.Odometry(data)
		b.node.Post(func() {
			publish(&msgs.PoseStamped{Header: msgs.Header{Stamp: m.Header.Stamp, FrameID: "map"}, Pose: m.Pose.Pose})
			if velocity, due := s.steer(sinceStart(m), positionOf(m)); due {
				b.check(b.client.Publish(gazebo.WalkerModel+"/cmd_vel", gz.Glide(velocity.X, velocity.Y)))
			}
		})
	}
}

func positionOf(m *msgs.Odometry) geometry.Vec {
	return geometry.Vec{X: m.Pose.Pose.Position.X, Y: m.Pose.Pose.Position.Y}
}

func sinceStart(m *msgs.Odometry) time.Duration {
	return ros.TimeOf(m.Header.Stamp).Sub(time.Unix(0, 0))
}

func (s *Search) measure(robot int, at geometry.Vec) {
	s.robots[robot] = at
	radius := gazebo.RadiusOf(s.site.Robots[robot])
	clearance, _ := s.site.Floor.Nearest(at, s.MinClearance+2*radius)
	s.MinClearance = min(s.MinClearance, clearance-radius)
	for _, other := range s.robots[:robot] {
		s.MinSeparation = min(s.MinSeparation, at.Distance(other))
	}
}

// steer aims at where the intruder wants to be, so that no error adds up.
func (s *Search) steer(now time.Duration, at geometry.Vec) (velocity geometry.Vec, due bool) {
	const period = 5 * gazebo.PosePeriod
	if now-s.steered < period {
		return velocity, false
	}
	if s.steered = now; s.searching {
		velocity = s.Intruder.Move(slices.Clone(s.robots), period.Seconds()).Sub(at).Scale(1 / period.Seconds())
	}
	return velocity.Limit(s.topSpeed), true
}
