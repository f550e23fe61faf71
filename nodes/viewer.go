package nodes

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/input/address"
	"quarry/internal/input/badinput"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/viewer"
	"quarry/nodes/internal/wire"
)

const (
	viewerKind   = "viewer"
	markersTopic = "markers"

	viewerTick = 100 * time.Millisecond
	// The viewer's watchdog only changes the picture, so it can be lenient.
	viewerTimeout = 2 * time.Second
)

type viewerNode struct {
	listen, frame string
	doubt         string
	arenaOrigin   geometry.Pose

	board    *viewer.Board
	referee  wire.Link
	drivers  []wire.Link
	mismatch string
}

func newViewerNode() *viewerNode {
	return &viewerNode{listen: address.Default, frame: "map", referee: wire.Link{Timeout: viewerTimeout}}
}

func (n *viewerNode) declare(p *parameters) {
	ros.Declare(&p.Params, &n.listen, "listen", "Where to serve the page, as HOST:PORT, or `off`. If the default port is taken, another is used.")
	ros.Declare(&p.Params, &n.frame, "frame", "The markers' frame.")
	p.pose(&n.arenaOrigin, "arena_origin", "The arena's origin in that frame, as [x, y, yaw].")
	p.then(func() error {
		n.doubt = p.doubt
		if err := address.Check(n.listen); err != nil {
			return fmt.Errorf("the parameter listen: %w", err)
		}
		return nil
	})
}

func (n *viewerNode) start(h *host) error {
	n.board = viewer.NewBoard(h.setup.Arena, h.setup.Plan, viewer.Outputs{
		Command: advertise[msgs.String](h, commandTopic, ros.Reliable),
		Estop:   advertise[msgs.Bool](h, pageEstopTopic, ros.Reliable),
		Choice:  advertise[msgs.Choice](h, choiceTopic, ros.Reliable),
	})
	n.follow(h)
	if err := cmp.Or(h.err, n.paint(h)); err != nil {
		return err
	}
	url, err := n.serve(h)
	h.Every(viewerTick, func() {
		trouble := cmp.Or(n.referee.Trouble(h.now(), wire.Referee), n.mismatch)
		for robot := range n.drivers {
			if !n.drivers[robot].Alive(h.now()) {
				n.board.OnStatus(robot, nil)
			}
		}
		n.board.Tick(trouble, personPlays(h))
		h.diagnose(trouble, n.doubt, "ready", "page", url)
	})
	return err
}

// follow passes what the other nodes say to the board. It reads best effort, so
// that a viewer on a slow link never holds up a writer.
func (n *viewerNode) follow(h *host) {
	subscribe(h, ordersTopic, repeated, func(_ time.Duration, o *msgs.Orders) { n.board.OnOrders(o) })
	subscribe(h, stateTopic, repeated, func(now time.Duration, s *msgs.State) {
		if !n.referee.Accept(now, s.Stage.Session, s.Stage.Sequence) {
			return
		}
		n.mismatch = wire.Mismatch(wire.Referee, s.Stage.Plan, h.setup.Plan).Text
		if n.mismatch == "" && h.setup.Fits(s) {
			n.board.OnState(s)
		}
	})
	n.drivers = slices.Repeat([]wire.Link{{Timeout: viewerTimeout}}, len(h.setup.Robots))
	subscribeEach(h, len(n.drivers), statusTopic, repeated, func(now time.Duration, robot int, s *msgs.DriverStatus) {
		if n.drivers[robot].Accept(now, s.Session, s.Sequence) {
			n.board.OnStatus(robot, s)
		}
	})
	subscribeEach(h, len(n.drivers), boundTopic, repeated, func(_ time.Duration, robot int, m *msgs.PoseError) { n.board.OnPoseError(robot, m) })
	subscribeEach(h, h.setup.Evader(), perceptTopic, repeated, func(_ time.Duration, robot int, p *msgs.Percept) { n.board.OnPercept(robot, p) })
	for side, name := range map[viewer.Side]string{viewer.Pursuer: wire.Pursuer, viewer.Evader: wire.Evader} {
		subscribe(h, decisionTopic(name), repeated, func(_ time.Duration, d *msgs.Decision) { n.board.OnDecision(side, d) })
	}
}

// personPlays reports whether the node that chooses for the evader listens for a person's moves. A recorder may listen too.
func personPlays(h *host) bool {
	choosers := h.Publishers(chosenTopic(wire.Evader))
	return slices.ContainsFunc(h.Subscribers(choiceTopic), func(listener ros.Endpoint) bool {
		return listener.Node != "" && slices.ContainsFunc(choosers, func(chooser ros.Endpoint) bool { return chooser.Node == listener.Node })
	})
}

// paint publishes markers while anyone listens.
func (n *viewerNode) paint(h *host) error {
	markers, err := ros.Advertise[msgs.MarkerArray](h.Node, markersTopic, ros.Reliable)
	if err != nil {
		return err
	}
	painter := viewer.NewPainter(n.board, n.frame, n.arenaOrigin)
	send := func(paint func() *msgs.MarkerArray) func() {
		return func() {
			if markers.Matched() == 0 {
				return
			}
			if err := markers.Publish(paint()); err != nil {
				h.Debugf("%v", err) // the next will do as well
			}
		}
	}
	h.Every(time.Second, send(painter.Floor))
	h.Every(viewerTick, send(painter.Game))
	h.atExit(send(painter.Erase))
	return nil
}

func (n *viewerNode) serve(h *host) (url string, err error) {
	if n.listen == address.Off {
		return address.Off, nil
	}
	server, err := viewer.Serve(n.listen, n.board)
	if err != nil {
		return "", badinput.Errorf("viewer: cannot serve the page: %w", err)
	}
	h.atExit(server.Close)
	_, _ = fmt.Fprintf(h.stderr, "The page is at %s\n", server.URL) // whatever the log level: the port may not be the one asked for
	if server.Exposed {
		h.Warnf("the page has no password: whoever can reach %s can start the robots", n.listen)
	}
	return server.URL, nil
}
