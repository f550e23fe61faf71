package nodes

import (
	"fmt"
	"strconv"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/player"
	"quarry/nodes/internal/wire"
	"quarry/strategy"
)

func moveTopic(robot string) string { return robot + "/move" }

type perceptionNode struct{}

func (*perceptionNode) declare(*parameters) {}

func (*perceptionNode) start(h *host) error {
	robots := h.setup.Robots
	p := player.NewPerception(h.setup, player.PerceptionOutputs{
		Heartbeat: advertise[msgs.Heartbeat](h, heartbeatTopic, ros.Reliable),
		Percept:   advertiseEach[msgs.Percept](h, 0, h.setup.Evader(), perceptTopic),
		Work:      h.work,
		Log:       h,
	})
	subscribe(h, stateTopic, repeated, p.OnState)
	subscribeEach(h, len(robots), statusTopic, repeated, p.OnStatus)
	h.keepBeating(p.Beat)
	h.Every(wire.Period, func() { h.diagnose(p.Trouble(h.now()), p.Strayed, "ready") })
	return nil
}

// sideNode is what the two strategy nodes have in common.
type sideNode struct {
	cfg    player.Config
	memory string
}

func newSideNode() sideNode {
	return sideNode{cfg: player.Config{Duration: 1, Options: strategy.PlayerOptions{Deadline: 200 * time.Millisecond}}}
}

func (n *sideNode) declare(p *parameters) {
	p.seed(&n.cfg.Options.Seed, "Makes the draws repeatable, and so predictable. Below 0, they come from the operating system.")
	p.seconds(&n.cfg.Options.Deadline, "deadline", 0, 3600, "Seconds for a stage's LP, after which the plan's stored strategy is played. 0 sets no limit.")
	bounded(p, &n.cfg.Duration, "move_duration", 0.001, 3600, "Seconds that a velocity goal asks a move to take, at the least.")
	ros.Declare(&p.Params, &n.memory, "memory", "A file that keeps the belief, promise and drawn move through a restart. Without one, a restart restarts the guarantee.")
	p.then(func() error {
		if n.memory == "" {
			return nil
		}
		n.cfg.Memory = player.File(n.memory)
		data, err := n.cfg.Memory.Load()
		if err == nil && !player.IsMemory(data) {
			return fmt.Errorf("the parameter memory names %s, which holds something else", n.memory)
		}
		if err == nil {
			err = n.cfg.Memory.Save(data)
		}
		if err != nil {
			return fmt.Errorf("the parameter memory names a file that cannot be kept: %w", err)
		}
		return nil
	})
}

// outputs opens the topics of a side whose robots are those from first up to, and without, end.
func (*sideNode) outputs(h *host, side string, first, end int) player.Outputs {
	return player.Outputs{
		Heartbeat: advertise[msgs.Heartbeat](h, heartbeatTopic, ros.Reliable),
		Chosen:    advertise[msgs.Chosen](h, chosenTopic(side), ros.Reliable),
		Goal:      advertiseEach[msgs.VelocityGoal](h, first, end, goalTopic),
		Move:      advertiseEach[msgs.Choice](h, first, end, moveTopic),
		Decision:  advertise[msgs.Decision](h, decisionTopic(side), ros.Reliable),
		Log:       h,
	}
}

type sidePlayer interface {
	Beat(time.Duration)
	Trouble(time.Duration) string
	Decision() *msgs.Decision
}

func (*sideNode) watch(h *host, p sidePlayer) {
	h.keepBeating(p.Beat)
	h.Every(wire.Period, func() {
		d, concern := p.Decision(), ""
		if d.GuaranteeSince > 0 {
			concern = "the guarantee restarted at stage " + strconv.Itoa(int(d.GuaranteeSince))
		}
		h.diagnose(p.Trouble(h.now()), concern, "ready")
	})
}

type pursuerNode struct{ sideNode }

func newPursuerNode() *pursuerNode { return &pursuerNode{newSideNode()} }

func (n *pursuerNode) declare(p *parameters) {
	n.sideNode.declare(p)
	ros.Declare(&p.Params, &n.cfg.Options.Learn, "learn", "Learn the evader's habits, and use them where that costs the guarantee nothing.")
}

func (n *pursuerNode) start(h *host) error {
	p := player.NewPursuer(h.setup, h.plan, n.cfg, n.outputs(h, wire.Pursuer, 0, h.setup.Evader()))
	subscribe(h, stageTopic, repeated, p.OnStage)
	subscribeEach(h, h.setup.Evader(), perceptTopic, ros.Reliable, func(_ time.Duration, robot int, m *msgs.Percept) { p.OnPercept(robot, m) })
	n.watch(h, p)
	return nil
}

type evaderNode struct{ sideNode }

func newEvaderNode() *evaderNode { return &evaderNode{newSideNode()} }

func (n *evaderNode) declare(p *parameters) {
	n.sideNode.declare(p)
	ros.Declare(&p.Params, &n.cfg.Person, "person", "A person chooses each move, on `evader/choice`.")
}

func (n *evaderNode) start(h *host) error {
	e := player.NewEvader(h.setup, h.plan, n.cfg, n.outputs(h, wire.Evader, h.setup.Evader(), len(h.setup.Robots)))
	subscribe(h, stateTopic, repeated, e.OnState)
	if n.cfg.Person {
		subscribe(h, choiceTopic, ros.Reliable, func(_ time.Duration, m *msgs.Choice) { e.OnChoice(m) })
	}
	n.watch(h, e)
	return nil
}
