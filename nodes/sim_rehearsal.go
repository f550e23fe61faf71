package nodes

import (
	"math"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// doorNumbers are the two corners of a door, and its time.
const doorNumbers = 5

// openIntruder returns what moves the intruder at each step, and says where it is.
func (n *searchSimNode) openIntruder(h *host) func(msgs.Time) {
	if n.walker == nil {
		return func(msgs.Time) {}
	}
	move := n.moveByItself
	if n.kind == personKind {
		move = n.followPerson(h)
	}
	publish := advertise[msgs.PoseStamped](h, intruderPoseTopic, ros.QoS{Depth: 1})
	return func(stamp msgs.Time) {
		move()
		publish(&msgs.PoseStamped{Header: msgs.Header{Stamp: stamp, FrameID: locate.DefaultFrame}, Pose: locate.Raise(geometry.Pose{At: n.walker.At, Yaw: n.walker.Heading})})
	}
}

func (n *searchSimNode) moveByItself() {
	if n.searching && n.steps%n.scanEvery == 0 {
		n.walker.StepTo(n.intruder.Move(n.world.Positions(), float64(n.scanEvery)*simStep.Seconds()))
	}
}

// followPerson takes velocities in the map's frame. The walker keeps to the speed that the plan was proved for, and stands when they stop coming.
func (n *searchSimNode) followPerson(h *host) (move func()) {
	const patience = 400 * time.Millisecond
	var velocity geometry.Vec
	var heard time.Duration
	subscribe(h, intruderWalkTopic, ros.Sensor, func(now time.Duration, m *msgs.Twist) {
		if wish := (geometry.Vec{X: m.Linear.X, Y: m.Linear.Y}); wish.Len() < math.Inf(1) {
			velocity, heard = wish.Limit(h.search.Intruder.Speed), now
		}
	})
	return func() {
		if h.now()-heard < patience {
			n.world.Walk(n.walker, velocity.Scale(simStep.Seconds()), h.search.Intruder.Radius)
		}
	}
}

// doorShutter returns what shuts each door when its time has come, and nobody is in the way.
func (n *searchSimNode) doorShutter() func(msgs.Time) {
	const room = 0.5 // metres
	open := slices.Collect(slices.Chunk(n.doors, doorNumbers))
	var searched time.Duration
	return func(msgs.Time) {
		if n.searching {
			searched += simStep
		}
		open = slices.DeleteFunc(open, func(door []float64) bool {
			box, everybody := wire.UnpackRects(door[:4]), n.world.Positions()
			if n.walker != nil {
				everybody = append(everybody, n.walker.At)
			}
			shuts := len(box) == 1 && searched.Seconds() >= door[4] && !slices.ContainsFunc(everybody, func(at geometry.Vec) bool { return box[0].Distance(at) < room })
			if shuts {
				n.world.Boxes = append(n.world.Boxes, box...)
			}
			return shuts
		})
	}
}
