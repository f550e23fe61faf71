package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// catalogue holds messages by their full names. Every type that one of them
// refers to is in it, and none holds itself.
type catalogue map[string]*message

// load reads DIR/msg/*.msg for each ROS package DIR that a pattern matches.
func load(patterns []string) (catalogue, error) {
	c := catalogue{}
	for _, pattern := range patterns {
		paths, err := filepath.Glob(filepath.Join(pattern, "msg", "*.msg"))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", pattern, err)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			pkg := filepath.Base(filepath.Dir(filepath.Dir(path)))
			m, err := parse(pkg, strings.TrimSuffix(filepath.Base(path), ".msg"), path, string(text))
			if err != nil {
				return nil, err
			}
			c[m.fullName()] = m
		}
	}
	if len(c) == 0 {
		return nil, fmt.Errorf("no msg/*.msg under %s", strings.Join(patterns, " or "))
	}
	return c, c.check()
}

func (c catalogue) check() error {
	byName := map[string]*message{}
	for _, m := range c.sorted() {
		if other := byName[m.name]; other != nil {
			return fmt.Errorf("%s: %s has the same name, and both go into one Go package", m.path, other.path)
		}
		byName[m.name] = m
		for _, f := range m.fields {
			if f.nested() && c[f.base] == nil {
				return fmt.Errorf("%s:%d: unknown type %s", m.path, f.line, f.base)
			}
		}
	}
	for _, m := range c.sorted() {
		if c.referenced(m)[m.fullName()] != nil {
			return fmt.Errorf("%s: the message holds itself", m.path)
		}
	}
	return nil
}

func (c catalogue) sorted() []*message {
	var messages []*message
	for _, name := range slices.Sorted(maps.Keys(c)) {
		messages = append(messages, c[name])
	}
	return messages
}

// referenced returns the messages that m holds, at any depth.
func (c catalogue) referenced(m *message) catalogue {
	found := catalogue{}
	var visit func(*message)
	visit = func(m *message) {
		for _, f := range m.fields {
			if f.nested() && found[f.base] == nil {
				found[f.base] = c[f.base]
				visit(c[f.base])
			}
		}
	}
	visit(m)
	return found
}

// leastSize returns how many bytes a value of the type takes at least.
func (c catalogue) leastSize(base string) int {
	if p, builtIn := primitives[base]; builtIn {
		return p.size
	}
	size := 0
	for _, f := range c[base].fields {
		switch f.shape {
		case single:
			size += c.leastSize(f.base)
		case array:
			size += f.capacity * c.leastSize(f.base)
		default:
			size += primitives["uint32"].size
		}
	}
	return size
}
