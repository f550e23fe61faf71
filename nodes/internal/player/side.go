package player

import (
	"cmp"
	"encoding"
	"slices"

	"quarry/game"
	"quarry/msgs"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
	"quarry/strategy"
)

// Config is what a strategy node is told.
type Config struct {
	Options  strategy.PlayerOptions
	Duration float64 // of a velocity goal, in seconds
	Memory   Memory  // nil for none
	Person   bool    // the evader's moves come as Choice messages
}

// Outputs is where a strategy node's messages go.
type Outputs struct {
	Heartbeat func(*msgs.Heartbeat)
	Chosen    func(*msgs.Chosen)
	Goal      func(robot int, g *msgs.VelocityGoal)
	Move      func(robot int, c *msgs.Choice) // in a route game
	Decision  func(*msgs.Decision)
	Log       wire.Logger
}

// A resolver is the pursuer or the evader of package strategy.
type resolver interface {
	Begin(episode int, agent game.AgentState) error
	Rejoin(episode, stage int, agent game.AgentState) error
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// A side is what the pursuer's node and the evader's have in common.
type side struct {
	member
	cfg      Config
	out      Outputs
	bounds   strategy.Bounds
	resolver resolver

	decision  msgs.Decision // the latest; its Game is 0 if there is none
	decidedOn int           // the percept, by which a joint action is numbered
	revealed  bool
}

func newSide(name string, setup *play.Setup, plan *strategy.Plan, m resolver, cfg Config, out Outputs) side {
	s := side{member: newMember(name, setup, out.Heartbeat, out.Log), cfg: cfg, out: out, bounds: plan.Bounds(), resolver: m}
	s.recall()
	return s
}

func (s *side) turn() wire.Turn {
	return wire.Turn{Game: s.decision.Game, Episode: s.decision.Episode, Stage: s.decision.Stage}
}

// Decision returns the latest decision. Its move is secret until the referee calls for it.
func (s *side) Decision() *msgs.Decision { return &s.decision }

// decide brings the resolver to a new stage, and draws its move. The resolver carries
// on by observe if it played the stage before; else it starts afresh.
func (s *side) decide(stage *msgs.Stage, agent game.AgentState, restart string, observe func() error, draw func() (strategy.Decision, error)) error {
	turn, since := wire.TurnOf(stage), s.decision.GuaranteeSince
	if s.turn().Next() != turn {
		restart = "the node did not play the stage before"
	}
	s.decision = msgs.Decision{}
	var err error
	switch restart = cmp.Or(stage.Restart, restart); {
	case turn.Stage == 0:
		restart, since, err = "", 0, s.resolver.Begin(int(turn.Episode), agent)
	case restart == "":
		err = observe()
	default:
		err = s.resolver.Rejoin(int(turn.Episode), int(turn.Stage), agent)
	}
	if err != nil {
		return err
	}
	d, err := draw()
	if err != nil {
		return err
	}
	if d.Restarted && restart == "" && !s.cfg.Person { // a person may well do what the plan never would
		restart = "the percept or the state is impossible in the model"
	}
	if restart != "" {
		since = turn.Stage
		s.log.Warnf("the guarantee restarts at episode %d, stage %d: %s", turn.Episode, turn.Stage, restart)
	}
	s.decidedOn, s.revealed, s.decision = agent.Percept, false, msgs.Decision{
		Game: turn.Game, Episode: turn.Episode, Stage: turn.Stage,
		Action: int32(d.Action), Strategy: d.Strategy, Belief: s.heaviest(&d), BeliefSize: uint32(len(d.Belief)),
		Bound: d.Bound, LowerBound: s.bounds.Lower, UpperBound: s.bounds.Upper,
		SolveSeconds: d.Elapsed.Seconds(), Fallback: d.Fallback,
		GuaranteeHolds: true, GuaranteeRestarted: restart != "", GuaranteeSince: since, Reason: restart,
	}
	return nil
}

func (s *side) heaviest(d *strategy.Decision) []msgs.Particle {
	const most = 256
	order := make([]int, len(d.Belief))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(d.Belief[j].Weight, d.Belief[i].Weight) })
	var particles []msgs.Particle
	for _, i := range order[:min(len(order), most)] {
		particle := msgs.Particle{Weight: d.Belief[i].Weight}
		if i < len(d.Values) {
			particle.Value = d.Values[i]
		}
		for _, p := range s.setup.Arena.Positions(d.Belief[i].State) {
			particle.Positions = append(particle.Positions, wire.Point(p))
		}
		particles = append(particles, particle)
	}
	return particles
}

// answer says that the move is drawn and, once both sides' are, what it is: one move for each robot from first on.
func (s *side) answer(stage *msgs.Stage, first int, moves []int, from func(robot int) msgs.Point) {
	d := s.decision
	if wire.Deciding(stage.Phase) {
		s.out.Chosen(&msgs.Chosen{Game: d.Game, Episode: d.Episode, Stage: d.Stage})
	}
	if stage.Withhold || stage.Phase != msgs.StageRevealing && (stage.Phase != msgs.StageMoving || s.revealed) {
		return
	}
	if stage.Breach != "" {
		d.GuaranteeHolds, d.Reason = false, stage.Breach
	}
	s.revealed = true
	s.out.Decision(&d)
	for i, move := range moves {
		if !s.setup.Arena.DisplacementNamesMove() {
			s.out.Move(first+i, &msgs.Choice{Game: d.Game, Episode: d.Episode, Stage: d.Stage, Move: int32(move)})
		}
		v := s.setup.Arena.Displacement(first+i, wire.Vec(from(first+i)), move).Scale(1 / s.cfg.Duration)
		s.out.Goal(first+i, &msgs.VelocityGoal{
			Game: d.Game, Episode: d.Episode, Stage: d.Stage, Velocity: msgs.Vector3{X: v.X, Y: v.Y}, Duration: s.cfg.Duration,
		})
	}
}
