package ros

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"quarry/internal/input/badinput"
	"quarry/internal/input/suggest"
	"quarry/internal/input/textfile"
)

// Param describes a declared parameter. Type is in ROS's words, and Default in YAML.
type Param struct {
	Name, Type, Default, Description string

	target any
	assign func(value) error
}

// Params are a node's parameters, which are loaded at its start. The zero
// value has only those that every node takes.
type Params struct {
	// Onlooker is for a tool that is handed the nodes' parameter files: in those,
	// whatever it has not declared passes without a word.
	Onlooker bool

	declared []Param
	given    map[string]bool
	others   []string // the names of the parameters that nodes of other kinds take
	warnings []string
	loaded   bool

	useSimTime bool
	distro     string
	transport  string
}

// ParamValue is a type that a parameter can have.
type ParamValue interface {
	bool | int | float64 | string | []float64 | []string
}

// Declare makes target a parameter. Its present value is the default.
func Declare[T ParamValue](p *Params, target *T, name, description string) {
	p.declared = append(p.declared, newParam(target, name, description))
}

func newParam[T ParamValue](target *T, name, description string) Param {
	p := Param{Name: name, Description: description, target: target}
	switch t := any(target).(type) {
	case *bool:
		p.Type, p.Default, p.assign = "bool", strconv.FormatBool(*t), scalarInto(t, parseBool)
	case *int:
		p.Type, p.Default, p.assign = "integer", strconv.Itoa(*t), scalarInto(t, parseInt)
	case *float64:
		p.Type, p.Default, p.assign = "double", formatFloat(*t), scalarInto(t, parseFloat)
	case *string:
		p.Type, p.Default, p.assign = "string", strconv.Quote(*t), scalarInto(t, parseString)
	case *[]float64:
		p.Type, p.Default, p.assign = "double array", formatList(*t, formatFloat), listInto(t, parseFloat)
	case *[]string:
		p.Type, p.Default, p.assign = "string array", formatList(*t, strconv.Quote), listInto(t, parseString)
	}
	return p
}

// List returns the declared parameters in their order, without [CommonParams].
func (p *Params) List() []Param { return slices.Clone(p.declared) }

// CommonParams returns the parameters that every node takes.
func CommonParams() []Param { return (&Params{transport: autoTransport}).common() }

func (p *Params) common() []Param {
	return []Param{
		newParam(&p.useSimTime, "use_sim_time", "Take the time from /clock."),
		newParam(&p.transport, "transport", "`rcl` uses your ROS install's middleware, and `cyclone` needs no install. `auto` takes `rcl` if `quarry_rcl` is sourced."),
		newParam(&p.distro, "ros_distro", "For `cyclone`: the ROS distribution of the other nodes, such as humble or jazzy. "+
			"If empty, ROS_DISTRO; if that is empty too, it is learnt from what they send."),
	}
}

// IsSet reports whether [Params.Load] found a value for the parameter.
func (p *Params) IsSet(name string) bool { return p.given[name] }

// Peek returns a scalar parameter's text for the node of this default name.
func (a Args) Peek(node, name string) (text string, found bool) {
	id := a.identity(node)
	for _, source := range a.sources {
		for _, section := range source.sections {
			for _, s := range section.settings {
				if s.name == name && !s.value.list && s.value.fault == nil && section.isFor(id) {
					text, found = s.value.items[0], true
				}
			}
		}
	}
	return text, found
}

// Load sets the parameters from the arguments for the node of this default
// name. An undeclared one is an error, except in a file's wildcard section,
// which other nodes read too: there the names in others pass in silence, and
// the rest with a warning.
func (p *Params) Load(args Args, node string, others ...string) error {
	id := args.identity(node)
	p.given, p.others, p.warnings, p.loaded, p.transport = map[string]bool{}, others, nil, true, autoTransport
	for _, source := range args.sources {
		for _, section := range source.sections {
			if !section.isFor(id) {
				continue
			}
			unknown, err := p.apply(section.settings)
			switch {
			case err != nil:
				return err
			case source.file != "" && strings.HasSuffix(section.pattern, "*"):
				p.passOver(unknown, id)
			case len(unknown) > 0:
				s := unknown[0]
				return badinput.Errorf("%s: %s has no parameter %q; %s", s.place, id, s.name, suggest.Hint(s.name, p.names()))
			}
		}
	}
	return nil
}

