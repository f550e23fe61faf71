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

	leader   wire.Link // the referee or the coordinator
	drivers  []wire.Link
	mismatch string
}

func newViewerNode() *viewerNode {
	return &viewerNode{listen: address.Default, frame: "map", leader: wire.Link{Timeout: viewerTimeout}}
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

func viewerOutputs(h *host) viewer.Outputs {
	return viewer.Outputs{Command: advertise[msgs.String](h, commandTopic, ros.Reliable), Estop: advertise[msgs.Bool](h, pageEstopTopic, ros.Reliable)}
}

// start reads every topic best effort, so that a viewer on a slow link never holds up a writer.
func (n *viewerNode) start(h *host) error {
	out := viewerOutputs(h)
	out.Choice = advertise[msgs.Choice](h, choiceTopic, ros.Reliable)
	board := viewer.NewBoard(h.setup.Arena, h.setup.Plan, out)
	subscribe(h, ordersTopic, repeated, func(_ time.Duration, o *msgs.Orders) { board.OnOrders(o) })
	subscribe(h, stateTopic, repeated, func(now time.Duration, s *msgs.State) {
		if !n.leader.Accept(now, s.Stage.Session, s.Stage.Sequence) {
			return
		}
		n.mismatch = wire.Mismatch(wire.Referee, s.Stage.Plan, h.setup.Plan).Text
		if n.mismatch == "" && h.setup.Fits(s) {
			board.OnState(s)
		}
	})
	subscribeEach(h, h.setup.Evader(), perceptTopic, repeated, func(_ time.Duration, robot int, p *msgs.Percept) { board.OnPercept(robot, p) })
	for side, name := range map[viewer.Side]string{viewer.Pursuer: wire.Pursuer, viewer.Evader: wire.Evader} {
		subscribe(h, decisionTopic(name), repeated, func(_ time.Duration, d *msgs.Decision) { board.OnDecision(side, d) })
	}
	return n.show(h, board, wire.Referee, func() bool { return obeysPerson(h, chosenTopic(wire.Evader), choiceTopic) })
}

// show follows the drivers, and puts a board on the page and in RViz.
func (n *viewerNode) show(h *host, board viewer.Subject, leader string, personPlays func() bool) error {
	n.drivers = slices.Repeat([]wire.Link{{Timeout: viewerTimeout}}, len(h.setup.Robots))
	subscribeEach(h, len(n.drivers), statusTopic, repeated, func(now time.Duration, robot int, s *msgs.DriverStatus) {
		if n.drivers[robot].Accept(now, s.Session, s.Sequence) {
			board.OnStatus(robot, s)
		}
	})
	subscribeEach(h, len(n.drivers), boundTopic, repeated, func(_ time.Duration, robot int, m *msgs.PoseError) { board.OnPoseError(robot, m) })
	if err := cmp.Or(h.err, n.paint(h, board)); err != nil {
		return err
	}
	url, err := n.serve(h, board)
	h.Every(viewerTick, func() {
		trouble := cmp.Or(n.leader.Trouble(h.now(), leader), n.mismatch)
		for robot := range n.drivers {
			if !n.drivers[robot].Alive(h.now()) {
				board.OnStatus(robot, nil)
			}
		}
		board.Tick(trouble, personPlays())
		h.diagnose(trouble, n.doubt, "ready", "page", url)
	})
	return err
}

// obeysPerson reports whether the node that tells of some moves listens for a person's wishes. A recorder may listen too.
func obeysPerson(h *host, moves, wishes string) bool {
	choosers := h.Publishers(moves)
	return slices.ContainsFunc(h.Subscribers(wishes), func(listener ros.Endpoint) bool {
		return listener.Node != "" && slices.ContainsFunc(choosers, func(chooser ros.Endpoint) bool { return chooser.Node == listener.Node })
	})
}

// paint publishes markers while anyone listens.
func (n *viewerNode) paint(h *host, board viewer.Subject) error {
	markers, err := ros.Advertise[msgs.MarkerArray](h.Node, markersTopic, ros.Reliable)
	if err != nil {
		return err
	}
	painter := viewer.NewPainter(board, n.frame, n.arenaOrigin)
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

func (n *viewerNode) serve(h *host, board viewer.Subject) (url string, err error) {
	if n.listen == address.Off {
		return address.Off, nil
	}
	server, err := viewer.Serve(n.listen, board)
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
