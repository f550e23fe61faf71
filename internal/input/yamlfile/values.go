package yamlfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"quarry/internal/input/suggest"
	"quarry/internal/input/textfile"
)

// Fields reads a mapping that may hold only the given keys, in any letter
// case. The result has an entry for each of them, present or not.
func (v Value) Fields(keys ...string) map[string]Value {
	return v.fields(keys, true)
}

// SomeFields is [Value.Fields] for a file that other programs also write. It
// passes over other keys, except those that look like a slip for a missing one.
func (v Value) SomeFields(keys ...string) map[string]Value {
	return v.fields(keys, false)
}

// Has reports whether a mapping holds a key, in any letter case.
func (v Value) Has(key string) bool {
	return slices.ContainsFunc(v.entries(0), func(e entry) bool { return fold(e.key) == key })
}

func (v Value) fields(keys []string, strict bool) map[string]Value {
	fields := map[string]Value{}
	written := v.entries(0)
	var missing []string
	for _, key := range keys {
		fields[key] = Value{file: v.file, path: v.pathTo(key), line: v.line}
		if !slices.ContainsFunc(written, func(e entry) bool { return fold(e.key) == key }) {
			missing = append(missing, key)
		}
	}
	lines := map[string]int{}
	for _, e := range written {
		at, key := v, fold(e.key)
		at.line = e.line
		switch first, again := lines[key]; {
		case !slices.Contains(keys, key):
			if _, near := suggest.Nearest(key, missing); strict || near {
				at.Failf("unknown key %q: %s", e.key, hint(e.key, keys))
			}
		case again && !e.merged:
			at.Failf("%s is given twice, here and on line %d", key, first)
		case !again:
			lines[key] = e.line
			field := v.child(e.value, v.pathTo(key))
			field.line = e.line
			fields[key] = field
		}
	}
	return fields
}

func hint(key string, keys []string) string {
	if key != "" && key[0] >= '0' && key[0] <= '9' {
		return "between { and }, a comma ends a value, so write decimals with a point"
	}
	return suggest.Hint(key, keys)
}

func (v Value) pathTo(key string) string { return strings.TrimPrefix(v.path+"."+key, ".") }

func fold(word string) string {
	return strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(strings.TrimSpace(word)))
}

type entry struct {
	key    string
	value  ast.Node
	line   int
	merged bool // it came through "<<", and gives way to the others
}

func (v Value) entries(merges int) []entry {
	mapping, ok := v.node.(*ast.MappingNode)
	if !ok {
		v.expected("keys with values")
		return nil
	}
	var own, merged []entry
	for _, pair := range mapping.Values {
		switch {
		case !pair.Key.IsMergeKey():
			key := v.child(pair.Key, v.path)
			text, _ := key.scalar()
			own = append(own, entry{text, pair.Value, key.line, merges > 0})
		case merges < maxDepth && merged == nil && v.Err() == nil:
			merged = v.child(pair.Value, v.path).entries(merges + 1)
		default:
			v.Failf("<< merges a mapping into itself, or is given twice")
		}
	}
	return append(own, merged...)
}

// IsList reports whether the value is a list.
func (v Value) IsList() bool {
	_, ok := v.node.(*ast.SequenceNode)
	return ok
}

// List reads a list.
func (v Value) List() []Value {
	list, ok := v.node.(*ast.SequenceNode)
	if !ok {
		v.expected("a list")
		return nil
	}
	if v.Err() != nil {
		return nil
	}
	items := make([]Value, len(list.Values))
	for i, node := range list.Values {
		items[i] = v.child(node, fmt.Sprintf("%s[%d]", v.path, i))
	}
	return items
}

// Numbers reads a list with one number for each of the names.
func (v Value) Numbers(names ...string) []float64 {
	numbers := make([]float64, len(names))
	shape := "[" + strings.Join(names, ", ") + "]"
	if !v.IsList() {
		v.expected(shape)
		return numbers
	}
	switch items := v.List(); {
	case len(items) == len(names):
		for i, item := range items {
			numbers[i] = item.Number()
		}
	case len(items) > len(names):
		v.Failf("expected %s, found %d values: in a list, a comma ends a value, so write decimals with a point", shape, len(items))
	default:
		v.Failf("expected %s, found a list of %d", shape, len(items))
	}
	return numbers
}

// Number reads a finite number, with a decimal point or comma.
func (v Value) Number() float64 {
	text, _ := v.scalar()
	x, ok := textfile.Number(text)
	if !ok {
		v.expected("a number")
		return 0
	}
	if textfile.MayGroupThousands(text, ',') {
		v.Failf("the comma in %s may mark decimals or thousands: write %s or %s", text,
			strings.Replace(text, ",", ".", 1), strings.Replace(text, ",", "", 1))
	}
	return x
}

// Text reads a single value as it is written.
func (v Value) Text() string {
	text, ok := v.scalar()
	if !ok {
		v.expected("a single value")
	}
	return text
}

// Choice reads one of the given words, in any letter case.
func (v Value) Choice(words ...string) string {
	text := v.Text()
	if !slices.Contains(words, fold(text)) {
		v.Failf("unknown value %q: %s", text, suggest.Hint(text, words))
	}
	return fold(text)
}

// Bool reads true or false, also as yes or no, on or off, and 1 or 0.
func (v Value) Bool() bool {
	text, _ := v.scalar()
	switch fold(text) {
	case "true", "yes", "on", "1":
		return true
	case "false", "no", "off", "0":
	default:
		v.expected("true or false")
	}
	return false
}

func (v Value) scalar() (string, bool) {
	switch n := v.node.(type) {
	case *ast.LiteralNode:
		return strings.TrimSpace(n.Value.Value), true
	case ast.ScalarNode:
		return strings.TrimSpace(n.GetToken().Value), true
	default:
		return "", false
	}
}

func (v Value) expected(what string) {
	switch text, isScalar := v.scalar(); {
	case !v.Given():
		v.Failf("missing: expected %s", what)
	case isScalar:
		v.Failf("expected %s, found %.40q", what, text)
	case v.IsList():
		v.Failf("expected %s, found a list", what)
	default:
		v.Failf("expected %s, found keys with values", what)
	}
}
