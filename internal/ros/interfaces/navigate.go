package interfaces

import "quarry/internal/ros/cdr"

// NavigateToPose is the type of Nav2's action.
const NavigateToPose = "nav2_msgs/action/NavigateToPose"

// NavigateRequest sends a goal, for the default behaviour tree.
type NavigateRequest struct {
	ID          UUID
	Stamp       Time
	Frame       string
	Position    [3]float64
	Orientation [4]float64 // x, y, z, w
}

func (r *NavigateRequest) code(c *cdr.Codec) {
	r.ID.code(c)
	r.Stamp.code(c)
	cdr.String(c, &r.Frame)
	cdr.Array(c, r.Position[:], cdr.Number)
	cdr.Array(c, r.Orientation[:], cdr.Number)
	cdr.String(c, new(string))
}

// GoalResponse answers a goal of any action.
type GoalResponse struct{ Accepted bool }

func (r *GoalResponse) code(c *cdr.Codec) { cdr.Number(c, &r.Accepted) }

// NavigateResult says how a goal ended.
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
