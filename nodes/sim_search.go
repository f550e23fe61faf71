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

const (
	intruderName      = "intruder"
	intruderPoseTopic = "intruder/pose"
	intruderWalkTopic = "intruder/cmd_vel"
	personKind        = "person"
)

// searchSimNode is the simulator, with what a search adds: somebody to find, and things that are not on the map.
type searchSimNode struct {
	*simNode
	kind      string
	furniture []float64
	doors     []float64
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
	p.oneOf(&n.kind, intruderName, []string{string(search.Nobody), string(search.Walker), string(search.Hider), personKind},
		"Who is in: `none`, a `walker`, who strolls, or a `hider`, who keeps out of sight. They move while the robots search. A `person` is moved from the page, at any time.")
	ros.Declare(&p.Params, &n.furniture, "furniture", "Boxes that are not on the map, such as crates and shut doors: the x and y of two opposite corners, for each.")
	ros.Declare(&p.Params, &n.doors, "doors", "Doors that shut: for each, a box as in `furniture`, and the seconds of searching after which it is there.")
	ros.Declare(&p.Params, &n.posesFile, "poses", "A file for the true poses of the robots and the intruder, as CSV.")
	p.then(func() error {
		if len(n.furniture)%4 != 0 {
			return fmt.Errorf("the parameter furniture takes four numbers for each box, and has %d", len(n.furniture))
		}
		if len(n.doors)%doorNumbers != 0 {
			return fmt.Errorf("the parameter doors takes five numbers for each door, and has %d", len(n.doors))
		}
		return nil
	})
}

func (n *searchSimNode) start(h *host) error {
	kind := search.IntruderKind(n.kind)
	if n.kind == personKind {
		kind = search.Walker // for a place to begin
	}
	newIntruder, err := h.searchPlan.Intruders(context.Background(), kind)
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
	n.sensors = append([]func(msgs.Time){n.openIntruder(h), n.doorShutter(), func(msgs.Time) { n.recordPoses(h) }}, n.sensors...)
	subscribe(h, ordersTopic, repeated, func(_ time.Duration, m *msgs.Orders) { n.searching = m.Running && m.Begun })
	subscribe(h, perceptionTopic, repeated, func(now time.Duration, m *msgs.PerceptionReport) {
		n.perceived, n.perceivedAt = locate.Stamp(m.Stamp), now
		n.pace(now)
	})
	n.waits = func(now time.Duration) bool { return n.outrunsPerception(now) || n.outrunsDrivers(now) }
	return nil
}

// outrunsDrivers has a simulator that hurries wait for a driver that is late. Its scans would be placed by an old pose.
func (n *searchSimNode) outrunsDrivers(now time.Duration) bool {
	const patience = 2 * time.Second
	for robot, heard := range n.heard {
		if n.speed > 1 && n.searching && !n.answered[robot] && now-heard < patience {
			return true
		}
	}
	return false
}

// outrunsPerception keeps the simulator from making scans faster than they are read: each that is lost gives the intruder ground.
func (n *searchSimNode) outrunsPerception(now time.Duration) bool {
	const patience = 2 * time.Second
	behind := time.Duration(n.steps)*simStep - n.perceived
	return n.perceivedAt > 0 && now-n.perceivedAt < patience && now-n.stepped < patience/4 && behind >= 2*time.Duration(n.scanEvery)*simStep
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
