package player

import (
	"time"

	"quarry/game"
	"quarry/msgs"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
	"quarry/strategy"
)

// An Evader is the evader's node.
type Evader struct {
	side
	resolver *strategy.Evader
	stage    msgs.Stage
	position msgs.Point // in the game
}

// undrawn is the action of a person who has not chosen yet.
const undrawn = -1

// NewEvader returns a node that knows only what its memory holds.
func NewEvader(setup *play.Setup, plan *strategy.Plan, cfg Config, out Outputs) *Evader {
	resolver := strategy.NewEvader(plan, cfg.Options)
	return &Evader{side: newSide(wire.Evader, setup, plan, resolver, cfg, out), resolver: resolver}
}

// OnState takes the referee's word, and answers it.
func (e *Evader) OnState(now time.Duration, s *msgs.State) {
	if !e.hears(now, &s.Stage) || !e.setup.Fits(s) {
		return
	}
	e.position = s.Robots[e.setup.Evader()].Position
	if e.stage = s.Stage; e.turn() != wire.TurnOf(&e.stage) && wire.Deciding(e.stage.Phase) {
		state := e.setup.GameState(s)
		agent := game.AgentStateOf(e.setup.Arena, state)
		observe := func() error {
			return e.resolver.Observe(int(e.stage.LastPursuerAction), game.Observation{Agent: agent})
		}
		draw := func() (strategy.Decision, error) { return e.resolver.Decide(state) }
		if e.fail(e.decide(&e.stage, agent, "", observe, draw)); e.cfg.Person {
			e.decision.Action, e.decision.GuaranteeHolds, e.decision.Reason = undrawn, false, "a person chooses the evader's moves"
		}
		e.memorise()
	}
	e.play()
}

// OnChoice takes a person's move. The first of a stage counts.
func (e *Evader) OnChoice(c *msgs.Choice) {
	if e.decision.Action != undrawn || e.turn() != (wire.Turn{Game: c.Game, Episode: c.Episode, Stage: c.Stage}) {
		return
	}
	if moves := e.setup.Arena.Moves(e.setup.Evader(), wire.Vec(e.position)); c.Move < 0 || int(c.Move) >= moves {
		e.log.Warnf("ignoring the choice %d: the evader's moves are 0 to %d", c.Move, moves-1)
		return
	}
	e.decision.Action = c.Move
	e.memorise()
	e.play()
}

func (e *Evader) play() {
	if e.turn() == wire.TurnOf(&e.stage) && e.decision.Action != undrawn {
		e.answer(&e.stage, e.setup.Evader(), []int{int(e.decision.Action)}, func(int) msgs.Point { return e.position })
	}
}
