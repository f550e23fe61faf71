package ros

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"quarry/internal/input/suggest"
	"quarry/internal/ros/interfaces"
)

// adjustment lets a parameter change while its node runs.
type adjustment struct {
	least, most float64
	apply       func(float64)
}

// Adjustable lets the parameter services set a declared number within a range.
// Spin then calls apply with each new value. All other parameters are read-only.
func (n *Node) Adjustable(name string, least, most float64, apply func(float64)) {
	n.Post(func() { n.params.adjustments[name] = adjustment{least, most, apply} })
}

// paramServer answers ROS's six parameter services.
type paramServer struct {
	node        *Node
	params      []Param // sorted
	adjustments map[string]adjustment
	events      *Publisher[interfaces.ParameterEvent]
}

func (n *Node) openParamServices(p *Params) (err error) {
	s := &n.params
	s.node, s.params, s.adjustments = n, slices.Concat(p.declared, p.common()), map[string]adjustment{}
	if !n.HasServices() {
		return nil
	}
	slices.SortFunc(s.params, func(a, b Param) int { return cmp.Compare(a.Name, b.Name) })
	if s.events, err = Advertise[interfaces.ParameterEvent](n, "/parameter_events", Reliable); err != nil {
		return err
	}
	return errors.Join(
		serveParams(n, "list_parameters", "ListParameters", s.list),
		serveParams(n, "get_parameters", "GetParameters", func(names interfaces.Names) interfaces.Message {
			return new(interfaces.ParameterValues(each(names, s.value)))
		}),
		serveParams(n, "get_parameter_types", "GetParameterTypes", func(names interfaces.Names) interfaces.Message {
			return new(interfaces.ParameterTypes(each(names, func(name string) uint8 { return s.value(name).Type })))
		}),
		serveParams(n, "describe_parameters", "DescribeParameters", func(names interfaces.Names) interfaces.Message {
			return new(interfaces.ParameterDescriptors(each(names, s.describe)))
		}),
		serveParams(n, "set_parameters", "SetParameters", func(all interfaces.Parameters) interfaces.Message {
			return new(interfaces.SetParametersResults(each(all, func(p interfaces.Parameter) interfaces.SetParametersResult { return s.set(p) })))
		}),
		serveParams(n, "set_parameters_atomically", "SetParametersAtomically", func(all interfaces.Parameters) interfaces.Message {
			return new(s.set(all...))
		}),
	)
}

func serveParams[T any, P interfacePointer[T]](n *Node, name, typeName string, answer func(T) interfaces.Message) error {
	return serve[T, P](n, "~/"+name, "rcl_interfaces/srv/"+typeName, func(request T, reply func(interfaces.Message)) { reply(answer(request)) })
}

func each[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func (s *paramServer) find(name string) Param {
	if at := slices.IndexFunc(s.params, func(p Param) bool { return p.Name == name }); at >= 0 {
		return s.params[at]
	}
	return Param{}
}

func (s *paramServer) list(request interfaces.ListParametersRequest) interfaces.Message {
	shallow := func(rest string) bool { return request.Depth == 0 || uint64(strings.Count(rest, ".")) < request.Depth }
	var result interfaces.ListParametersResult
	for _, p := range s.params {
		if len(request.Prefixes) == 0 && shallow(p.Name) || slices.ContainsFunc(request.Prefixes, func(prefix string) bool {
			rest, under := strings.CutPrefix(p.Name, prefix+".")
			return p.Name == prefix || under && shallow(rest)
		}) {
			result.Names = append(result.Names, p.Name)
			if dot := strings.LastIndex(p.Name, "."); dot >= 0 && !slices.Contains(result.Prefixes, p.Name[:dot]) {
				result.Prefixes = append(result.Prefixes, p.Name[:dot])
			}
		}
	}
	return &result
}

// value is of the type "not set" for an unknown name.
func (s *paramServer) value(name string) (v interfaces.ParameterValue) {
	switch target := s.find(name).target.(type) {
	case *bool:
		v.Type, v.BoolValue = interfaces.ParameterTypeParameterBool, *target
	case *int:
		v.Type, v.IntegerValue = interfaces.ParameterTypeParameterInteger, int64(*target)
	case *float64:
		v.Type, v.DoubleValue = interfaces.ParameterTypeParameterDouble, *target
	case *string:
		v.Type, v.StringValue = interfaces.ParameterTypeParameterString, printable(*target)
	case *[]float64:
		v.Type, v.DoubleArrayValue = interfaces.ParameterTypeParameterDoubleArray, *target
	case *[]string:
		v.Type, v.StringArrayValue = interfaces.ParameterTypeParameterStringArray, each(*target, printable)
	}
	return v
}

const readOnly = "read-only: start the node again to change it"

func (s *paramServer) describe(name string) interfaces.ParameterDescriptor {
	d := interfaces.ParameterDescriptor{Name: name, Type: s.value(name).Type, Description: s.find(name).Description}
	if a, adjustable := s.adjustments[name]; adjustable {
		d.FloatingPointRange = []interfaces.FloatingPointRange{{FromValue: a.least, ToValue: a.most}}
	} else if d.Type != interfaces.ParameterTypeParameterNotSet {
		d.ReadOnly, d.AdditionalConstraints = true, "It is "+readOnly+"."
	}
	return d
}

// set sets all of the parameters, or none.
func (s *paramServer) set(all ...interfaces.Parameter) interfaces.SetParametersResult {
	for i := range all {
		if err := s.check(&all[i]); err != nil {
			return interfaces.SetParametersResult{Reason: printable(err.Error())}
		}
	}
	for _, p := range all {
		*s.find(p.Name).target.(*float64) = p.Value.DoubleValue
		s.adjustments[p.Name].apply(p.Value.DoubleValue)
		s.node.Infof("%s is now %g", p.Name, p.Value.DoubleValue)
	}
	event := interfaces.ParameterEvent{Stamp: Stamp(s.node.Now()), Node: s.node.Name(), ChangedParameters: all}
	_ = s.events.Publish(&event) // only a courtesy to tools
	return interfaces.SetParametersResult{Successful: true}
}

// check takes a whole number for a double, since "ros2 param set /node max_speed 1" sends one.
func (s *paramServer) check(p *interfaces.Parameter) error {
	if p.Value.Type == interfaces.ParameterTypeParameterInteger {
		p.Value = interfaces.ParameterValue{Type: interfaces.ParameterTypeParameterDouble, DoubleValue: float64(p.Value.IntegerValue)}
	}
	a, adjustable := s.adjustments[p.Name]
	switch x := p.Value.DoubleValue; {
	case s.find(p.Name).target == nil:
		return fmt.Errorf("%s has no parameter %q; %s", s.node.Name(), p.Name, suggest.Hint(p.Name, each(s.params, func(p Param) string { return p.Name })))
	case !adjustable:
		return fmt.Errorf("%s is %s", p.Name, readOnly)
	case p.Value.Type != interfaces.ParameterTypeParameterDouble:
		return fmt.Errorf("%s takes a number", p.Name)
	case x >= a.least && x <= a.most:
		return nil
	}
	return fmt.Errorf("%s must be from %g to the %g that the node was started with", p.Name, a.least, a.most)
}
