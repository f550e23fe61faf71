package match

import (
	"fmt"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
)

// A round is what has been collected in one stage.
type round struct {
	perceived []bool          // for each pursuer
	chosen    map[string]bool // by side
	moves     []int           // for each robot; -1 until known
	speeds    []float64       // that the velocity goals ask for
	illegal   string          // what was wrong with the last move
}

func newRound(setup *play.Setup) round {
	robots := len(setup.Robots)
	return round{perceived: make([]bool, setup.Evader()), chosen: map[string]bool{}, moves: slices.Repeat([]int{-1}, robots), speeds: make([]float64, robots)}
}

// unmoved returns the first robot whose move is not known, or -1.
func (r *round) unmoved() int { return slices.Index(r.moves, -1) }

// OnHeartbeat takes a sign of life from the perception node or a strategy node.
func (m *Match) OnHeartbeat(now time.Duration, pulse *msgs.Heartbeat) {
	if m.players.restarted(now, pulse) { // it may have lost its move, and must not draw another after the reveal
		delete(m.round.chosen, pulse.Node)
	}
}

// OnPercept takes a pursuer's percept.
func (m *Match) OnPercept(now time.Duration, robot int, p *msgs.Percept) {
	if !m.state.open(wire.Turn{Game: p.Game, Episode: p.Episode, Stage: p.Stage}) {
		return
	}
	m.round.perceived[robot] = true
	if arena := m.setup.Arena; int(p.ClassID) != arena.SplitPercept(arena.Percept(m.state.gameState()))[robot] {
		m.guarantee.restart = wasMisperceived
		m.guarantee.breach(misperceived)
	}
	m.Fleet.Update(now)
}

func (m *Match) awaitPercepts() string {
	if i := slices.Index(m.round.perceived, false); i >= 0 && !m.players.manual(0) {
		return "the percept of " + m.setup.Robots[i].Name
	}
	return ""
}

// OnChosen takes a side's word that it has drawn its move.
func (m *Match) OnChosen(now time.Duration, side string, c *msgs.Chosen) {
	if m.state.open(wire.Turn{Game: c.Game, Episode: c.Episode, Stage: c.Stage}) {
		m.round.chosen[side] = true
		m.Fleet.Update(now)
	}
}

// wants reports whether a robot's move for some turn is still to come.
func (m *Match) wants(robot int, turn wire.Turn) bool {
	return m.state.open(turn) && m.round.moves[robot] < 0 && !m.players.manual(robot)
}

// OnGoal takes a robot's speed, and its move as a displacement. The first legal move of a stage counts.
func (m *Match) OnGoal(now time.Duration, robot int, g *msgs.VelocityGoal) {
	const precision = 0.01
	arena, from := m.setup.Arena, m.state.position(robot)
	turn, velocity := wire.Turn{Game: g.Game, Episode: g.Episode, Stage: g.Stage}, geometry.Vec{X: g.Velocity.X, Y: g.Velocity.Y}
	if turn == m.state.turn() && m.state.inStage() && geometry.Finite(velocity.Len()) {
		m.round.speeds[robot] = velocity.Len()
	}
	// Where a displacement is not enough, quarry's own sides send numbers.
	numbered := !arena.DisplacementNamesMove() && !m.players.foreign(now, m.players.sideOf(robot))
	if numbered || !m.wants(robot, turn) {
		return
	}
	step, least := velocity.Scale(g.Duration), precision
	for move := range arena.Moves(robot, from) {
		if miss := step.Distance(arena.Displacement(robot, from, move)); miss < least {
			m.round.moves[robot], least = move, miss
		}
	}
	m.checkLegal(now, robot, "the goal "+geometry.Format(step))
}

// OnMove takes a robot's move by its number.
func (m *Match) OnMove(now time.Duration, robot int, c *msgs.Choice) {
	if !m.wants(robot, wire.Turn{Game: c.Game, Episode: c.Episode, Stage: c.Stage}) {
		return
	}
	if c.Move >= 0 && int(c.Move) < m.setup.Arena.MostMoves(robot) {
		m.round.moves[robot] = int(c.Move)
	}
	m.checkLegal(now, robot, fmt.Sprint("the move ", c.Move))
}

func (m *Match) checkLegal(now time.Duration, robot int, what string) {
	why := what + " is none of the moves of " + m.setup.Robots[robot].Name
	if m.round.moves[robot] < 0 && why != m.round.illegal {
		m.round.illegal = why
		m.out.Log.Errorf("%s", why)
	}
	m.Fleet.Update(now)
}

// strangerUnrevealed reports whether one side is quarry's, and the other is somebody else's and still owes a move.
func (m *Match) strangerUnrevealed(now time.Duration) bool {
	pursuer, evader := m.players.foreign(now, wire.Pursuer), m.players.foreign(now, wire.Evader)
	moves, last := m.round.moves, m.setup.Evader()
	return evader && !pursuer && moves[last] < 0 || pursuer && !evader && slices.Contains(moves[:last], -1)
}
