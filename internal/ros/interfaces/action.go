package interfaces

import "quarry/internal/ros/cdr"

// A Body is the goal, the result or the feedback of an action, which this package wraps.
type Body interface{ Code(*cdr.Codec) }

// BodyPointer lets callers name a body's type alone.
type BodyPointer[T any] interface {
	*T
	Body
}

// GoalRequest asks an action's server to take a goal.
type GoalRequest[T any, P BodyPointer[T]] struct {
	ID   UUID
	Goal T
}

func (r *GoalRequest[T, P]) code(c *cdr.Codec) {
	r.ID.code(c)
	P(&r.Goal).Code(c)
}

// StampedGoalResponse is the whole of a [GoalResponse], as a server sends it.
type StampedGoalResponse struct {
	Accepted bool
	Stamp    Time
}

func (r *StampedGoalResponse) code(c *cdr.Codec) {
	cdr.Number(c, &r.Accepted)
	r.Stamp.code(c)
}

// ResultResponse says how a goal ended.
type ResultResponse struct {
	Status int8
	Result Body
}

func (r *ResultResponse) code(c *cdr.Codec) {
	cdr.Number(c, &r.Status)
	r.Result.Code(c)
}

// Feedback says how a goal is going.
type Feedback struct {
	ID       UUID
	Feedback Body
}

func (f *Feedback) code(c *cdr.Codec) {
	f.ID.code(c)
	f.Feedback.Code(c)
}

// The codes of a [CancelResponse].
const (
	CancelAccepted int8 = iota
	CancelRejected
	CancelUnknownGoal
	CancelGoalEnded
)

// CancelResponse is that of action_msgs/srv/CancelGoal.
type CancelResponse struct {
	Code  int8
	Goals List[GoalInfo, *GoalInfo] // those that are being cancelled
}

func (r *CancelResponse) code(c *cdr.Codec) {
	cdr.Number(c, &r.Code)
	r.Goals.code(c)
}
