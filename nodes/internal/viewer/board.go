// Package viewer shows a game or a search as it goes, on a web page and as RViz
// markers, and passes on what a person does on the page. It speaks in messages,
// and leaves their transport to its node.
package viewer

import (
	"slices"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/msgs"
)

// A Side is the pursuers or the evader.
type Side = scene.Side

// The two sides.
const (
	Pursuer = scene.Pursuer
	Evader  = scene.Evader
)

// Outputs is where a board's messages go. They are called from any goroutine.
type Outputs struct {
	Command func(*msgs.String)
	Estop   func(*msgs.Bool)
	Choice  func(*msgs.Choice) // in a game
	Walk    func(*msgs.Twist)  // in a search
}

// A Board is what the viewer knows of the game. It is safe for concurrent use.
type Board struct {
	*console
	arena *game.Arena

	state, previous *msgs.State
	percepts        []*msgs.Percept
	bounds          *bounds           // as the players' nodes have proved them
	latest          [2]*msgs.Decision // by side, while still secret
	revealed        [2]*thought
	score           score
	ending          string // of the last episode
	choice          *msgs.Choice
	drawn           overlay
}

// NewBoard returns a board that has heard nothing of the plan's game.
func NewBoard(arena *game.Arena, planID string, out Outputs) *Board {
	b := &Board{arena: arena, state: new(msgs.State), percepts: make([]*msgs.Percept, arena.Pursuers())}
	b.console = newConsole(b, arena.Layout(), planID, out, "referee")
	for _, robot := range arena.Robots() {
		start := msgs.Point{X: robot.Starts[0].X, Y: robot.Starts[0].Y}
		b.state.Robots = append(b.state.Robots, msgs.RobotState{Position: start, Spot: start})
	}
	b.previous = b.state
	return b
}

// A turn names one stage of one game.
type turn struct{ Game, Episode, Stage uint32 }

func turnOf(s *msgs.State) turn { return turn{s.Stage.Game, s.Stage.Episode, s.Stage.Number} }

// OnState takes the referee's latest word, whose robots and phase must fit the arena.
func (b *Board) OnState(s *msgs.State) {
	if !sound(s.TotalReturn, s.EpisodeReturn) {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	now, before := turnOf(s), turnOf(b.state)
	if now != before {
		b.previous = b.state
	}
	if now.Game != before.Game || now.Episode != before.Episode {
		b.revealed = [2]*thought{}
	}
	if now.Game != before.Game {
		b.score = score{}
	}
	b.noteEnding(b.state, s)
	b.state = s
	b.settleRequest()
	b.score.note(s)
	b.reveal()
	b.repeatChoice()
}

// OnPercept takes a pursuer's percept.
func (b *Board) OnPercept(robot int, p *msgs.Percept) {
	if p.ClassID < 0 || int(p.ClassID) >= b.arena.Classes() {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.percepts[robot] = p
}

// OnDecision takes a side's decision.
func (b *Board) OnDecision(side Side, d *msgs.Decision) {
	if !b.fits(side, d) {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.latest[side] = d
	if d.UpperBound > 0 && d.LowerBound <= d.UpperBound { // someone else's node may have none to tell
		low, high := scene.Limits(d.LowerBound, d.UpperBound)
		b.bounds = &bounds{d.LowerBound, d.UpperBound, low, high}
	}
	b.reveal()
}

// fits allows no strategy at all, as someone else's node may have none to tell.
func (b *Board) fits(side Side, d *msgs.Decision) bool {
	mostActions := [...]int{Pursuer: 1, Evader: b.arena.MostMoves(b.arena.Pursuers())}
	for robot := range b.arena.Pursuers() {
		mostActions[Pursuer] *= b.arena.MostMoves(robot)
	}
	unsound := func(p msgs.Particle) bool {
		return len(p.Positions) != b.arena.Pursuers()+1 || !sound(p.Weight, p.Value) || p.Weight < 0 ||
			slices.ContainsFunc(p.Positions, func(at msgs.Point) bool { return !sound(at.X, at.Y) })
	}
	return len(d.Strategy) <= mostActions[side] && sound(d.Strategy...) &&
		sound(d.Bound, d.LowerBound, d.UpperBound, d.SolveSeconds) && !slices.ContainsFunc(d.Belief, unsound)
}

// reveal lets a decision be seen only once both sides have chosen, however
// early its node sent it: whoever watches may be playing the other side.
func (b *Board) reveal() {
	now := turnOf(b.state)
	for side, d := range b.latest {
		if d == nil || d.Game != now.Game || d.Episode != now.Episode {
			continue
		}
		phase := b.state.Stage.Phase
		switch {
		case d.Stage == now.Stage && (phase == msgs.StageRevealing || phase == msgs.StageMoving):
			b.revealed[side], b.latest[side] = b.thoughtOf(Side(side), d, b.state), nil
		case d.Stage < now.Stage && turnOf(b.previous) == turn{d.Game, d.Episode, d.Stage}:
			b.revealed[side], b.latest[side] = b.thoughtOf(Side(side), d, b.previous), nil
		}
	}
}

func (b *Board) buttons() []string { return []string{"reset"} }
func (b *Board) running() bool     { return b.state.Running }
func (b *Board) era() uint32       { return b.state.Stage.Game }

func (b *Board) awaits(r request) bool {
	return r.name == "start" && !b.state.Running || r.name == "reset" && b.era() == r.era
}
