package nodes

import (
	"cmp"
	"strconv"
	"strings"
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
	p.seconds(&cfg.StageTime, "stage_time", 0, 3600, "Makes every stage last this many seconds, or a multiple, so that its length tells the pursuer nothing. 0 waits for nothing.")
	p.seconds(&cfg.PlacingTime, "placing_time", 0, 3600, "The same for the drive to the starts, which would tell where the evader begins.")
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
	r := referee.New(h.setup, n.cfg, referee.Outputs{
		State: advertise[msgs.State](h, stateTopic, ros.QoS{Depth: 64}), Stage: advertise[msgs.Stage](h, stageTopic, ros.Reliable),
		Work: h.work, Log: h,
	})

	robots := len(h.setup.Robots)
	// The drivers wait for a lost stop to be sent again; the referee takes the next that comes.
	for topic, button := range estopButtons {
		h.err = cmp.Or(h.err, ros.SubscribePromptly(h.Node, topic, estopDepth, func(m *msgs.Bool) { r.OnEstop(h.now(), button, m.Data) }))
	}
	// A reliable reader would hold a new publisher's first words back for up to 3 s, and then obey them after a later pause.
	_, err := ros.SubscribeFrom(h.Node, commandTopic, repeated, func(sender uint64, m *msgs.String) { r.OnCommand(h.now(), sender, m.Data) })
	h.err = cmp.Or(h.err, err)
	subscribe(h, heartbeatTopic, ros.QoS{BestEffort: true, Depth: 64}, r.OnHeartbeat)
	subscribeEach(h, robots, statusTopic, repeated, r.OnStatus)
	subscribeEach(h, h.setup.Evader(), perceptTopic, ros.Reliable, r.OnPercept)
	subscribeEach(h, robots, boundTopic, repeated, func(_ time.Duration, robot int, m *msgs.PoseError) { r.OnBound(robot, m) })
	subscribeEach(h, robots, moveTopic, ros.Reliable, r.OnMove)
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
		h.diagnose(trouble, concern, cmp.Or(s.Hold, "playing"), "awaited", s.Awaited, "by_hand", strings.Join(r.ByHand(), " "),
			"episode", strconv.Itoa(int(s.Stage.Episode)), "stage", strconv.Itoa(int(s.Stage.Number)))
	})
	h.atExit(func() { r.Obey(h.now(), "pause") })
	return serveCommands(h, r)
}
