// Package interfaces holds the types that package ros itself sends and receives: those of
// parameters, actions, the log, the clock and diagnostics. The messages are generated from their
// fields; the requests and responses, which only wrap those, are written out.
package interfaces

import "quarry/internal/ros/cdr"

//go:generate go run quarry/msgs/internal/msggen * ../../../msgs/standard/builtin_interfaces ../../../msgs/standard/diagnostic_msgs ../../../msgs/standard/rcl_interfaces ../../../msgs/standard/rosgraph_msgs ../../../msgs/standard/std_msgs

// Message is a pointer to one of this package's types.
type Message interface{ code(*cdr.Codec) }

func init() { cdr.Register(Message.code) }

// List is a request or response whose one field is a sequence of messages.
type List[T any, P interface {
	*T
	Message
}] []T

func (l *List[T, P]) code(c *cdr.Codec) {
	cdr.Sequence(c, (*[]T)(l), 0, 1, func(c *cdr.Codec, item *T) { P(item).code(c) })
}

// Parameters is a request or response that holds only parameters.
type Parameters = List[Parameter, *Parameter]

// ParameterValues holds only their values.
type ParameterValues = List[ParameterValue, *ParameterValue]

// ParameterDescriptors holds only their descriptions.
type ParameterDescriptors = List[ParameterDescriptor, *ParameterDescriptor]

// SetParametersResults holds what came of setting each.
type SetParametersResults = List[SetParametersResult, *SetParametersResult]

// Names asks about parameters.
type Names []string

func (n *Names) code(c *cdr.Codec) { cdr.Sequence(c, (*[]string)(n), 0, 4, cdr.String) }

// ParameterTypes is the response of rcl_interfaces/srv/GetParameterTypes.
type ParameterTypes []uint8

func (t *ParameterTypes) code(c *cdr.Codec) { cdr.Sequence(c, (*[]uint8)(t), 0, 1, cdr.Number) }

// ListParametersRequest is that of rcl_interfaces/srv/ListParameters. A depth of 0 has no limit.
type ListParametersRequest struct {
	Prefixes Names
	Depth    uint64
}

func (r *ListParametersRequest) code(c *cdr.Codec) {
	r.Prefixes.code(c)
	cdr.Number(c, &r.Depth)
}

// Ignored is a request or response whose fields do not matter.
type Ignored struct{}

func (*Ignored) code(*cdr.Codec) {}

// TriggerResponse is that of std_srvs/srv/Trigger.
type TriggerResponse struct {
	Success bool
	Message string
}

func (r *TriggerResponse) code(c *cdr.Codec) {
	cdr.Number(c, &r.Success)
	cdr.String(c, &r.Message)
}
