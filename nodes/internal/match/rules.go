package match

import (
	"math"
	"math/rand/v2"
	"slices"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
)

// A board is the game's positions and score, and applies the rules to them. It knows nothing of the real robots.
type board struct {
	msgs.State
	setup     *play.Setup
	seed      *uint64
	maxStages int
}

func newBoard(setup *play.Setup, cfg Config, session uint64) board {
	b := board{setup: setup, seed: cfg.Seed, maxStages: cfg.MaxStages}
	b.Stage = msgs.Stage{Session: session, Plan: setup.Plan, LastPursuerAction: -1}
	for _, robot := range setup.Robots {
		start := wire.Point(robot.Starts[0])
		b.Robots = append(b.Robots, msgs.RobotState{Name: robot.Name, Position: start, Destination: start, Spot: start, Move: -1, LastMove: -1})
	}
	return b
}

func (b *board) turn() wire.Turn { return wire.TurnOf(&b.Stage) }

// inStage reports whether the moves of a stage are being chosen or made.
func (b *board) inStage() bool {
	return wire.Deciding(b.Stage.Phase) || b.Stage.Phase == msgs.StageMoving
}

// open reports whether answers for some turn are wanted.
func (b *board) open(turn wire.Turn) bool {
	return turn == b.turn() && (wire.Deciding(b.Stage.Phase) || b.Stage.Phase == msgs.StageEnded)
}

func (b *board) position(robot int) game.Point { return wire.Vec(b.Robots[robot].Position) }

func (b *board) gameState() game.State { return b.setup.GameState(&b.State) }

func (b *board) newGame() {
	b.Stage.Game, b.Stage.Episode, b.Stage.Number = max(rand.Uint32(), 1), 0, 0
	b.Episodes, b.Captures, b.TotalReturn, b.EpisodeReturn, b.Captured, b.Caught = 0, 0, 0, 0, false, false
}

// resume takes over the game of an earlier referee.
func (b *board) resume(old *msgs.State) {
	session := b.Stage.Session
	b.State = *old
	b.Stage.Session, b.Robots = session, slices.Clone(old.Robots)
	if wire.Deciding(b.Stage.Phase) {
		b.Stage.Phase = msgs.StageChoosing // the sides will repeat the moves that they drew
	}
}

func (b *board) beginEpisode(episode uint32) {
	starts := b.setup.Arena.Start()
	roll := dice.Roll(b.seed, dice.Start, int(episode), 0)
	start := starts[dice.Pick(starts, func(p game.Particle) float64 { return p.Weight }, roll)].State
	for i, p := range b.setup.Arena.Positions(start) {
		robot := &b.Robots[i]
		robot.Position, robot.Destination, robot.Move, robot.LastMove = wire.Point(p), wire.Point(p), -1, -1
	}
	b.Stage.Episode, b.Stage.Number, b.Stage.LastPursuerAction = episode, 0, -1
	b.EpisodeReturn, b.Captured, b.Caught = 0, false, false
}

// openStage pays the stage's reward, which in an arena depends on the state alone. It reports whether the episode ends here, and whether by a capture.
func (b *board) openStage() (ended, terminal bool) {
	arena, inTime := b.setup.Arena, int(b.Stage.Number) < b.maxStages
	b.Captured = inTime && arena.Captured(b.gameState())
	if b.Captured {
		b.Caught = true
		b.EpisodeReturn += arena.Capture().Reward * math.Pow(arena.Discount(), float64(b.Stage.Number))
	}
	terminal = b.Captured && arena.Capture().EndsGame
	return terminal || !inTime, terminal
}

// move draws where some moves take the robots, and reports whether the game goes on.
func (b *board) move(moves []int) bool {
	arena, evader, state := b.setup.Arena, b.setup.Evader(), b.gameState()
	if moves[evader] >= arena.EvaderActions(state) {
		moves[evader] = 0 // a move that the place lacks waits
	}
	percept := arena.Percept(state)
	action := arena.JoinActionAt(percept, moves[:evader])
	copy(moves, arena.SplitActionAt(percept, action))
	_, outcomes := arena.Step(state, action, moves[evader])
	roll := dice.Roll(b.seed, dice.World, int(b.Stage.Episode), int(b.Stage.Number))
	drawn := dice.Pick(outcomes, func(o game.Outcome) float64 { return o.Probability }, roll)
	if drawn < 0 {
		return false
	}
	for i, p := range arena.Positions(outcomes[drawn].State) {
		b.Robots[i].Destination, b.Robots[i].Move = wire.Point(p), int32(moves[i])
	}
	return true
}

// way returns how a robot gets to its destination.
func (b *board) way(i int) fleet.Way {
	robot := &b.Robots[i]
	way := fleet.Way{Goal: wire.Vec(robot.Destination)}
	if robot.Move >= 0 && robot.Destination != robot.Position {
		way.Via = b.setup.Arena.Path(i, b.position(i), int(robot.Move))
	}
	return way
}

func (b *board) closeStage() {
	percept := b.setup.Arena.Percept(b.gameState())
	var moves []int
	for i := range b.Robots {
		robot := &b.Robots[i]
		robot.Position, robot.LastMove, robot.Move = robot.Destination, robot.Move, -1
		moves = append(moves, int(robot.LastMove))
	}
	b.Stage.Number++
	b.Stage.LastPursuerAction = int32(b.setup.Arena.JoinActionAt(percept, moves[:b.setup.Evader()]))
}
