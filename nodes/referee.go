package nodes

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/match"
	"quarry/nodes/internal/wire"
	"quarry/strategy"
)

type refereeNode struct{ cfg match.Config }

func newRefereeNode() *refereeNode { return &refereeNode{match.Defaults()} }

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
	m := match.New(h.setup, n.cfg, match.Outputs{
		Outputs: fleetOutputs(h),
		State:   advertise[msgs.State](h, stateTopic, ros.QoS{Depth: 64}), Stage: advertise[msgs.Stage](h, stageTopic, ros.Reliable),
	})
	robots := len(h.setup.Robots)
	subscribe(h, heartbeatTopic, ros.QoS{BestEffort: true, Depth: 64}, m.OnHeartbeat)
	subscribeEach(h, h.setup.Evader(), perceptTopic, ros.Reliable, m.OnPercept)
	subscribeEach(h, robots, moveTopic, ros.Reliable, m.OnMove)
	subscribeEach(h, robots, goalTopic, ros.Reliable, m.OnGoal)
	for _, side := range []string{wire.Pursuer, wire.Evader} {
		subscribe(h, chosenTopic(side), ros.Reliable, func(now time.Duration, c *msgs.Chosen) { m.OnChosen(now, side, c) })
	}
	s := m.State()
	h.Every(wire.Tick, func() {
		m.Tick(h.now())
		diagnoseFleet(h, m.Fleet, "awaited", s.Awaited, "by_hand", strings.Join(m.ByHand(), " "),
			"episode", fmt.Sprint(s.Stage.Episode), "stage", fmt.Sprint(s.Stage.Number))
	})
	return connectFleet(h, m.Fleet, func() string { return fmt.Sprintf("at stage %d of episode %d", s.Stage.Number, s.Stage.Episode) })
}
