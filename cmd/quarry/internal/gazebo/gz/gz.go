// Package gz speaks Gazebo's transport, which is ZeroMQ with a discovery of its own, on
// loopback. It needs none of Gazebo's libraries, and so fits whichever release is installed.
package gz

import (
	"cmp"
	"context"
	"crypto/rand"
	"io"
	"log"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// Config lists all that a client takes part in, by Gazebo's names.
type Config struct {
	Partition string
	// Subscriptions are called one at a time, with each message.
	Subscriptions map[string]func(data []byte)
	Publications  map[string]string // the type of each topic
	Service       string
}

// A Client is one process of a partition. It is safe for concurrent use.
type Client struct {
	Config
	id                            string
	topics, services              *channel
	pub, sub, requests, responses zmq4.Socket
	cancel                        context.CancelFunc

	mu    sync.Mutex
	found map[string]bool // topics, the service, and the addresses that have been dialled
}

// Join starts a client, which finds its topics as Gazebo advertises them.
func Join(config Config) (_ *Client, err error) {
	ctx, cancel := context.WithCancel(context.Background())
	c := &Client{Config: config, id: rand.Text(), cancel: cancel, found: map[string]bool{}}
	options := []zmq4.Option{zmq4.WithID(zmq4.SocketIdentity(c.id)), zmq4.WithLogger(log.New(io.Discard, "", 0)), zmq4.WithDialerMaxRetries(0)}
	c.pub, c.sub = zmq4.NewPub(ctx, options...), zmq4.NewSub(ctx, options...)
	c.requests, c.responses = zmq4.NewDealer(ctx, options...), zmq4.NewRouter(ctx, options...)
	defer func() {
		if err != nil {
			c.Close()
		}
	}()
	if err := cmp.Or(c.pub.Listen(onLoopback+"0"), c.responses.Listen(onLoopback+"0")); err != nil {
		return nil, err
	}
	subscriptions := map[string]func([]byte){}
	for topic, receive := range c.Subscriptions {
		subscriptions[c.qualified(topic)] = receive
		if err := c.sub.SetOption(zmq4.OptionSubscribe, c.qualified(topic)); err != nil {
			return nil, err
		}
	}
	if c.topics, err = join(topicsPort); err != nil {
		return nil, err
	}
	if c.services, err = join(servicesPort); err != nil {
		return nil, err
	}
	go c.topics.listen(func(publisher proto) {
		if topic := publisher.text(topicField); subscriptions[topic] != nil && c.dial(c.sub, publisher) {
			// Gazebo sends nothing on a topic until it hears that someone listens.
			c.topics.announce(newConnection, c.id, topic, publisher.text(addressField), publisher.text(ownerField), publisher.field(messageField).text(2))
		}
	})
	go c.services.listen(func(publisher proto) {
		if publisher.text(topicField) == c.qualified(c.Service) {
			c.dial(c.requests, publisher)
		}
	})
	go receive(ctx, c.sub, func(frames [][]byte) { // the topic, the sender, the message and its type
		if len(frames) >= 4 && subscriptions[string(frames[0])] != nil {
			subscriptions[string(frames[0])](frames[2])
		}
	})
	go receive(ctx, c.responses, func([][]byte) {})
	go c.advertise(ctx)
	return c, nil
}

func (c *Client) qualified(name string) string { return "@/" + c.Partition + "@" + name }

func address(s zmq4.Socket) string { return "tcp://" + s.Addr().String() }

// dial connects to a publisher or a service, unless that is done already, and reports whether it is.
func (c *Client) dial(socket zmq4.Socket, publisher proto) bool {
	at := publisher.text(addressField)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.found[at] = c.found[at] || socket.Dial(at) == nil
	c.found[publisher.text(topicField)] = c.found[at]
	return c.found[at]
}

func receive(ctx context.Context, socket zmq4.Socket, take func(frames [][]byte)) {
	for ctx.Err() == nil {
		if m, err := socket.Recv(); err == nil {
			take(m.Frames)
		}
	}
}

// advertise is also the heartbeat: Gazebo forgets a process that is silent for three seconds.
func (c *Client) advertise(ctx context.Context) {
	for {
		for topic, typeName := range c.Publications {
			c.topics.announce(advertise, c.id, c.qualified(topic), address(c.pub), "", typeName)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Second / 2):
		}
	}
}

// Missing returns a topic or the service that Gazebo has not yet advertised or subscribed to, or "".
func (c *Client) Missing() string {
	heard := c.pub.(zmq4.Topics).Topics()
	c.mu.Lock()
	defer c.mu.Unlock()
	for topic := range c.Subscriptions {
		if !c.found[c.qualified(topic)] {
			return topic
		}
	}
	for topic := range c.Publications {
		if !slices.Contains(heard, c.qualified(topic)) {
			return topic
		}
	}
	if !c.found[c.qualified(c.Service)] {
		return c.Service
	}
	return ""
}

// Publish sends a message on one of the publications.
func (c *Client) Publish(topic string, data []byte) error {
	return c.pub.SendMulti(zmq4.NewMsgFrom([]byte(c.qualified(topic)), []byte(address(c.pub)), data, []byte(c.Publications[topic])))
}

// Request calls the service, and does not wait for its answer.
func (c *Client) Request(data []byte, requestType, responseType string) error {
	// After our address come the ids of our socket, our node and the request.
	return c.requests.SendMulti(zmq4.NewMsgFromString([]string{
		c.qualified(c.Service), address(c.responses), c.id, c.id, c.id, string(data), requestType, responseType,
	}))
}

// Close leaves the partition.
func (c *Client) Close() {
	c.cancel()
	for _, ch := range []*channel{c.topics, c.services} {
		if ch != nil {
			_ = ch.Close()
		}
	}
	for _, socket := range []zmq4.Socket{c.pub, c.sub, c.requests, c.responses} {
		_ = socket.Close()
	}
}
