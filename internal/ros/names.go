package ros

import (
	"errors"
	"fmt"
	"path"
	"strings"

	"quarry/internal/input/badinput"
)

// checkToken checks a node's name, or one part of a longer name.
func checkToken(token string) error {
	if token == "" {
		return errors.New("a name, or a part of one between slashes, is empty")
	}
	for i, r := range token {
		letter := r == '_' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
		if !letter && (i == 0 || r < '0' || r > '9') {
			return fmt.Errorf("%q must be letters, digits and underscores, and start with no digit", token)
		}
	}
	return nil
}

func checkAbsolute(name string) error {
	rest, absolute := strings.CutPrefix(name, "/")
	if !absolute {
		return fmt.Errorf("%q must start with a slash", name)
	}
	for token := range strings.SplitSeq(rest, "/") {
		if err := checkToken(token); err != nil {
			return err
		}
	}
	return nil
}

// identity is a node's name and namespace, after remapping.
type identity struct{ namespace, name string }

func (id identity) String() string { return path.Join(id.namespace, id.name) }

// expand makes a topic's name absolute.
func (id identity) expand(topic string) (string, error) {
	prefix := strings.TrimSuffix(id.namespace, "/")
	name := strings.NewReplacer("{node}", id.name, "{ns}", prefix, "{namespace}", prefix).Replace(topic)
	switch {
	case name == "~" || strings.HasPrefix(name, "~/"):
		name = id.String() + name[1:]
	case !strings.HasPrefix(name, "/"):
		name = prefix + "/" + name
	}
	if err := checkAbsolute(name); err != nil {
		return "", badinput.Errorf("%q is no topic name: %w", topic, err)
	}
	return name, nil
}

// remap is one -r rule.
type remap struct {
	node     string // the only node that it is for, or ""
	from, to string
	scheme   string // topicScheme or serviceScheme if it is for those alone
}

const topicScheme, serviceScheme = "rostopic://", "rosservice://"

func (r remap) isFor(node string) bool { return r.node == "" || r.node == node }

// The left sides of the rules that rename a node.
const (
	nodeRule      = "__node"
	namespaceRule = "__ns"
)

// identity applies the rules as rcl does: the first that fits wins, and a rule
// for one node's namespace or topics goes by that node's new name.
func (a Args) identity(defaultName string) identity {
	first := func(from, node, otherwise string) string {
		for _, r := range a.remaps {
			if r.from == from && r.isFor(node) {
				return r.to
			}
		}
		return otherwise
	}
	name := first(nodeRule, defaultName, defaultName)
	return identity{namespace: first(namespaceRule, name, "/"), name: name}
}

func (a Args) resolve(id identity, topic string) (string, error) {
	return a.remapped(id, topic, topicScheme)
}

func (a Args) resolveService(id identity, service string) (string, error) {
	return a.remapped(id, service, serviceScheme)
}

func (a Args) remapped(id identity, topic, scheme string) (string, error) {
	name, err := id.expand(topic)
	if err != nil {
		return "", err
	}
	for _, r := range a.remaps {
		if r.from == nodeRule || r.from == namespaceRule || !r.isFor(id.name) || r.scheme != "" && r.scheme != scheme {
			continue
		}
		if from, err := id.expand(r.from); err == nil && from == name {
			return id.expand(r.to)
		}
	}
	return name, nil
}
