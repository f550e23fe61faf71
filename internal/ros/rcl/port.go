package rcl

import (
	"errors"
	"hash/fnv"
	"slices"
	"time"

	"quarry/internal/ros/transport"
)

type port struct {
	*rawPort
	transport.Topic
	member *member
	host   *host
}

func (p *port) Close() {
	p.member.mu.Lock()
	defer p.member.mu.Unlock()
	if p.close() {
		p.host.ports = slices.DeleteFunc(p.host.ports, func(other *port) bool { return other == p })
	}
}

func (p *port) next() ([]byte, tag) {
	sample, t, err := p.take()
	if err != nil && !errors.Is(err, transport.ErrClosed) {
		p.member.Log.Debugf("taking from %s: %v", p.Name, err)
	}
	return sample, t
}

type writer struct{ *port }

func (w writer) Write(sample []byte) error { return w.send(sample, new(tag)) }

// Flush believes only a DDS. Zenoh has no acknowledgements, and says at once that all have come.
func (w writer) Flush(timeout time.Duration) bool { return w.member.dds && w.flush(timeout) }

type reader struct{ *port }

func (r reader) Take() ([]byte, uint64) {
	sample, t := r.next()
	sender := fnv.New64a()
	_, _ = sender.Write(t.sender[:]) // a hash never fails
	return sample, sender.Sum64()
}

type serverPort struct{ *port }

func (s serverPort) Take() ([]byte, func([]byte) error) {
	request, t := s.next()
	return request, func(response []byte) error { return s.send(response, &t) }
}

type clientPort struct{ *port }

func (c clientPort) Send(request []byte) (int64, error) {
	var t tag
	err := c.send(request, &t)
	return t.sequence, err
}

func (c clientPort) Take() ([]byte, int64) {
	response, t := c.next()
	return response, t.sequence
}
