package referee

import (
	"math"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/msgs"
	"quarry/nodes/internal/nav"
	"quarry/nodes/internal/wire"
)

// What the players are told of the guarantee. The pursuer reads these, so they name no position.
const (
	misperceived    = "the percept is not the one that the model gives"
	wasMisperceived = "the last percept was not the one that the model gives"
	wasPushed       = "a robot was pushed, and has been driven back"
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
	r.Tick(now)
}

// OnChosen takes a side's word that it has drawn its move.
func (r *Referee) OnChosen(now time.Duration, side string, c *msgs.Chosen) {
	if r.open(wire.Turn{Game: c.Game, Episode: c.Episode, Stage: c.Stage}) {
		r.pursuerChosen = r.pursuerChosen || side == wire.Pursuer
		r.evaderChosen = r.evaderChosen || side == wire.Evader
		r.Tick(now)
	}
}

// OnGoal takes a robot's move. The first legal one of a stage counts.
func (r *Referee) OnGoal(now time.Duration, robot int, g *msgs.VelocityGoal) {
	const precision = 0.01
	if !r.open(wire.Turn{Game: g.Game, Episode: g.Episode, Stage: g.Stage}) || r.moves[robot] >= 0 || r.manual(robot) {
		return
	}
	step, least := nav.Vec{X: g.Velocity.X, Y: g.Velocity.Y}.Scale(g.Duration), precision
	for move, legal := range r.setup.Robots[robot].Moves {
		if miss := step.Dist(nav.Vec(legal)); miss < least {
			r.moves[robot], least = move, miss
		}
	}
	if why := "the goal " + step.String() + " is none of the moves of " + r.setup.Robots[robot].Name; r.moves[robot] < 0 && why != r.illegal {
		r.illegal = why
		r.log.Errorf("%s", why)
	}
	r.Tick(now)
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

// advance takes the next step of the game, if its time has come.
func (r *Referee) advance(now time.Duration) {
	phase, awaited := r.state.Stage.Phase, ""
	switch phase {
	case msgs.StageWaiting:
		r.beginEpisode(0)
	case msgs.StagePlacing:
		if awaited = r.place(); awaited == "" {
			r.openStage()
		}
	case msgs.StageChoosing:
		awaited = r.awaitChoices()
	case msgs.StageSteering:
		if awaited = r.readMoves(now); awaited == "" {
			r.enter(msgs.StageRevealing)
		}
	case msgs.StageRevealing:
		awaited = r.awaitGoals()
	case msgs.StageMoving:
		if awaited = r.settle(); awaited == "" {
			r.closeStage()
		}
	case msgs.StageEnded:
		if awaited = r.awaitPercepts(); awaited == "" && now-r.began >= r.cfg.Intermission {
			r.nextEpisode()
		}
	}
	set(r, &r.state.Stage.Withhold, r.state.Stage.Phase == msgs.StageRevealing && r.strangerUnrevealed(now))
	if r.state.Awaited = awaited; r.state.Stage.Phase != phase {
		r.began = now
	}
}

func (r *Referee) beginEpisode(episode uint32) {
	s, starts := &r.state, r.setup.Arena.Start()
	roll := dice.Roll(r.cfg.Seed, dice.Start, int(episode), 0)
	start := starts[dice.Pick(starts, func(p game.Particle) float64 { return p.Weight }, roll)].State
	for i, p := range r.setup.Arena.Positions(start) {
		robot := &s.Robots[i]
		robot.Position, robot.Move, robot.LastMove = wire.Point(nav.Vec(p)), -1, -1
		robot.Destination = robot.Position
	}
	s.Stage.Episode, s.Stage.Number, s.Stage.LastPursuerAction, s.Stage.Restart, s.Stage.Breach = episode, 0, -1, "", ""
	s.EpisodeReturn, s.Captured, s.Caught = 0, false, false
	r.newRound()
	r.enter(msgs.StagePlacing)
}

// openStage pays the stage's reward, which in an arena depends on the state alone.
func (r *Referee) openStage() {
	s, arena := &r.state, r.setup.Arena
	if s.Stage.Breach == misperceived {
		s.Stage.Breach = ""
	}
	s.Stage.Restart = r.restart
	r.newRound()
	inTime := int(s.Stage.Number) < r.cfg.MaxStages
	if s.Captured = inTime && arena.Captured(r.setup.GameState(s)); s.Captured {
		s.Caught = true
		s.EpisodeReturn += arena.Capture().Reward * math.Pow(arena.Discount(), float64(s.Stage.Number))
	}
	if !inTime || s.Captured && arena.Capture().EndsGame {
		r.endEpisode()
		s.Stage.Terminal = inTime
		return
	}
	if r.manual(0) {
		r.breach(sighted)
	}
	r.enter(msgs.StageChoosing)
}

func (r *Referee) awaitPercepts() string {
	if i := slices.Index(r.perceived, false); i >= 0 && !r.manual(0) {
		return "the percept of " + r.setup.Robots[i].Name
	}
	return ""
}

func (r *Referee) awaitChoices() string {
	evader := r.setup.Evader()
	switch awaited := r.awaitPercepts(); {
	case awaited != "":
		return awaited
	case !r.pursuerChosen && !r.manual(0):
		return "the pursuer's choice"
	case !r.evaderChosen && !r.manual(evader):
		return "the evader's choice"
	case r.manual(0) || r.manual(evader):
		r.enter(msgs.StageSteering)
	default:
		r.enter(msgs.StageRevealing)
	}
	return ""
}

// strangerUnrevealed reports whether one side is quarry's, and the other is somebody else's and still owes a move.
func (r *Referee) strangerUnrevealed(now time.Duration) bool {
	evader := r.setup.Evader()
	if r.foreign(now, wire.Pursuer) == r.foreign(now, wire.Evader) {
		return false
	}
	if r.foreign(now, wire.Evader) {
		return r.moves[evader] < 0
	}
	return slices.Contains(r.moves[:evader], -1)
}

// awaitGoals applies the rules once every move is known.
func (r *Referee) awaitGoals() string {
	s, arena := &r.state, r.setup.Arena
	if i := slices.Index(r.moves, -1); i >= 0 {
		if r.manual(i) { // its driver has been restarted with another control
			r.enter(msgs.StageChoosing)
		}
		if r.illegal != "" {
			return "a legal move: " + r.illegal
		}
		return "the velocity goal of " + r.setup.Robots[i].Name
	}
	evader := r.setup.Evader()
	_, outcomes := arena.Step(r.setup.GameState(s), arena.JoinAction(r.moves[:evader]), r.moves[evader])
	roll := dice.Roll(r.cfg.Seed, dice.World, int(s.Stage.Episode), int(s.Stage.Number))
	drawn := dice.Pick(outcomes, func(o game.Outcome) float64 { return o.Probability }, roll)
	if drawn < 0 {
		r.endEpisode()
		return ""
	}
	for i, p := range arena.Positions(outcomes[drawn].State) {
		s.Robots[i].Destination, s.Robots[i].Move = wire.Point(nav.Vec(p)), int32(r.moves[i])
	}
	r.enter(msgs.StageMoving)
	return ""
}

func (r *Referee) closeStage() {
	s := &r.state
	var moves []int
	for i := range s.Robots {
		robot := &s.Robots[i]
		robot.Position, robot.LastMove, robot.Move = robot.Destination, robot.Move, -1
		moves = append(moves, int(robot.LastMove))
	}
	s.Stage.Number++
	s.Stage.LastPursuerAction = int32(r.setup.Arena.JoinAction(moves[:r.setup.Evader()]))
	r.openStage()
}

func (r *Referee) endEpisode() {
	s := &r.state
	s.Episodes++
	s.TotalReturn += s.EpisodeReturn
	outcome := "no capture"
	if s.Caught {
		s.Captures++
		outcome = "a capture"
	}
	r.log.Infof("episode %d ended at stage %d with %s, and a return of %.4g", s.Stage.Episode, s.Stage.Number, outcome, s.EpisodeReturn)
	r.enter(msgs.StageEnded)
}

func (r *Referee) nextEpisode() {
	if r.cfg.Episodes == 0 || int(r.state.Episodes) < r.cfg.Episodes {
		r.beginEpisode(r.state.Stage.Episode + 1)
		return
	}
	r.pause()
	r.enter(msgs.StageFinished)
	set(r, &r.state.Hold, Finished)
	r.log.Infof("%s", Finished)
}
