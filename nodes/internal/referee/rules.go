package referee

import (
	"math"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// advance takes the next step of the game, if its time has come.
func (r *Referee) advance(now time.Duration) {
	phase, awaited := r.state.Stage.Phase, ""
	switch phase {
	case msgs.StageWaiting:
		r.beginEpisode(0)
	case msgs.StagePlacing:
		if awaited = r.place(); awaited == "" {
			awaited = r.padded(now, r.cfg.PlacingTime, "placing_time")
		}
		if awaited == "" {
			r.openStage()
		}
	case msgs.StageChoosing:
		awaited = r.awaitChoices(now)
	case msgs.StageSteering:
		if awaited = r.readMoves(now); awaited == "" {
			r.enter(msgs.StageRevealing)
		}
	case msgs.StageRevealing:
		awaited = r.awaitGoals()
	case msgs.StageMoving:
		if awaited = r.settle(); awaited == "" {
			awaited = r.padded(now, r.cfg.StageTime, "stage_time")
		}
		if awaited == "" {
			r.closeStage()
		}
	case msgs.StageEnded:
		if awaited = r.awaitPercepts(); awaited == "" && now-r.began >= r.cfg.Intermission {
			r.nextEpisode()
		}
	}
	set(r, &r.state.Stage.Withhold, r.state.Stage.Phase == msgs.StageRevealing && r.strangerUnrevealed(now))
	if r.state.Awaited = awaited; r.state.Stage.Phase != phase {
		if r.began = now; r.state.Stage.Phase == msgs.StageChoosing || r.state.Stage.Phase == msgs.StagePlacing {
			r.openedAt = now
		}
	}
}

func (r *Referee) beginEpisode(episode uint32) {
	s, starts := &r.state, r.setup.Arena.Start()
	roll := dice.Roll(r.cfg.Seed, dice.Start, int(episode), 0)
	start := starts[dice.Pick(starts, func(p game.Particle) float64 { return p.Weight }, roll)].State
	for i, p := range r.setup.Arena.Positions(start) {
		robot := &s.Robots[i]
		robot.Position, robot.Move, robot.LastMove = wire.Point(p), -1, -1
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
	if s.Stage.Breach == misperceived || s.Stage.Breach == uncertain && r.putBack {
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

func (r *Referee) awaitChoices(now time.Duration) string {
	evader, judged := r.setup.Evader(), r.judged()
	switch awaited := r.awaitPercepts(); {
	case awaited != "":
		return awaited
	case !r.pursuerChosen && !r.manual(0):
		return "the pursuer's choice"
	case !r.evaderChosen && !r.manual(evader):
		return "the evader's choice"
	case !judged:
		return "the network's tolerance to be worked out"
	}
	if awaited := r.padded(now, r.choosingTime(), ""); awaited != "" {
		return awaited
	}
	if r.verdict == beyond { // only now that the pursuer has chosen: it tells a little of how far the evader has driven
		r.breach(uncertain)
	}
	if r.manual(0) || r.manual(evader) {
		r.enter(msgs.StageSteering)
	} else {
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
	evader, state := r.setup.Evader(), r.setup.GameState(s)
	if r.moves[evader] >= arena.EvaderActions(state) {
		r.moves[evader] = 0 // in a route game, a move that the place lacks waits
	}
	percept := arena.Percept(state)
	action := arena.JoinActionAt(percept, r.moves[:evader])
	copy(r.moves, arena.SplitActionAt(percept, action))
	_, outcomes := arena.Step(state, action, r.moves[evader])
	roll := dice.Roll(r.cfg.Seed, dice.World, int(s.Stage.Episode), int(s.Stage.Number))
	drawn := dice.Pick(outcomes, func(o game.Outcome) float64 { return o.Probability }, roll)
	if drawn < 0 {
		r.endEpisode()
		return ""
	}
	for i, p := range arena.Positions(outcomes[drawn].State) {
		s.Robots[i].Destination, s.Robots[i].Move = wire.Point(p), int32(r.moves[i])
	}
	r.enter(msgs.StageMoving)
	return ""
}

func (r *Referee) closeStage() {
	s := &r.state
	percept := r.setup.Arena.Percept(r.setup.GameState(s))
	var moves []int
	for i := range s.Robots {
		robot := &s.Robots[i]
		robot.Position, robot.LastMove, robot.Move = robot.Destination, robot.Move, -1
		moves = append(moves, int(robot.LastMove))
	}
	s.Stage.Number++
	s.Stage.LastPursuerAction = int32(r.setup.Arena.JoinActionAt(percept, moves[:r.setup.Evader()]))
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