func (p *Params) names() (names []string) {
	for _, param := range slices.Concat(p.declared, p.common()) {
		names = append(names, param.Name)
	}
	return names
}

// apply returns the settings that are of no parameter.
func (p *Params) apply(settings []setting) (unknown []setting, err error) {
	params := slices.Concat(p.declared, p.common())
	for _, s := range settings {
		at := slices.IndexFunc(params, func(param Param) bool { return param.Name == s.name })
		if at < 0 {
			if !isClientLibraryParam(s.name) {
				unknown = append(unknown, s)
			}
			continue
		}
		if err = s.value.fault; err == nil {
			err = params[at].assign(s.value)
		}
		if err != nil {
			return nil, badinput.Errorf("%s: %s: %w", s.place, s.name, err)
		}
		p.given[s.name] = true
	}
	return unknown, nil
}

// isClientLibraryParam reports whether rclcpp gives the parameter to every node, so that tools set it on ours too.
func isClientLibraryParam(name string) bool {
	return name == "start_type_description_service" || strings.HasPrefix(name, "qos_overrides.")
}

// passOver warns of each name that may be a slip of the keyboard, and once of all the rest.
func (p *Params) passOver(unknown []setting, id identity) {
	var foreign []setting
	for _, s := range unknown {
		if p.Onlooker || slices.Contains(p.others, s.name) {
			continue
		}
		if meant, near := suggest.Nearest(s.name, slices.Concat(p.names(), p.others)); near {
			p.warnings = append(p.warnings, fmt.Sprintf("%s: %s has no parameter %q, and ignores it; did you mean %q?", s.place, id, s.name, meant))
		} else {
			foreign = append(foreign, s)
		}
	}
	if len(foreign) > 0 {
		warning := fmt.Sprintf("%s: %s has no parameter %q, and ignores it", foreign[0].place, id, foreign[0].name)
		if len(foreign) > 1 {
			warning += fmt.Sprintf(" and %d more of that section", len(foreign)-1)
		}
		p.warnings = append(p.warnings, warning)
	}
}

func scalarInto[T any](target *T, parse func(string) (T, error)) func(value) error {
	return func(v value) (err error) {
		if v.list {
			return errors.New("it takes one value, not a list")
		}
		*target, err = parse(v.items[0])
		return err
	}
}

func listInto[T any](target *[]T, parse func(string) (T, error)) func(value) error {
	return func(v value) (err error) {
		if !v.list {
			return fmt.Errorf("it takes a list, such as [%s]", v.items[0])
		}
		*target = make([]T, len(v.items))
		for i := 0; i < len(v.items) && err == nil; i++ {
			(*target)[i], err = parse(v.items[i])
		}
		return err
	}
}

func parseString(text string) (string, error) { return text, nil }

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "on":
		return true, nil
	case "false", "no", "n", "off":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}

func parseInt(text string) (int, error) {
	base := 10
	if strings.Contains(strings.ToLower(text), "0x") {
		base = 0
	}
	n, err := strconv.ParseInt(text, base, 0)
	if err != nil {
		return 0, fmt.Errorf("%q is no whole number", text)
	}
	return int(n), nil
}

func parseFloat(text string) (float64, error) {
	x, ok := textfile.Number(text)
	if !ok || textfile.MayGroupThousands(text, ',') {
		return 0, fmt.Errorf("%q is no finite number, such as 0.5", text)
	}
	return x, nil
}

func formatFloat(x float64) string {
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func formatList[T any](items []T, format func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
