package player

import (
	"slices"
	"time"

	"quarry/game"
	"quarry/msgs"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
	"quarry/strategy"
)

// A Pursuer is the pursuer's node. It hears only percepts and the stage.
type Pursuer struct {
	side
	resolver *strategy.Pursuer
	stage    msgs.Stage
	percepts []msgs.Percept
}

// NewPursuer returns a node that knows only what its memory holds.
func NewPursuer(setup *play.Setup, plan *strategy.Plan, cfg Config, out Outputs) *Pursuer {
	resolver := strategy.NewPursuer(plan, cfg.Options)
	return &Pursuer{
		side: newSide(wire.Pursuer, setup, plan, resolver, cfg, out), resolver: resolver,
		percepts: make([]msgs.Percept, setup.Evader()),
	}
}

// OnStage takes the referee's word, and answers it.
func (p *Pursuer) OnStage(now time.Duration, s *msgs.Stage) {
	if !p.hears(now, s) {
		return
	}
	if p.stage = *s; s.Terminal && p.turn().Next() == wire.TurnOf(s) && s.LastPursuerAction == p.decision.Action {
		p.fail(p.resolver.End()) // the last stage teaches something of the evader's habits too
		p.decision = msgs.Decision{}
	}
	p.play()
}

// OnPercept takes one robot's percept. The first of a stage counts.
func (p *Pursuer) OnPercept(robot int, percept *msgs.Percept) {
	if !p.current(&p.percepts[robot]) {
		if p.percepts[robot] = *percept; p.current(percept) {
			p.play()
		}
	}
}

func (p *Pursuer) current(percept *msgs.Percept) bool {
	return percept.Game != 0 && wire.Turn{Game: percept.Game, Episode: percept.Episode, Stage: percept.Stage} == wire.TurnOf(&p.stage)
}

// percept joins the robots' percepts, if all are of this stage.
func (p *Pursuer) percept() (percept int, ok bool) {
	var classes []int
	for i := range p.percepts {
		if !p.current(&p.percepts[i]) {
			return 0, false
		}
		classes = append(classes, int(p.percepts[i].ClassID))
	}
	if slices.Min(classes) < 0 || slices.Max(classes) >= p.setup.Arena.Classes() {
		return -1, true // joined, they might pass for a possible percept
	}
	return p.setup.Arena.JoinPercept(classes), true
}

func (p *Pursuer) play() {
	if p.turn() != wire.TurnOf(&p.stage) {
		percept, ok := p.percept()
		if !ok || !wire.Deciding(p.stage.Phase) {
			return
		}
		agent, restart := game.AgentState{Percept: percept}, ""
		if p.stage.LastPursuerAction != p.decision.Action {
			restart = "the move that was played is not the one that this node drew"
		}
		observe := func() error { return p.resolver.Observe(game.Observation{Agent: agent}) }
		if p.fail(p.decide(&p.stage, agent, restart, observe, p.resolver.Decide)); p.decision.Game == 0 {
			return
		}
		p.memorise()
	}
	p.answer(&p.stage, 0, p.setup.Arena.SplitActionAt(p.decidedOn, int(p.decision.Action)), p.likeliest)
}

// likeliest returns where a robot most likely stands.
func (p *Pursuer) likeliest(robot int) msgs.Point {
	if len(p.decision.Belief) == 0 {
		return msgs.Point{}
	}
	return p.decision.Belief[0].Positions[robot]
}
