package nodes

import (
	"cmp"
	"errors"
	"path"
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

// nav2Server is the Nav2 that reads a topic of goals. Its actions are beside that topic.
type nav2Server struct {
	h                     *host
	link                  *nav2.Link
	navigator, controller string
	action                *ros.ActionClient[interfaces.NavigateResult] // nil if the transport has none
	publish               func(*msgs.PoseStamped)
	describe              func(geometry.Pose) msgs.PoseStamped
}

// openNav2 has the driver hand its legs to Nav2 and take Nav2's velocities.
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
	d.Goal = func(p geometry.Pose) { s.link.Go(h.now(), p) }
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
	case h.setup.Arena.Layout().Localised:
		p = d.InArena(p)
	case n.poses.odometryFrame != "":
		header = msgs.Header{FrameID: n.poses.odometryFrame}
	}
	return msgs.PoseStamped{Header: header, Pose: locate.Raise(p)}
}

func (s *nav2Server) connect(namespace string) (err error) {
	if s.navigator, err = s.h.Resolve(path.Join(namespace, "navigate_to_pose")); err != nil {
		return err
	}
	if s.controller, err = s.h.Resolve(path.Join(namespace, "follow_path")); err != nil {
		return err
	}
	if s.action, err = ros.ConnectAction[interfaces.NavigateResult](s.h.Node, s.navigator, interfaces.NavigateToPose); err != nil {
		if s.action = nil; errors.Is(err, ros.ErrNoServices) {
			s.h.Infof("Nav2's goals go by topic: only the transport rcl can cancel them")
		} else {
			s.h.Warnf("Nav2's goals go by topic, and cannot be cancelled: %v", err)
		}
	}
	return errors.Join(s.h.WatchGoals(s.navigator, s.link.OnNavigating), s.h.WatchGoals(s.controller, s.link.OnFollowing))
}

func (s *nav2Server) HasAction() (has, ready bool) {
	if s.action == nil {
		return false, false
	}
	ready = s.action.Ready()
	return ready || s.lists(s.navigator), ready
}

func (s *nav2Server) Lists() (navigator, controller bool) {
	return s.lists(s.navigator), s.lists(s.controller)
}

func (s *nav2Server) lists(action string) bool {
	return len(s.h.Publishers(ros.StatusTopic(action))) > 0
}

func (s *nav2Server) Publish(goal geometry.Pose) { s.publish(new(s.describe(goal))) }

func (s *nav2Server) Send(id interfaces.UUID, goal geometry.Pose) {
	m := s.describe(goal)
	at, turn := m.Pose.Position, m.Pose.Orientation
	s.check(s.action.Goals.Call(&interfaces.NavigateRequest{
		ID: id, Stamp: interfaces.Time(m.Header.Stamp), Frame: m.Header.FrameID,
		Position: [3]float64{at.X, at.Y, at.Z}, Orientation: [4]float64{turn.X, turn.Y, turn.Z, turn.W},
	}, func(answer interfaces.GoalResponse) {
		if s.link.OnAnswer(s.h.now(), id, answer.Accepted); answer.Accepted {
			s.check(s.action.Results.Call(&id, func(result interfaces.NavigateResult) { s.link.OnResult(id, result) }))
		}
	}))
}

func (s *nav2Server) Cancel(id interfaces.UUID) {
	s.check(s.action.Cancels.Call(&interfaces.GoalInfo{GoalID: id}, nil))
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
		s.action.Poll()
	}
}
