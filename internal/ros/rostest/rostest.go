// Package rostest gives tests a ROS graph of their own, on loopback, and ways
// to wait for what happens in it.
package rostest

import (
	"context"
	_ "embed"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"quarry/internal/ros"
)

// Patience is how long a test waits for a condition, on a machine that may be loaded.
const Patience = 60 * time.Second

//go:embed fastdds.xml
var fastDDSProfile []byte

// Env reserves an empty domain until the test ends, and returns the whole
// environment for nodes and processes that join it. ROS_DISTRO is unset.
func Env(t testing.TB) []string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	domain, err := ros.PrivateDomain(ctx)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(domain.Release)
	profile := filepath.Join(t.TempDir(), "fastdds.xml")
	if err := os.WriteFile(profile, fastDDSProfile, 0o644); err != nil {
		t.Fatal(err)
	}
	return slices.Clip(append(domain.Env(), "ROS_HOME="+filepath.Dir(profile), "FASTRTPS_DEFAULT_PROFILES_FILE="+profile, "FASTDDS_DEFAULT_PROFILES_FILE="+profile))
}

// Without returns a copy of the environment that lacks these variables.
func Without(env []string, names ...string) []string {
	return slices.Clip(slices.DeleteFunc(slices.Clone(env), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(names, name)
	}))
}

// Node returns a node that spins until the test ends, and logs to the test.
// The arguments are those that follow --ros-args.
func Node(t testing.TB, env []string, name string, rosArgs ...string) *ros.Node {
	t.Helper()
	return Start(t, ros.Config{Name: name, Args: parse(t, rosArgs), Env: env, Stderr: t.Output()})
}

// LoggedNode is [Node], but returns its standard error.
func LoggedNode(t testing.TB, env []string, name string, rosArgs ...string) (*ros.Node, *Text) {
	t.Helper()
	log := new(Text)
	return Start(t, ros.Config{Name: name, Args: parse(t, rosArgs), Env: env, Stderr: log}), log
}

func parse(t testing.TB, rosArgs []string) ros.Args {
	t.Helper()
	args, err := ros.ParseArgs(append([]string{"--ros-args"}, rosArgs...))
	if err != nil {
		t.Fatal(err)
	}
	return args
}

// Start is [Node] for any configuration.
func Start(t testing.TB, config ros.Config) *ros.Node {
	t.Helper()
	node, err := ros.NewNode(config)
	if err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- node.Spin(context.Background()) }()
	t.Cleanup(func() {
		node.Close()
		if err := <-ended; err != nil {
			t.Errorf("%s: %v", node.Name(), err)
		}
	})
	return node
}

// Eventually waits until the condition holds, or fails the test.
func Eventually(t testing.TB, what string, condition func() bool) {
	t.Helper()
	if !await(condition) {
		t.Fatalf("waited %v in vain for %s", Patience, what)
	}
}

func await(condition func() bool) bool {
	for deadline := time.Now().Add(Patience); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// Publisher is [ros.Advertise], and fails the test on an error.
func Publisher[T any, P ros.MessagePointer[T]](t testing.TB, node *ros.Node, topic string, qos ros.QoS) *ros.Publisher[T] {
	t.Helper()
	publisher, err := ros.Advertise[T, P](node, topic, qos)
	if err != nil {
		t.Fatal(err)
	}
	return publisher
}

// Inbox keeps every message on a topic.
type Inbox[T any] struct {
	*ros.Subscription
	mu       sync.Mutex
	messages []*T
}

// Collect subscribes an inbox to the topic.
func Collect[T any, P ros.MessagePointer[T]](t testing.TB, node *ros.Node, topic string, qos ros.QoS) *Inbox[T] {
	t.Helper()
	inbox := new(Inbox[T])
	var err error
	inbox.Subscription, err = ros.Subscribe[T, P](node, topic, qos, func(m *T) {
		inbox.mu.Lock()
		defer inbox.mu.Unlock()
		inbox.messages = append(inbox.messages, m)
	})
	if err != nil {
		t.Fatal(err)
	}
	return inbox
}

// All returns the messages so far, oldest first.
func (i *Inbox[T]) All() []*T {
	i.mu.Lock()
	defer i.mu.Unlock()
	return slices.Clip(i.messages)
}

// Clear forgets the messages so far.
func (i *Inbox[T]) Clear() {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.messages = nil
}

// Await returns the first message, past or to come, that is wanted. With nil, any is.
func (i *Inbox[T]) Await(t testing.TB, what string, wanted func(*T) bool) *T {
	t.Helper()
	var found *T
	Eventually(t, what+" on "+i.Topic(), func() bool {
		for _, m := range i.All() {
			if wanted == nil || wanted(m) {
				found = m
				return true
			}
		}
		return false
	})
	return found
}

// Text collects a log, for one goroutine to read while others write.
type Text struct {
	mu   sync.Mutex
	text strings.Builder
}

func (x *Text) Write(p []byte) (int, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.text.Write(p)
}

func (x *Text) String() string {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.text.String()
}

// Await waits until the text holds the phrase.
func (x *Text) Await(t testing.TB, phrase string) {
	t.Helper()
	if !await(func() bool { return strings.Contains(x.String(), phrase) }) {
		t.Fatalf("waited %v in vain for %q in:\n%s", Patience, phrase, x)
	}
}
