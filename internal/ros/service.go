package ros

import (
	"errors"
	"fmt"
	"time"

	"quarry/internal/ros/cdr"
	"quarry/internal/ros/interfaces"
	"quarry/internal/ros/transport"
)

// ErrNoServices is the error of asking for a service on a transport that has none.
var ErrNoServices = errors.New("only the transport rcl has services")

// serviceQoS keeps as many calls as ROS's parameter services do.
var serviceQoS = QoS{Depth: 1000}

// interfacePointer lets callers name a request's or response's type alone.
type interfacePointer[T any] interface {
	*T
	interfaces.Message
}

// HasServices reports whether the node's transport has them.
func (n *Node) HasServices() bool {
	_, has := n.transport.(transport.Services)
	return has
}

func openService[P transport.Port](n *Node, name, typeName string, create func(transport.Services, transport.Topic) (P, error)) (port P, err error) {
	services, has := n.transport.(transport.Services)
	if !has {
		return port, ErrNoServices
	}
	if name, err = n.args.resolveService(n.id, name); err != nil {
		return port, err
	}
	return open(n, transport.Topic{Name: name, Type: typeName, QoS: serviceQoS}, func(t transport.Topic) (P, error) { return create(services, t) })
}

// serve has Spin call answer with each request. It may reply later, once.
func serve[T any, P interfacePointer[T]](n *Node, name, typeName string, answer func(request T, reply func(interfaces.Message))) error {
	server, err := openService(n, name, typeName, transport.Services.Serve)
	if err != nil {
		return err
	}
	n.executor.sources.add(&source{depth: serviceQoS.Depth, deliverNext: func() bool {
		sample, send := server.Take()
		if sample == nil {
			return false
		}
		var request T
		if err := cdr.Unmarshal(sample, P(&request)); err != nil {
			n.Warnf("dropping a request to %s: %v", name, err)
			return true
		}
		answer(request, func(response interfaces.Message) { go n.reply(name, response, send) })
		return true
	}})
	n.arrivals.Notify()
	return nil
}

// reply is kept off Spin: the middleware waits until it has discovered the client, and may give up too soon.
func (n *Node) reply(service string, response interfaces.Message, send func([]byte) error) {
	const patience, pause = 10 * time.Second, 20 * time.Millisecond
	sample, err := cdr.Marshal(response)
	for began := time.Now(); sample != nil && time.Since(began) < patience; time.Sleep(pause) {
		if err = send(sample); err == nil || errors.Is(err, transport.ErrClosed) {
			return
		}
	}
	n.Debugf("replying on %s: %v", service, err)
}

// ServeTrigger offers a std_srvs/srv/Trigger. Spin calls answer, which may reply later, once.
func (n *Node) ServeTrigger(name string, answer func(reply func(success bool, message string))) error {
	return serve(n, name, "std_srvs/srv/Trigger", func(_ interfaces.Ignored, reply func(interfaces.Message)) {
		answer(func(success bool, message string) {
			reply(&interfaces.TriggerResponse{Success: success, Message: printable(message)})
		})
	})
}

// Client calls a service. It is for the goroutine that spins.
type Client[Response any] struct {
	port        transport.Client
	pending     map[int64]func(Response)
	deliverNext func() bool
}

// Connect makes a client.
func Connect[Response any, P interfacePointer[Response]](n *Node, name, typeName string) (*Client[Response], error) {
	port, err := openService(n, name, typeName, transport.Services.Connect)
	if err != nil {
		return nil, err
	}
	c := &Client[Response]{port: port, pending: map[int64]func(Response){}}
	c.deliverNext = func() bool {
		sample, sequence := port.Take()
		if receive := c.pending[sequence]; sample != nil && receive != nil {
			delete(c.pending, sequence)
			var response Response
			if err := cdr.Unmarshal(sample, P(&response)); err != nil {
				n.Warnf("dropping a response of %s: %v", name, err)
			} else {
				receive(response)
			}
		}
		return sample != nil
	}
	n.executor.sources.add(&source{depth: serviceQoS.Depth, deliverNext: c.deliverNext})
	return c, nil
}

// Ready reports whether a server would hear a call.
func (c *Client[Response]) Ready() bool { return c.port.Matched() > 0 }

// Call sends a request. If a response comes, Spin calls receive with it, unless that is nil.
func (c *Client[Response]) Call(request interfaces.Message, receive func(Response)) error {
	const mostPending = 1000 // a server that never answers must not fill the memory
	sample, err := cdr.Marshal(request)
	if err != nil {
		return err
	}
	sequence, err := c.port.Send(sample)
	if err != nil {
		return fmt.Errorf("calling a service: %w", err)
	}
	delete(c.pending, sequence-mostPending)
	if receive != nil {
		c.pending[sequence] = receive
	}
	return nil
}
