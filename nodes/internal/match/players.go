package match

import (
	"cmp"
	"slices"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
)

var playerNodes = []string{wire.Perception, wire.Pursuer, wire.Evader}

// players follows the nodes that perceive and choose, and the people who take their places.
type players struct {
	plan     string
	external []string
	robots   []*fleet.Robot
	nodes    map[string]*player
}

type player struct {
	link  wire.Link
	pulse msgs.Heartbeat
}

func newPlayers(setup *play.Setup, cfg Config, robots []*fleet.Robot) players {
	p := players{plan: setup.Plan, external: cfg.External, robots: robots, nodes: map[string]*player{}}
	for _, name := range playerNodes {
		p.nodes[name] = &player{link: wire.Link{Timeout: cfg.Timeout}}
	}
	return p
}

// restarted takes a heartbeat, and reports whether it is the first of its session.
func (p *players) restarted(now time.Duration, pulse *msgs.Heartbeat) bool {
	n := p.nodes[pulse.Node]
	if n == nil || !n.link.Accept(now, pulse.Session, pulse.Sequence) {
		return false
	}
	before := n.pulse.Session
	n.pulse = *pulse
	return pulse.Session != before
}

// manual reports whether a person makes a robot's moves.
func (p *players) manual(robot int) bool { return wire.Manual(p.robots[robot].Status.Control) }

func (p *players) sideOf(robot int) string {
	if p.robots[robot].Evader {
		return wire.Evader
	}
	return wire.Pursuer
}

// foreign reports whether a side is played by somebody else: quarry's own nodes name their plan.
func (p *players) foreign(now time.Duration, side string) bool {
	return p.nodes[side].pulse.Plan == "" || !p.nodes[side].link.Alive(now)
}

// needs reports whether the game cannot go on without a node.
func (p *players) needs(name string) bool {
	robot := 0
	if name == wire.Evader {
		robot = len(p.robots) - 1
	}
	return !p.manual(robot) && !slices.Contains(p.external, name)
}

// fault names a node that has another plan, or else the first thing that is wrong.
func (p *players) fault(now time.Duration) (fault msgs.Reason) {
	for _, name := range playerNodes {
		n := p.nodes[name]
		if !p.foreign(now, name) && n.pulse.Plan != p.plan {
			return wire.Mismatch(name, n.pulse.Plan, p.plan)
		}
		if p.needs(name) {
			fault = cmp.Or(fault, n.link.Fault(now, name))
		}
		if n.link.Alive(now) && n.pulse.Fault != "" {
			fault = cmp.Or(fault, wire.Reasonf(msgs.ReasonNodeFault, "%s: %s", name, n.pulse.Fault))
		}
	}
	for i, r := range p.robots {
		if !r.Evader && p.manual(i) != p.manual(0) {
			return cmp.Or(fault, wire.Reasonf(msgs.ReasonMisconfigured, "either every pursuer is teleoperated or none: check the drivers' parameter control"))
		}
	}
	return fault
}

// ByHand names the robots whose moves a person makes, and their sides, which need no nodes.
func (m *Match) ByHand() (names []string) {
	for i, robot := range m.setup.Robots {
		if m.players.manual(i) {
			names = append(names, robot.Name, m.players.sideOf(i))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
