package interfaces

import "quarry/internal/ros/cdr"

// The types of Nav2's actions.
const (
	NavigateToPose       = "nav2_msgs/action/NavigateToPose"
	NavigateThroughPoses = "nav2_msgs/action/NavigateThroughPoses"
	FollowPath           = "nav2_msgs/action/FollowPath"
)

// A Pose is a geometry_msgs/PoseStamped.
type Pose struct {
	Header      Header
	Position    [3]float64
	Orientation [4]float64 // x, y, z, w
}

func (p *Pose) code(c *cdr.Codec) {
	p.Header.code(c)
	cdr.Array(c, p.Position[:], cdr.Number)
	cdr.Array(c, p.Orientation[:], cdr.Number)
}

// NavigateRequest sends a goal to one of Nav2's actions, for its default behaviour tree or plugins. It is only encoded.
type NavigateRequest struct {
	ID     UUID
	Action string // its type
	Distro string
	Poses  []Pose // one at least
}

func (r *NavigateRequest) code(c *cdr.Codec) {
	r.ID.code(c)
	if r.Action == FollowPath || r.Action == NavigateThroughPoses && posesHaveHeader(r.Distro) {
		r.Poses[0].Header.code(c)
	}
	if r.Action == NavigateToPose {
		r.Poses[len(r.Poses)-1].code(c)
	} else {
		(*List[Pose, *Pose])(&r.Poses).code(c)
	}
	// The names of trees and plugins follow. Lyrical's FollowPath has the most, and a reader of fewer leaves the rest.
	const mostNames = 4
	cdr.Array(c, make([]string, mostNames), cdr.String)
}

// posesHaveHeader reports whether NavigateThroughPoses takes a nav_msgs/Goals, as it does from Kilted on.
func posesHaveHeader(distro string) bool {
	return distro != "humble" && distro != "iron" && distro != "jazzy"
}

// GoalResponse answers a goal of any action.
type GoalResponse struct{ Accepted bool }

func (r *GoalResponse) code(c *cdr.Codec) { cdr.Number(c, &r.Accepted) }

// NavigateResult says how a goal of any of the three ended. FollowPath's empty result lies where the others have padding.
type NavigateResult struct {
	Status       int8
	ErrorCode    uint16 // this and the message are zero from Humble, which has neither
	ErrorMessage string
}

func (r *NavigateResult) code(c *cdr.Codec) {
	const leastCause = 7 // bytes of padding, the code and an empty message
	cdr.Number(c, &r.Status)
	if c.Holds(leastCause) {
		cdr.Number(c, &r.ErrorCode)
		cdr.String(c, &r.ErrorMessage)
	}
}
