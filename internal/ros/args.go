package ros

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"quarry/internal/input/badinput"
	"quarry/internal/input/suggest"
)

// Args are a command line's ROS arguments. The zero value has none.
type Args struct {
	remaps      []remap
	sources     []paramSource // later ones win
	logLevels   []logLevel
	enclave     string
	quietRosout bool
	quietStderr bool
}

// rosFlag is a flag that may follow --ros-args.
type rosFlag struct {
	names      []string
	takesValue bool
	apply      func(a *Args, value string) error
}

func rosFlags() []rosFlag {
	ignore := func(*Args, string) error { return nil }
	return []rosFlag{
		{[]string{"-r", "--remap"}, true, (*Args).addRemap},
		{[]string{"-p", "--param"}, true, (*Args).addParam},
		{[]string{"--params-file"}, true, (*Args).addParamsFile},
		{[]string{"--log-level"}, true, (*Args).addLogLevel},
		{[]string{"-e", "--enclave"}, true, (*Args).setEnclave},
		{[]string{"--enable-rosout-logs"}, false, func(a *Args, _ string) error { a.quietRosout = false; return nil }},
		{[]string{"--disable-rosout-logs"}, false, func(a *Args, _ string) error { a.quietRosout = true; return nil }},
		{[]string{"--enable-stdout-logs"}, false, func(a *Args, _ string) error { a.quietStderr = false; return nil }},
		{[]string{"--disable-stdout-logs"}, false, func(a *Args, _ string) error { a.quietStderr = true; return nil }},
		// These concern rcl's log files, and a node of ours writes none.
		{[]string{"--log-config-file", "--log-file-name"}, true, ignore},
		{[]string{"--enable-external-lib-logs", "--disable-external-lib-logs"}, false, ignore},
	}
}

// ParseArgs reads words of the form "--ros-args FLAG... [--]", any number of
// times over, and the parameter files that they name.
func ParseArgs(words []string) (Args, error) {
	var a Args
	flags, inside := rosFlags(), false
	for i := 0; i < len(words); i++ {
		word := words[i]
		if word == "--ros-args" || word == "--" {
			inside = word != "--"
			continue
		}
		at := slices.IndexFunc(flags, func(f rosFlag) bool { return slices.Contains(f.names, word) })
		if !inside || at < 0 {
			return Args{}, strayWord(word, at >= 0)
		}
		value := ""
		if flags[at].takesValue {
			if i++; i == len(words) {
				return Args{}, badinput.Errorf("%s needs a value", word)
			}
			value = words[i]
		}
		if err := flags[at].apply(&a, value); badinput.Is(err) {
			return Args{}, err // it names its own place
		} else if err != nil {
			return Args{}, badinput.Errorf("%s %s: %w", word, value, err)
		}
	}
	return a, nil
}

func strayWord(word string, known bool) error {
	names := []string{"--ros-args"}
	for _, f := range rosFlags() {
		names = append(names, f.names...)
	}
	switch {
	case known:
		return badinput.Errorf("%s must come after --ros-args", word)
	case strings.Contains(word, ":="):
		return badinput.Errorf("%s must come after --ros-args and either -p, for a parameter, or -r, for a name", word)
	}
	return badinput.Errorf("unknown ROS argument %q; %s", word, suggest.Hint(word, names))
}

// splitRule splits "[node:]left:=right".
func splitRule(rule string) (node, left, right string, err error) {
	left, right, found := strings.Cut(rule, ":=")
	if !found || left == "" {
		return "", "", "", errors.New("write it as name:=value")
	}
	if prefix, rest, found := strings.Cut(left, ":"); found && !strings.HasPrefix(rest, "//") {
		return prefix, rest, right, checkToken(prefix)
	}
	return "", left, right, nil
}

func (a *Args) addRemap(rule string) error {
	node, from, to, err := splitRule(rule)
	if err != nil {
		return err
	}
	scheme := ""
	for _, prefix := range []string{topicScheme, serviceScheme} {
		if rest, found := strings.CutPrefix(from, prefix); found {
			scheme, from = prefix, rest
		}
	}
	switch {
	case from == nodeRule || from == "__name":
		from, err = nodeRule, checkToken(to)
	case from == namespaceRule && to == "/":
	case from == namespaceRule:
		err = checkAbsolute(to)
	case strings.HasPrefix(from, "__"):
		err = fmt.Errorf("%s is neither %s nor %s", from, nodeRule, namespaceRule)
	default:
		anyNode := identity{"/", "node"}
		if _, err = anyNode.expand(from); err == nil {
			_, err = anyNode.expand(to)
		}
		if err != nil {
			err = badinput.Errorf("-r %s: %w", rule, err)
		}
	}
	a.remaps = append(a.remaps, remap{node, from, to, scheme})
	return err
}

func (a *Args) addParam(rule string) error {
	node, name, text, err := splitRule(rule)
	if err != nil {
		return err
	}
	v, err := parseValue(text)
	if err != nil {
		return err
	}
	pattern := "/**"
	if node != "" {
		pattern += "/" + node
	}
	place := "-p " + rule
	a.sources = append(a.sources, paramSource{sections: []section{
		{pattern: pattern, place: place, settings: []setting{{name, v, place}}},
	}})
	return nil
}

func (a *Args) setEnclave(name string) error {
	if a.enclave = name; name == "/" {
		return nil
	}
	return checkAbsolute(name)
}
