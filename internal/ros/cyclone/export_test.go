package cyclone

import (
	"fmt"
	"sync/atomic"
	"testing"

	"quarry/internal/ros/transport"
)

// Stranger is a bare DDS participant, to stand in for peers that cannot be
// installed or that misbehave.
type Stranger struct {
	GUID        guid
	t           testing.TB
	participant participant
	arrivals    *transport.Notifier
}

func discoveryOf(t testing.TB, env []string) discovery {
	t.Helper()
	d, err := readDiscovery(env, "")
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// ConfigFor returns the configuration of a node of quarry's.
func ConfigFor(t testing.TB, env []string) string { return discoveryOf(t, env).cycloneConfig() }

func NewStranger(t testing.TB, env []string) *Stranger {
	t.Helper()
	return newStranger(t, discoveryOf(t, env).domain, ConfigFor(t, env))
}

var processes atomic.Int32

// NewProcess returns a stranger that has a Cyclone to itself, as another process would.
func NewProcess(t testing.TB, env []string, config string) *Stranger {
	t.Helper()
	config += fmt.Sprintf(",<Discovery><ExternalDomainId>%d</ExternalDomainId></Discovery>", discoveryOf(t, env).domain)
	return newStranger(t, 2*firstLifelineInstance+int(processes.Add(1)), config)
}

func newStranger(t testing.TB, instance int, config string) *Stranger {
	t.Helper()
	var err error
	s := &Stranger{t: t}
	if s.arrivals, err = transport.NewNotifier(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.arrivals.Close)
	if s.participant, err = newParticipant(instance, config, "enclave=/;"); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.participant.leave)
	s.GUID = s.participant.guid()
	return s
}

func (s *Stranger) open(topic, typeName, userData string, arrivals *transport.Notifier) *port {
	s.t.Helper()
	p, err := s.participant.open(wireTopic{name: topic, typeName: wireType(typeName), userData: userData, qos: transport.QoS{TransientLocal: true}, keepAll: true}, arrivals)
	if err != nil {
		s.t.Fatal(err)
	}
	return p
}

// Write latches the samples on a DDS topic, and returns the writer's GUID.
func (s *Stranger) Write(topic, typeName, userData string, samples ...[]byte) guid {
	s.t.Helper()
	writer := s.open(topic, typeName, userData, nil)
	for _, sample := range samples {
		if err := writer.Write(sample); err != nil {
			s.t.Fatal(err)
		}
	}
	return writer.id
}

// Read returns the functions that take a DDS topic's next sample, and count its writers.
func (s *Stranger) Read(topic, typeName string) (take func() []byte, writers func() int) {
	s.t.Helper()
	reader := s.open(topic, typeName, "", s.arrivals)
	return func() []byte { sample, _ := reader.Take(); return sample }, reader.Matched
}
