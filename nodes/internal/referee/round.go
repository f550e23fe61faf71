package referee

import (
	"fmt"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// What the players are told of the guarantee. The pursuer reads these, so they name no position.
const (
	misperceived    = "the percept is not the one that the model gives"
	wasMisperceived = "the last percept was not the one that the model gives"
	wasPushed       = "a robot was pushed, and has been driven back"
	uncertain       = "a robot may be further from its position than the network's tolerance"
	reacted         = "a teleoperated robot moved out of turn"
	untold          = "a teleoperated robot's move could not be told from its poses"
	sighted         = "a person who can see the evader drives the pursuer"
)

// A round is what has been collected in one stage.
type round struct {
	perceived                   []bool // for each pursuer
	moves                       []int  // for each robot; -1 until known
	pursuerChosen, evaderChosen bool
	illegal                     string // what was wrong with the last goal
	restart                     string // why the players must rebuild their beliefs at the next stage
	verdict                     verdict
	putBack                     bool // the robots have been put back on their marks
}

func (r *Referee) newRound() {
	r.round = round{perceived: make([]bool, r.setup.Evader()), moves: slices.Repeat([]int{-1}, len(r.drivers))}
}

func (r *Referee) open(turn wire.Turn) bool {
	phase := r.state.Stage.Phase
	return turn == wire.TurnOf(&r.state.Stage) && (wire.Deciding(phase) || phase == msgs.StageEnded)
}

// OnPercept takes a pursuer's percept.
func (r *Referee) OnPercept(now time.Duration, robot int, p *msgs.Percept) {
	if !r.open(wire.Turn{Game: p.Game, Episode: p.Episode, Stage: p.Stage}) {
		return
	}
	arena := r.setup.Arena
	r.perceived[robot] = true
	if int(p.ClassID) != arena.SplitPercept(arena.Percept(r.setup.GameState(&r.state)))[robot] && r.restart != wasMisperceived {
		r.restart = wasMisperceived
		r.breach(misperceived)
	}
	r.react(now)
}

// OnChosen takes a side's word that it has drawn its move.
func (r *Referee) OnChosen(now time.Duration, side string, c *msgs.Chosen) {
	if r.open(wire.Turn{Game: c.Game, Episode: c.Episode, Stage: c.Stage}) {
		r.pursuerChosen = r.pursuerChosen || side == wire.Pursuer
		r.evaderChosen = r.evaderChosen || side == wire.Evader
		r.react(now)
	}
}

// wants reports whether a robot's move for some turn is still to come.
func (r *Referee) wants(robot int, turn wire.Turn) bool {
	return r.open(turn) && r.moves[robot] < 0 && !r.manual(robot)
}

// OnGoal takes a robot's move as a displacement. The first legal one of a stage counts.
func (r *Referee) OnGoal(now time.Duration, robot int, g *msgs.VelocityGoal) {
	const precision = 0.01
	// In a route game quarry's own sides send numbers: a pursuer may not know from which place it steps.
	numbered := r.setup.Arena.Graph() != nil && !r.foreign(now, r.sideOf(robot))
	if numbered || !r.wants(robot, wire.Turn{Game: g.Game, Episode: g.Episode, Stage: g.Stage}) {
		return
	}
	from := wire.Vec(r.state.Robots[robot].Position)
	step, least := geometry.Vec{X: g.Velocity.X, Y: g.Velocity.Y}.Scale(g.Duration), precision
	for move := range r.setup.Arena.Moves(robot, game.Point(from)) {
		if miss := step.Distance(r.setup.Step(robot, from, move)); miss < least {
			r.moves[robot], least = move, miss
		}
	}
	r.checkLegal(now, robot, "the goal "+geometry.Format(step))
}

// OnMove takes a robot's move by its number.
func (r *Referee) OnMove(now time.Duration, robot int, c *msgs.Choice) {
	if !r.wants(robot, wire.Turn{Game: c.Game, Episode: c.Episode, Stage: c.Stage}) {
		return
	}
	if c.Move >= 0 && int(c.Move) < r.setup.MostMoves(robot) {
		r.moves[robot] = int(c.Move)
	}
	r.checkLegal(now, robot, fmt.Sprint("the move ", c.Move))
}

func (r *Referee) checkLegal(now time.Duration, robot int, what string) {
	if why := what + " is none of the moves of " + r.setup.Robots[robot].Name; r.moves[robot] < 0 && why != r.illegal {
		r.illegal = why
		r.log.Errorf("%s", why)
	}
	r.react(now)
}

// breach says that no guarantee holds. A wrong percept spoils one stage, and all else the rest of the episode.
func (r *Referee) breach(why string) {
	if now := r.state.Stage.Breach; now == "" || now == misperceived && why != now {
		set(r, &r.state.Stage.Breach, why)
		r.log.Warnf("the guarantee does not hold: %s", why)
	}
}

func (r *Referee) pushed(robot int) {
	r.withdraw()
	r.attempts = 0
	switch phase := r.state.Stage.Phase; {
	case !wire.Deciding(phase) && phase != msgs.StageMoving:
	case r.drivers[robot].status.Control == msgs.DriverStatusWatch:
		r.breach(reacted)
	default:
		r.restart = wasPushed
		r.log.Warnf("%s was pushed: it will be driven back, and the guarantee restarts at the next stage", r.setup.Robots[robot].Name)
	}
}

// abandon gives up the episode, without counting it.
func (r *Referee) abandon(why string) {
	r.withdraw()
	if phase := r.state.Stage.Phase; wire.Deciding(phase) || phase == msgs.StageMoving {
		r.log.Warnf("%s: starting the episode afresh", why)
		r.beginEpisode(r.state.Stage.Episode + 1)
	}
}
