package nodes

import (
	"cmp"
	"errors"
	"os"
	"path"
	"strings"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/internal/ros/interfaces"
	"quarry/msgs"
	"quarry/nodes/internal/driver"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/nav2"
	"quarry/nodes/internal/wire"
)

// nav2Actions are by nav2.Action.
var nav2Actions = [...]struct{ name, kind string }{
	nav2.FollowPath:   {"follow_path", interfaces.FollowPath},
	nav2.ThroughPoses: {"navigate_through_poses", interfaces.NavigateThroughPoses},
	nav2.ToPose:       {"navigate_to_pose", interfaces.NavigateToPose},
}

// nav2Server is the Nav2 that reads a topic of goals. Its actions are beside that topic.
type nav2Server struct {
	h        *host
	link     *nav2.Link
	names    [len(nav2Actions)]string
	clients  [len(nav2Actions)]*ros.ActionClient[interfaces.NavigateResult] // nil where the transport has none
	publish  func(*msgs.PoseStamped)
	describe func(geometry.Pose) msgs.PoseStamped
}

// openNav2 has the driver hand its ways to Nav2 and take Nav2's velocities.
func (n *driverNode) openNav2(h *host, d *driver.Driver) error {
	topic := cmp.Or(n.nav2GoalTopic, n.robot+"/goal_pose")
	resolved, err := h.Resolve(topic)
	if err != nil {
		return err
	}
	s := &nav2Server{
		h: h, publish: advertise[msgs.PoseStamped](h, topic, ros.Reliable),
		describe: func(p geometry.Pose) msgs.PoseStamped { return n.describeGoal(h, d, p) },
	}
	s.link = nav2.New(s, func(why string) { d.OnNav2Failure(h.now(), why) })
	d.Goal = func(poses ...geometry.Pose) { s.link.Go(h.now(), poses...) }
	d.Cancel = func(here geometry.Pose) { s.link.Stop(h.now(), here) }
	if err := s.connect(path.Dir(resolved)); err != nil {
		return err
	}
	// What is held back does not reach the driver even as zero, or it would not notice that Nav2 has lost a goal.
	steered := false
	followVelocity(h, cmp.Or(n.inputTopic, n.robot+"/cmd_vel_in"), func(now time.Duration, v geometry.Velocity) {
		if s.link.Steers() {
			steered = true
			d.OnInput(now, v)
		} else if steered {
			steered = false
			d.OnInput(now, geometry.Velocity{})
		}
	})
	h.Every(wire.Tick, func() { s.link.Tick(h.now()) })
	h.Every(100*time.Millisecond, func() { d.SetWholeWays(s.link.TakesWays()) })
	h.atExit(func() {
		s.link.Stop(h.now(), d.Pose())
		s.awaitCancellation()
	})
	return nil
}

// describeGoal takes a pose in the poses' frame. Odometry's is not Nav2's: a route game
// lies on Nav2's map, and for any other only Nav2 knows where odometry lies. A stamp of
// zero has it take its latest transform.
func (n *driverNode) describeGoal(h *host, d *driver.Driver, p geometry.Pose) msgs.PoseStamped {
	header := msgs.Header{Stamp: ros.Stamp(h.robotTime(d.Stamp())), FrameID: n.poses.frame}
	switch {
	case !d.Reckons():
	case h.setup.Localised:
		p = d.InArena(p)
	case n.poses.odometryFrame != "":
		header = msgs.Header{FrameID: n.poses.odometryFrame}
	}
	return msgs.PoseStamped{Header: header, Pose: locate.Raise(p)}
}

func (s *nav2Server) connect(namespace string) (err error) {
	for i, action := range nav2Actions {
		if s.names[i], err = s.h.Resolve(path.Join(namespace, action.name)); err != nil {
			return err
		}
		switch client, err := ros.ConnectAction[interfaces.NavigateResult](s.h.Node, s.names[i], action.kind); {
		case err == nil:
			s.clients[i] = client
		case nav2.Action(i) != nav2.ToPose:
			s.h.Debugf("%v", err)
		case errors.Is(err, ros.ErrNoServices):
			s.h.Infof("Nav2's goals go by topic, a leg at a time: only the transport rcl can send whole ways, and cancel them")
		default:
			s.h.Warnf("Nav2's goals go by topic, and cannot be cancelled: %v", err)
		}
	}
	return errors.Join(s.h.WatchGoals(s.names[nav2.ToPose], s.link.OnNavigating), s.h.WatchGoals(s.names[nav2.FollowPath], s.link.OnFollowing))
}

func (s *nav2Server) HasAction(action nav2.Action) (has, ready bool) {
	if s.clients[action] == nil {
		return false, false
	}
	ready = s.clients[action].Ready()
	return ready || s.lists(action), ready
}

func (s *nav2Server) Lists() (navigator, controller bool) {
	return s.lists(nav2.ToPose), s.lists(nav2.FollowPath)
}

func (s *nav2Server) lists(action nav2.Action) bool {
	return len(s.h.Publishers(ros.StatusTopic(s.names[action]))) > 0
}

func (s *nav2Server) Publish(goal geometry.Pose) { s.publish(new(s.describe(goal))) }

func (s *nav2Server) Send(action nav2.Action, id interfaces.UUID, poses []geometry.Pose) {
	request := &interfaces.NavigateRequest{ID: id, Action: nav2Actions[action].kind, Distro: strings.ToLower(os.Getenv("ROS_DISTRO"))}
	for _, pose := range poses {
		m := s.describe(pose)
		if action != nav2.ToPose { // a way outlasts Nav2's memory of transforms, so it asks for the latest
			m.Header.Stamp = msgs.Time{}
		}
		at, turn := m.Pose.Position, m.Pose.Orientation
		request.Poses = append(request.Poses, interfaces.Pose{
			Header:   interfaces.Header{Stamp: interfaces.Time(m.Header.Stamp), FrameID: m.Header.FrameID},
			Position: [3]float64{at.X, at.Y, at.Z}, Orientation: [4]float64{turn.X, turn.Y, turn.Z, turn.W},
		})
	}
	client := s.clients[action]
	s.check(client.Goals.Call(request, func(answer interfaces.GoalResponse) {
		s.link.OnAnswer(s.h.now(), action, id, answer.Accepted)
		if answer.Accepted {
			s.check(client.Results.Call(&id, func(result interfaces.NavigateResult) { s.link.OnResult(id, result) }))
		}
	}))
}

func (s *nav2Server) Cancel(action nav2.Action, id interfaces.UUID) {
	s.check(s.clients[action].Cancels.Call(&interfaces.GoalInfo{GoalID: id}, nil))
}

// check only logs: the link repeats what is not answered.
func (s *nav2Server) check(err error) {
	if err != nil {
		s.h.Debugf("%v", err)
	}
}

func (s *nav2Server) awaitCancellation() {
	const patience, pause = 400 * time.Millisecond, 10 * time.Millisecond
	for began := s.h.now(); !s.link.Idle() && s.h.now()-began < patience; time.Sleep(pause) {
		for _, client := range s.clients {
			if client != nil {
				client.Poll()
			}
		}
	}
}
