package nodes

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
	"quarry/nodes/internal/world"
	"quarry/search"
)

const intruderName = "intruder"

// searchSimNode is the simulator, with what a search adds: somebody to find, and things that are not on the map.
type searchSimNode struct {
	*simNode
	kind      string
	furniture []float64
	posesFile string

	intruder  search.Intruder // nil if nobody is in
	walker    *world.Walker
	searching bool
	poses     *bufio.Writer // may be nil

	perceived, perceivedAt time.Duration // the latest scan that perception has had, and when it last said so
}

func newSearchSimNode() *searchSimNode {
	n := &searchSimNode{simNode: newSimNode(), kind: string(search.Nobody)}
	n.beams = 360
	return n
}

func (n *searchSimNode) declare(p *parameters) {
	n.simNode.declare(p)
	p.oneOf(&n.kind, intruderName, []string{string(search.Nobody), string(search.Walker), string(search.Hider)},
		"Who is in: `none`, a `walker`, who strolls, or a `hider`, who keeps out of sight. They move while the robots search.")
	ros.Declare(&p.Params, &n.furniture, "furniture", "Boxes that are not on the map, such as crates and shut doors: the x and y of two opposite corners, for each.")
	ros.Declare(&p.Params, &n.posesFile, "poses", "A file for the true poses of the robots and the intruder, as CSV.")
	p.then(func() error {
		if len(n.furniture)%4 != 0 {
			return fmt.Errorf("the parameter furniture takes four numbers for each box, and has %d", len(n.furniture))
		}
		return nil
	})
}

func (n *searchSimNode) start(h *host) error {
	newIntruder, err := h.searchPlan.Intruders(context.Background(), search.IntruderKind(n.kind))
	if err != nil {
		return badinput.Errorf("%w", err)
	}
	if err := n.openPoses(h); err != nil {
		return err
	}
	n.scanEvery = max(int(1/(h.search.ScanRate*simStep.Seconds())+geometry.Rounding), 1)
	for _, robot := range h.search.Robots {
		n.marks = append(n.marks, robot.Start)
	}
	if err := n.simNode.start(h); err != nil {
		return err
	}
	n.world.Boxes = wire.UnpackRects(n.furniture)
	if n.intruder = newIntruder(); n.intruder != nil {
		n.walker = n.world.AddWalker(n.intruder.Begin(n.world.Positions(), rand.New(rand.NewPCG(n.cfg.Seed, 1))))
	}
	publishPose := advertise[msgs.PoseStamped](h, intruderName+"/pose", ros.QoS{Depth: 1})
	n.sensors = append([]func(msgs.Time){func(stamp msgs.Time) { n.moveIntruder(stamp, publishPose) }, func(msgs.Time) { n.recordPoses(h) }}, n.sensors...)
	subscribe(h, ordersTopic, repeated, func(_ time.Duration, m *msgs.Orders) { n.searching = m.Running && m.Begun })
	subscribe(h, perceptionTopic, repeated, func(now time.Duration, m *msgs.PerceptionReport) {
		n.perceived, n.perceivedAt = locate.Stamp(m.Stamp), now
		n.pace(now)
	})
	n.waits = n.outrunsPerception
	return nil
}

// outrunsPerception keeps the simulator from making scans faster than they are read: each that is lost gives the intruder ground.
func (n *searchSimNode) outrunsPerception(now time.Duration) bool {
	const patience = 2 * time.Second
	behind := time.Duration(n.steps)*simStep - n.perceived
	return n.perceivedAt > 0 && now-n.perceivedAt < patience && now-n.stepped < patience/4 && behind >= 2*time.Duration(n.scanEvery)*simStep
}

func (n *searchSimNode) moveIntruder(stamp msgs.Time, publish func(*msgs.PoseStamped)) {
	if n.walker == nil || n.steps%n.scanEvery != 0 {
		return
	}
	if n.searching {
		n.walker.StepTo(n.intruder.Move(n.world.Positions(), float64(n.scanEvery)*simStep.Seconds()))
	}
	publish(&msgs.PoseStamped{Header: msgs.Header{Stamp: stamp, FrameID: locate.DefaultFrame}, Pose: locate.Raise(geometry.Pose{At: n.walker.At, Yaw: n.walker.Heading})})
}

func (n *searchSimNode) openPoses(h *host) error {
	if n.posesFile == "" {
		return nil
	}
	file, err := os.Create(n.posesFile)
	if err != nil {
		return badinput.Errorf("the parameter poses names a file that cannot be written: %w", err)
	}
	n.poses = bufio.NewWriter(file)
	_, _ = n.poses.WriteString("time,robot,x,y,yaw\n") // Flush returns any error
	h.atExit(func() {
		if err := errors.Join(n.poses.Flush(), file.Close()); err != nil {
			h.Errorf("the poses were not all written: %v", err)
		}
	})
	return nil
}

func (n *searchSimNode) recordPoses(h *host) {
	const every = 2 // steps
	if n.poses == nil || n.steps%every != 0 {
		return
	}
	write := func(name string, at geometry.Vec, yaw float64) {
		_, _ = fmt.Fprintf(n.poses, "%.3f,%s,%.4f,%.4f,%.4f\n", n.world.Seconds, name, at.X, at.Y, yaw)
	}
	for i, base := range n.world.Bases {
		write(h.setup.Robots[i].Name, base.Pose.At, base.Pose.Yaw)
	}
	if n.walker != nil {
		write(intruderName, n.walker.At, n.walker.Heading)
	}
}
