package ros

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"

	"quarry/internal/input/badinput"
	"quarry/internal/input/textfile"
)

const (
	parametersKey     = "ros__parameters"
	longestName       = 255 // ends the nesting of an alias inside its own anchor
	largestParamsFile = 1 << 20
	mostValues        = 100_000
)

// paramSource is a parameter file, or one -p.
type paramSource struct {
	file     string // "" for -p
	defaults bool   // given by the program, not the user
	sections []section
}

// section holds the settings for the nodes whose full names fit the pattern.
type section struct {
	pattern, place string
	settings       []setting
}

type setting struct {
	name  string
	value value
	place string
}

// value is a scalar or a list, kept as text until its parameter's type is known.
type value struct {
	items []string
	list  bool
	fault error // why it cannot be used, which matters only to a node that takes it
}

// fits matches a pattern's parts, of which * is any one and ** any number.
func fits(pattern, name []string) bool {
	switch {
	case len(pattern) == 0:
		return len(name) == 0
	case pattern[0] == "**":
		return fits(pattern[1:], name) || len(name) > 0 && fits(pattern, name[1:])
	default:
		return len(name) > 0 && (pattern[0] == "*" || pattern[0] == name[0]) && fits(pattern[1:], name[1:])
	}
}

func parts(name string) []string {
	return strings.FieldsFunc(name, func(r rune) bool { return r == '/' })
}

func (s section) isFor(id identity) bool { return fits(parts(s.pattern), parts(id.String())) }

// WithDefaults returns the arguments with a parameter file beneath them: what
// the user gave wins over it. The name is for errors.
func (a Args) WithDefaults(name string, file []byte) (Args, error) {
	source, err := parseParamsFile(name, file)
	source.defaults = true
	a.sources = slices.Concat([]paramSource{source}, a.sources)
	return a, err
}

func (a *Args) addParamsFile(path string) error {
	text, err := textfile.Read(path, largestParamsFile)
	if err != nil {
		return err
	}
	source, err := parseParamsFile(path, []byte(textfile.TrimLines(text)))
	a.sources = append(a.sources, source)
	return err
}

// yamlReader walks a parameter file.
type yamlReader struct {
	paramSource
	anchors map[string]ast.Node
	budget  int // of nodes still to visit: aliases can multiply them without end
}

func newYAMLReader(file string) *yamlReader {
	return &yamlReader{paramSource: paramSource{file: file}, anchors: map[string]ast.Node{}, budget: mostValues}
}

func parseParamsFile(name string, text []byte) (paramSource, error) {
	file, err := parser.ParseBytes(text, 0, parser.AllowDuplicateMapKey())
	if syntax, ok := errors.AsType[yaml.Error](err); ok && syntax.GetToken() != nil {
		return paramSource{}, badinput.Errorf("%s:%d: %s", name, syntax.GetToken().Position.Line, syntax.GetMessage())
	} else if err != nil {
		return paramSource{}, badinput.Errorf("%s: %w", name, err)
	}
	r := newYAMLReader(name)
	for _, document := range file.Docs {
		if document.Body == nil || document.Body.Type() == ast.DirectiveType {
			continue
		}
		if err := r.readSections("", document.Body); err != nil {
			return paramSource{}, err
		}
	}
	return r.paramSource, nil
}

func (r *yamlReader) place(n ast.Node) string {
	if n == nil || n.GetToken() == nil {
		return r.file
	}
	return fmt.Sprintf("%s:%d", r.file, n.GetToken().Position.Line)
}

// unwrap passes over anchors, aliases and tags: launch_ros tags its lists as Python tuples.
func (r *yamlReader) unwrap(n ast.Node) ast.Node {
	for ; r.budget > 0; r.budget-- {
		switch wrapper := n.(type) {
		case *ast.TagNode:
			n = wrapper.Value
		case *ast.AnchorNode:
			r.anchors[wrapper.Name.GetToken().Value], n = wrapper.Value, wrapper.Value
		case *ast.AliasNode:
			n = r.anchors[wrapper.Value.GetToken().Value]
		default:
			r.budget--
			return n
		}
	}
	return nil
}

