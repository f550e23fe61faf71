package nodes

import (
	"cmp"
	"strconv"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/referee"
	"quarry/nodes/internal/wire"
	"quarry/strategy"
)

type refereeNode struct{ cfg referee.Config }

func newRefereeNode() *refereeNode { return &refereeNode{referee.Defaults()} }

func (n *refereeNode) declare(p *parameters) {
	const most = 1 << 30
	cfg := &n.cfg
	bounded(p, &cfg.Episodes, "episodes", 0, most, "How many episodes to play. 0 plays on for ever.")
	bounded(p, &cfg.MaxStages, "max_stages", 0, most, "The stage at which an episode stops. 0 takes the one from which all rewards together are worth under 0.001.")
	ros.Declare(&p.Params, &cfg.Autostart, "autostart", "Start without the command `start`. Meant for simulators.")
	p.seed(&cfg.Seed, "Makes the starts and slips repeatable. Below 0, they come from the operating system.")
	p.seconds(&cfg.Intermission, "intermission", 0, 3600, "Seconds between the end of an episode and the drive back.")
	p.seconds(&cfg.Patience, "patience", 0, 3600, "Seconds that a teleoperated robot may stand still before that counts as its move.")
	p.seconds(&cfg.Timeout, "node_timeout", 0.1, 60, "Seconds of silence after which a node counts as lost.")
	ros.Declare(&p.Params, &cfg.External, "external", "Which of `perception`, `pursuer` and `evader` are your own nodes and send no heartbeat.")
	p.then(func() (err error) {
		for _, name := range cfg.External {
			err = cmp.Or(err, checkWord("external", name, []string{wire.Perception, wire.Pursuer, wire.Evader}))
		}
		return err
	})
}

func (n *refereeNode) start(h *host) error {
	if n.cfg.MaxStages == 0 {
		n.cfg.MaxStages = strategy.Horizon(h.setup.Arena)
	}
	stage, state := advertise[msgs.Stage](h, stageTopic, ros.Reliable), advertise[msgs.State](h, stateTopic, ros.QoS{Depth: 64})
	r := referee.New(h.setup, n.cfg, func(s *msgs.State) { state(s); stage(&s.Stage) }, h)

	robots := len(h.setup.Robots)
	// The drivers wait for a lost stop to be sent again; the referee takes the next that comes.
	h.err = cmp.Or(h.err, ros.SubscribePromptly(h.Node, estopTopic, estopDepth, func(m *msgs.Bool) { r.OnEstop(h.now(), m.Data) }))
	subscribe(h, commandTopic, ros.Reliable, func(now time.Duration, m *msgs.String) { r.OnCommand(now, m.Data) })
	subscribe(h, heartbeatTopic, ros.QoS{BestEffort: true, Depth: 64}, r.OnHeartbeat)
	subscribeEach(h, robots, statusTopic, repeated, r.OnStatus)
	subscribeEach(h, h.setup.Evader(), perceptTopic, ros.Reliable, r.OnPercept)
	subscribeEach(h, robots, goalTopic, ros.Reliable, r.OnGoal)
	for _, side := range []string{wire.Pursuer, wire.Evader} {
		subscribe(h, chosenTopic(side), ros.Reliable, func(now time.Duration, m *msgs.Chosen) { r.OnChosen(now, side, m) })
	}
	h.Every(wire.Tick, func() {
		r.Tick(h.now())
		s, trouble, concern := r.State(), "", ""
		switch s.Hold {
		case referee.Finished:
		case referee.NotStarted:
			concern = s.Hold
		default:
			trouble = s.Hold
		}
		h.diagnose(trouble, concern, cmp.Or(s.Hold, "playing"), "awaited", s.Awaited,
			"episode", strconv.Itoa(int(s.Stage.Episode)), "stage", strconv.Itoa(int(s.Stage.Number)))
	})
	h.atExit(func() { r.OnCommand(h.now(), "pause") })
	return nil
}
