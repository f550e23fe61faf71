package ros

import (
	"errors"
	"slices"

	"quarry/internal/ros/interfaces"
	"quarry/internal/ros/transport"
)

// keptGoals is how many goals that have ended can still be asked for their results.
const keptGoals = 32

// An Action says what a server does with goals of the type Request. Spin calls its functions.
type Action[Request any] struct {
	Name, Type string
	NoResult   interfaces.Body // for a client that asks about a goal that is not known
	// Start takes a goal that has been accepted. It must see to it that the goal ends, at once or later.
	Start func(*Goal, Request)
	// Cancel is told that a client wants a goal to end.
	Cancel func(*Goal)
}

// A Goal is one that a server has accepted. It is for the goroutine that spins.
type Goal struct {
	server  *actionServer
	state   interfaces.GoalStatus
	result  interfaces.Body            // nil until it ends
	waiting []func(interfaces.Message) // the clients that have asked for that
}

type actionServer struct {
	node     *Node
	goals    []*Goal // the oldest first
	status   *Publisher[interfaces.GoalStatusArray]
	feedback *Publisher[interfaces.Feedback]
}

// ServeAction offers an action. Like any service, it needs the transport rcl.
func ServeAction[Request any, P interfaces.BodyPointer[Request]](n *Node, a Action[Request]) error {
	if !n.HasServices() {
		return ErrNoServices
	}
	name, err := n.Resolve(a.Name)
	if err != nil {
		return err
	}
	s := &actionServer{node: n}
	if err := s.advertise(name, a.Type); err != nil {
		return err
	}
	return errors.Join(
		serve(n, name+"/_action/send_goal", a.Type+"_SendGoal", func(r interfaces.GoalRequest[Request, P], reply func(interfaces.Message)) {
			if goal := s.accept(r.ID, reply); goal != nil {
				a.Start(goal, r.Goal)
			}
		}),
		serve(n, name+"/_action/get_result", a.Type+"_GetResult", func(id interfaces.UUID, reply func(interfaces.Message)) {
			if goal := s.find(id); goal != nil {
				goal.waiting = append(goal.waiting, reply)
				goal.answer()
			} else {
				reply(&interfaces.ResultResponse{Result: a.NoResult})
			}
		}),
		serve(n, name+"/_action/cancel_goal", "action_msgs/srv/CancelGoal", func(which interfaces.GoalInfo, reply func(interfaces.Message)) {
			reply(s.cancel(which, a.Cancel))
		}),
	)
}

func (s *actionServer) advertise(name, typeName string) (err error) {
	if s.status, err = Advertise[interfaces.GoalStatusArray](s.node, StatusTopic(name), Latched); err != nil {
		return err
	}
	topic, err := s.node.Resolve(name + "/_action/feedback")
	if err != nil {
		return err
	}
	// It needs no hash: rcl takes that from the installed type.
	s.feedback, err = advertise[interfaces.Feedback](s.node, transport.Topic{Name: topic, Type: typeName + "_FeedbackMessage", QoS: Reliable})
	return err
}

func (s *actionServer) find(id interfaces.UUID) *Goal {
	if i := slices.IndexFunc(s.goals, func(g *Goal) bool { return g.state.GoalInfo.GoalID == id }); i >= 0 {
		return s.goals[i]
	}
	return nil
}

// accept returns nil for an id that has been used.
func (s *actionServer) accept(id interfaces.UUID, reply func(interfaces.Message)) *Goal {
	if s.find(id) != nil {
		reply(&interfaces.StampedGoalResponse{})
		return nil
	}
	if oldest := slices.IndexFunc(s.goals, (*Goal).Ended); oldest >= 0 && len(s.goals) > keptGoals {
		s.goals = slices.Delete(s.goals, oldest, oldest+1)
	}
	stamp := Stamp(s.node.Now())
	goal := &Goal{server: s, state: interfaces.GoalStatus{GoalInfo: interfaces.GoalInfo{GoalID: id, Stamp: stamp}}}
	s.goals = append(s.goals, goal)
	reply(&interfaces.StampedGoalResponse{Accepted: true, Stamp: stamp})
	goal.become(interfaces.GoalStatusStatusExecuting)
	return goal
}

// cancel follows action_msgs: it takes the goal with the id and those accepted by the stamp, or all if there is neither.
func (s *actionServer) cancel(which interfaces.GoalInfo, tell func(*Goal)) *interfaces.CancelResponse {
	response := new(interfaces.CancelResponse)
	for _, goal := range s.goals {
		info := goal.state.GoalInfo
		inTime := which.Stamp != interfaces.Time{} && !TimeOf(info.Stamp).After(TimeOf(which.Stamp))
		if !goal.Ended() && (which == interfaces.GoalInfo{} || which.GoalID == info.GoalID || inTime) {
			response.Goals = append(response.Goals, info)
			goal.become(interfaces.GoalStatusStatusCanceling)
			tell(goal)
		}
	}
	switch {
	case len(response.Goals) > 0:
	case which.GoalID == interfaces.UUID{}:
		response.Code = interfaces.CancelRejected
	case s.find(which.GoalID) == nil:
		response.Code = interfaces.CancelUnknownGoal
	default:
		response.Code = interfaces.CancelGoalEnded
	}
	return response
}

// Ended reports whether the goal has its result.
func (g *Goal) Ended() bool { return g.result != nil }

// Report sends feedback, unless the goal has ended.
func (g *Goal) Report(feedback interfaces.Body) {
	if !g.Ended() {
		_ = g.server.feedback.Publish(&interfaces.Feedback{ID: g.state.GoalInfo.GoalID, Feedback: feedback}) // the next will do as well
	}
}

// End gives the goal its result. One that has not succeeded counts as cancelled if a client asked for that, and else as aborted.
func (g *Goal) End(succeeded bool, result interfaces.Body) {
	if g.Ended() {
		return
	}
	g.result = result
	switch {
	case succeeded:
		g.become(interfaces.GoalStatusStatusSucceeded)
	case g.state.Status == interfaces.GoalStatusStatusCanceling:
		g.become(interfaces.GoalStatusStatusCanceled)
	default:
		g.become(interfaces.GoalStatusStatusAborted)
	}
	g.answer()
}

func (g *Goal) answer() {
	if !g.Ended() {
		return
	}
	for _, reply := range g.waiting {
		reply(&interfaces.ResultResponse{Status: g.state.Status, Result: g.result})
	}
	g.waiting = nil
}

func (g *Goal) become(status int8) {
	g.state.Status = status
	var all interfaces.GoalStatusArray
	for _, goal := range g.server.goals {
		all.StatusList = append(all.StatusList, goal.state)
	}
	if err := g.server.status.Publish(&all); err != nil {
		g.server.node.Debugf("%v", err)
	}
}