// entries returns the pairs of a mapping, and whether n is one.
func (r *yamlReader) entries(n ast.Node) ([]*ast.MappingValueNode, bool) {
	switch mapping := r.unwrap(n).(type) {
	case *ast.MappingNode:
		return mapping.Values, true
	case *ast.MappingValueNode:
		return []*ast.MappingValueNode{mapping}, true
	}
	return nil, false
}

func (r *yamlReader) readSections(pattern string, n ast.Node) error {
	entries, isMapping := r.entries(n)
	if !isMapping || len(pattern) > longestName {
		return badinput.Errorf("%s: parameters go under a node's name, or /**, and then under %s (with two underscores)",
			r.place(n), parametersKey)
	}
	for _, entry := range entries {
		key := entry.Key.GetToken().Value
		var err error
		switch {
		case entry.Value.Type() == ast.NullType && !strings.EqualFold(key, parametersKey): // a node with nothing to set
		case !strings.EqualFold(key, parametersKey):
			err = r.readSections(pattern+"/"+strings.Trim(key, "/"), entry.Value)
		case pattern == "":
			err = badinput.Errorf("%s: %s must be under a node's name, or /** for every node", r.place(entry.Key), key)
		default:
			if into := r.section(pattern, r.place(entry.Key)); entry.Value.Type() != ast.NullType {
				err = r.readSettings(into, "", entry.Value)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// section finds or adds one. As in rcl, a section that is written again goes on where it first stood.
func (r *yamlReader) section(pattern, place string) *section {
	at := slices.IndexFunc(r.sections, func(s section) bool { return s.pattern == pattern })
	if at < 0 {
		at, r.sections = len(r.sections), append(r.sections, section{pattern: pattern, place: place})
	}
	return &r.sections[at]
}

// readSettings joins nested keys with dots. As in rcl, a name's last value replaces the others.
func (r *yamlReader) readSettings(into *section, name string, n ast.Node) error {
	entries, isMapping := r.entries(n)
	if !isMapping && name == "" || len(name) > longestName {
		return badinput.Errorf("%s: %s must hold lines of the form \"name: value\"", r.place(n), parametersKey)
	}
	if !isMapping {
		v := r.readValue(n)
		if r.budget <= 0 {
			return badinput.Errorf("%s: the file holds more than the limit of %d values", r.place(n), mostValues)
		}
		into.settings = slices.DeleteFunc(into.settings, func(s setting) bool { return s.name == name })
		into.settings = append(into.settings, setting{name, v, r.place(n)})
	}
	for _, entry := range entries {
		inner := name
		if !entry.Key.IsMergeKey() {
			inner = strings.TrimPrefix(name+"."+strings.ToLower(entry.Key.GetToken().Value), ".")
		}
		if err := r.readSettings(into, inner, entry.Value); err != nil {
			return err
		}
	}
	return nil
}

func (r *yamlReader) readValue(n ast.Node) value {
	nodes := []ast.Node{n}
	sequence, list := r.unwrap(n).(*ast.SequenceNode)
	if list {
		nodes = sequence.Values
	}
	v := value{list: list}
	for _, node := range nodes {
		switch scalar := r.unwrap(node).(type) {
		case nil, *ast.NullNode:
			return value{fault: errors.New("it has no value")}
		case *ast.LiteralNode:
			v.items = append(v.items, scalar.Value.Value)
		case ast.ScalarNode:
			v.items = append(v.items, scalar.GetToken().Value)
		default:
			return value{fault: errors.New("a list may hold only numbers or strings")}
		}
	}
	return v
}

// parseValue reads the right side of -p. Only lists and quotations are taken
// as YAML, so that a path may hold a colon or a hash.
func parseValue(text string) (value, error) {
	if strings.IndexAny(text, `["'`) != 0 {
		return value{items: []string{text}}, nil
	}
	file, err := parser.ParseBytes([]byte(text), 0)
	if err != nil || len(file.Docs) != 1 {
		return value{}, errors.New("write a list as [a, b], and close every quotation")
	}
	v := newYAMLReader("").readValue(file.Docs[0].Body)
	return v, v.fault
}
