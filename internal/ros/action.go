package ros

import (
	"errors"

	"quarry/internal/ros/interfaces"
)

// StatusTopic returns the topic on which an action's server lists its goals.
func StatusTopic(action string) string { return action + "/_action/status" }

// WatchGoals has Spin call receive with the goals of an action's server, whoever
// sent them. That is a plain topic, and so works on either transport.
func (n *Node) WatchGoals(action string, receive func([]interfaces.GoalStatus)) error {
	_, err := Subscribe(n, StatusTopic(action), Latched, func(m *interfaces.GoalStatusArray) { receive(m.StatusList) })
	return err
}

// ActionClient is the three services of an action. It is for the goroutine that spins.
type ActionClient[Result any] struct {
	Goals   *Client[interfaces.GoalResponse]
	Results *Client[Result]             // its request is a goal's UUID
	Cancels *Client[interfaces.Ignored] // its request is a GoalInfo
}

// ConnectAction makes a client for an action, of a type such as nav2_msgs/action/NavigateToPose.
func ConnectAction[Result any, P interfacePointer[Result]](n *Node, action, typeName string) (*ActionClient[Result], error) {
	goals, err := Connect[interfaces.GoalResponse](n, action+"/_action/send_goal", typeName+"_SendGoal")
	if err != nil {
		return nil, err
	}
	results, resultsErr := Connect[Result, P](n, action+"/_action/get_result", typeName+"_GetResult")
	cancels, cancelsErr := Connect[interfaces.Ignored](n, action+"/_action/cancel_goal", "action_msgs/srv/CancelGoal")
	return &ActionClient[Result]{goals, results, cancels}, errors.Join(resultsErr, cancelsErr)
}

// Ready reports whether a server would hear every call.
func (a *ActionClient[Result]) Ready() bool {
	return a.Goals.Ready() && a.Results.Ready() && a.Cancels.Ready()
}

// Poll delivers the responses that have come, for a node that no longer spins.
func (a *ActionClient[Result]) Poll() {
	for a.Goals.deliverNext() || a.Results.deliverNext() || a.Cancels.deliverNext() { //nolint:revive // the calls do the work
	}
}
