package cyclone

import (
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

func NewStranger(t testing.TB, env []string) *Stranger {
	t.Helper()
	d, err := readDiscovery(env, "")
	if err != nil {
		t.Fatal(err)
	}
	s := &Stranger{t: t}
	if s.arrivals, err = transport.NewNotifier(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.arrivals.Close)
	if s.participant, err = newParticipant(d.domain, d.cycloneConfig(), "enclave=/;"); err != nil {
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
