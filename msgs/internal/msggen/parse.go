package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// message is one parsed .msg file.
type message struct {
	pkg, name string
	path      string
	comment   []string
	fields    []field
	constants []constant
}

func (m *message) fullName() string { return m.pkg + "/msg/" + m.name }

// shape says how many values a field holds.
type shape int

const (
	single shape = iota
	array
	boundedSequence
	sequence
)

type field struct {
	name        string
	base        string // a key of primitives, or "pkg/msg/Name"
	stringLimit int
	shape       shape
	capacity    int
	comment     []string
	line        int
}

func (f field) nested() bool { return strings.Contains(f.base, "/") }

type constant struct {
	name, base string
	literal    string // in Go's syntax
	comment    []string
}

// primitive is what the generator knows of a built-in type.
type primitive struct {
	goType string
	size   int // the least number of bytes on the wire
	typeID int // in type_description_interfaces/FieldType
}

// A .msg char is a uint8, to ROS and to its hashes.
var primitives = map[string]primitive{
	"int8": {"int8", 1, 2}, "uint8": {"uint8", 1, 3}, "char": {"uint8", 1, 3},
	"int16": {"int16", 2, 4}, "uint16": {"uint16", 2, 5},
	"int32": {"int32", 4, 6}, "uint32": {"uint32", 4, 7},
	"int64": {"int64", 8, 8}, "uint64": {"uint64", 8, 9},
	"float32": {"float32", 4, 10}, "float64": {"float64", 8, 11},
	"bool": {"bool", 1, 15}, "byte": {"uint8", 1, 16}, "string": {"string", 4, 17},
}

var (
	messageName  = regexp.MustCompile(`^[A-Z][A-Za-z0-9]*$`)
	constantLine = regexp.MustCompile(`^(\w+)\s+([A-Z](?:_?[A-Z0-9])*)\s*=\s*(.+)$`)
	fieldLine    = regexp.MustCompile(`^(\S+)\s+([a-z](?:_?[a-z0-9])*)(?:\s+[^=\s].*)?$`)
	fieldType    = regexp.MustCompile(`^(?:([a-z]\w*)/)?(\w+)(?:<=([1-9]\d{0,8}))?(\[(?:(<=)?([1-9]\d{0,8}))?\])?$`)
)

// parse reads a definition. As in rosidl, the comment that opens the file
// belongs to the message, and any other to the line that it precedes or ends.
// Default values do not reach Go: a struct starts at zero.
func parse(pkg, name, path, text string) (*message, error) {
	if !messageName.MatchString(name) {
		return nil, fmt.Errorf("%s: %q is no message name: write it as UpperCamelCase", path, name)
	}
	m := &message{pkg: pkg, name: name, path: path}
	var pending []string
	opening := true
	for i, line := range strings.Split(text, "\n") {
		code, remark, commented := strings.Cut(line, "#")
		code = strings.TrimSpace(code)
		if opening && (code != "" || !commented) {
			m.comment, pending, opening = pending, nil, false
		}
		if commented {
			pending = append(pending, strings.TrimSpace(strings.TrimLeft(remark, "#")))
		}
		if code == "" {
			continue
		}
		if err := m.add(code, pending, i+1); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
		pending = nil
	}
	if len(m.fields) == 0 { // IDL has no empty struct, so rosidl adds this
		m.fields = []field{{name: "structure_needs_at_least_one_member", base: "uint8"}}
	}
	return m, nil
}

func (m *message) add(code string, comment []string, line int) error {
	if parts := constantLine.FindStringSubmatch(code); parts != nil {
		literal, err := goLiteral(parts[1], parts[3])
		m.constants = append(m.constants, constant{name: parts[2], base: parts[1], literal: literal, comment: comment})
		return err
	}
	parts := fieldLine.FindStringSubmatch(code)
	if parts == nil {
		return fmt.Errorf("%q is neither \"type lower_case_name\" nor \"type UPPER_CASE_NAME=value\"", code)
	}
	f, err := parseType(m.pkg, parts[1])
	if err != nil {
		return err
	}
	f.name, f.comment, f.line = parts[2], comment, line
	for _, earlier := range m.fields {
		if earlier.name == f.name {
			return fmt.Errorf("the field %s is already on line %d", f.name, earlier.line)
		}
	}
	m.fields = append(m.fields, f)
	return nil
}

func parseType(ownPackage, text string) (field, error) {
	parts := fieldType.FindStringSubmatch(text)
	if parts == nil {
		return field{}, fmt.Errorf("%q is no type", text)
	}
	pkg, base, stringLimit, brackets, bounded, capacity := parts[1], parts[2], parts[3], parts[4], parts[5], parts[6]
	f := field{base: base}
	if _, builtIn := primitives[base]; !builtIn || pkg != "" {
		if pkg == "" {
			pkg = ownPackage
		}
		f.base = pkg + "/msg/" + base
	}
	if stringLimit != "" && f.base != "string" {
		return field{}, fmt.Errorf("%q: only a string takes a limit of length", text)
	}
	f.stringLimit, _ = strconv.Atoi(stringLimit) // 0 where there is none
	f.capacity, _ = strconv.Atoi(capacity)
	switch {
	case bounded != "":
		f.shape = boundedSequence
	case capacity != "":
		f.shape = array
	case brackets != "":
		f.shape = sequence
	}
	return f, nil
}

func goLiteral(base, value string) (string, error) {
	p, builtIn := primitives[base]
	var err error
	switch {
	case !builtIn:
		return "", fmt.Errorf("a constant cannot be a %s", base)
	case base == "string":
		return strconv.Quote(strings.Trim(value, `"'`)), nil
	case base == "bool":
		var truth bool
		truth, err = strconv.ParseBool(value)
		if err == nil {
			value = strconv.FormatBool(truth)
		}
	case strings.HasPrefix(base, "float"):
		_, err = strconv.ParseFloat(value, 8*p.size)
	case strings.HasPrefix(base, "int"):
		_, err = strconv.ParseInt(value, 0, 8*p.size)
	default:
		_, err = strconv.ParseUint(value, 0, 8*p.size)
	}
	if err != nil {
		return "", fmt.Errorf("%s is no %s", value, base)
	}
	return value, nil
}
