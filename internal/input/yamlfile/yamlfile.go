// Package yamlfile reads a YAML file value by value, so that every complaint
// names the file, the line and the key.
//
// The first fault in a file is kept and later reads return zeros, so a caller
// reads all it wants and then asks [Value.Err] once.
package yamlfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"quarry/internal/input/badinput"
	"quarry/internal/input/textfile"
)

const (
	// MaxBytes is the size of the largest file that is read.
	MaxBytes = 256 << 10
	maxDepth = 32
	maxKeys  = 2000
)

type file struct {
	name    string
	anchors map[string][]*ast.AnchorNode // by name, in the order written
	err     error
}

// A Value is one place in a file. It may be absent.
type Value struct {
	file *file
	node ast.Node
	path string
	line int
	// written is true also of a key with nothing after it.
	written bool
}

// Parse returns the top value of a file. The name is for errors.
func Parse(name string, data []byte) (Value, error) {
	if len(data) > MaxBytes {
		return Value{}, badinput.Errorf("%s: the file is larger than the limit of %d KiB", name, MaxBytes>>10)
	}
	text, err := textfile.Decode(name, data)
	if err != nil {
		return Value{}, err
	}
	body, err := parseText(name, text)
	if err != nil {
		return Value{}, err
	}
	f := &file{name: name, anchors: map[string][]*ast.AnchorNode{}}
	for _, node := range ast.Filter(ast.AnchorType, body) {
		anchor := node.(*ast.AnchorNode)
		f.anchors[anchor.Name.String()] = append(f.anchors[anchor.Name.String()], anchor)
	}
	return Value{file: f, line: 1}.child(body, ""), nil
}

func parseText(name, text string) (ast.Node, error) {
	tokens := lexer.Tokenize(textfile.TrimLines(text))
	if err := checkSize(name, tokens); err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(tokens, 0)
	if err != nil {
		return nil, syntaxError(name, strings.Split(text, "\n"), err)
	}
	var body ast.Node
	for _, doc := range parsed.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if body != nil {
			return nil, badinput.Errorf("%s:%d: a second YAML document starts here, and only one is read", name, lineOf(doc.Body, 1))
		}
		body = doc.Body
	}
	if body == nil {
		return nil, badinput.Errorf("%s: the file is empty", name)
	}
	return body, nil
}

// checkSize bounds the depth and the keys, for the parser's cost grows with the square of each.
func checkSize(name string, tokens token.Tokens) error {
	brackets, dashes, keys := 0, 0, 0
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets--
		case token.SequenceEntryType, token.MappingKeyType:
			dashes++
		case token.MappingValueType:
			keys, dashes = keys+1, 0
		default:
			dashes = 0
		}
		if brackets+dashes > maxDepth {
			return badinput.Errorf("%s:%d: lists are nested more than %d deep", name, t.Position.Line, maxDepth)
		}
		if keys > maxKeys {
			return badinput.Errorf("%s:%d: the file has more than the limit of %d keys", name, t.Position.Line, maxKeys)
		}
	}
	return nil
}

func syntaxError(name string, lines []string, err error) error {
	fault, ok := errors.AsType[yaml.Error](err)
	if !ok || fault.GetToken() == nil {
		return badinput.Errorf("%s: this is not YAML: %w", name, err)
	}
	line := fault.GetToken().Position.Line
	if line >= 1 && line <= len(lines) && strings.HasPrefix(strings.TrimLeft(lines[line-1], " "), "\t") {
		return badinput.Errorf("%s:%d: the line is indented with a tab, and YAML needs spaces", name, line)
	}
	return badinput.Errorf("%s:%d: this is not YAML: %s", name, line, fault.GetMessage())
}

func lineOf(node ast.Node, otherwise int) int {
	if node == nil || node.GetToken() == nil {
		return otherwise
	}
	return node.GetToken().Position.Line
}

// child looks through anchors, aliases and tags to the value that they stand for.
func (v Value) child(node ast.Node, path string) Value {
	c := Value{file: v.file, path: path, line: lineOf(node, v.line), written: true}
	for range maxDepth {
		switch n := node.(type) {
		case *ast.AnchorNode:
			node = n.Value
		case *ast.TagNode:
			node = n.Value
		case *ast.AliasNode:
			if node = v.file.anchored(n); node == nil {
				c.Failf("%s refers to no anchor above it", n)
			}
		case *ast.NullNode:
			return c
		default:
			c.node = node
			return c
		}
	}
	c.Failf("an alias refers to itself")
	return c
}

func (f *file) anchored(alias *ast.AliasNode) (node ast.Node) {
	for _, anchor := range f.anchors[alias.Value.String()] {
		if anchor.Start.Position.Offset < alias.Start.Position.Offset {
			node = anchor.Value
		}
	}
	return node
}

// Given reports whether the value is in the file, and not empty.
func (v Value) Given() bool { return v.node != nil }

// Written reports whether the value's key is in the file, even with nothing after it.
func (v Value) Written() bool { return v.written }

// Err returns the first fault found anywhere in the value's file.
func (v Value) Err() error { return v.file.err }

// Failf records a fault in this value, unless the file has one already.
func (v Value) Failf(format string, args ...any) {
	if v.file.err != nil {
		return
	}
	cause := fmt.Errorf(format, args...)
	if v.path != "" {
		cause = fmt.Errorf("%s: %w", v.path, cause)
	}
	v.file.err = badinput.Errorf("%s:%d: %w", v.file.name, v.line, cause)
}
