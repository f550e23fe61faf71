package search

import (
	"slices"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/search/internal/schedule"
	"quarry/search/internal/shadow"
)

// A Stage is what a team drives between two draws of a [Likely] plan. It never changes.
//
// All its steps must be over before the next stage begins. The promise holds at any pace, and over any halt.
type Stage struct {
	plan    *Plan
	from    []game.Point
	steps   schedule.Schedule
	after   int     // the move that it is, or schedule.Base if it leads there
	seconds float64 // to its end
}

// FirstStage returns the drive from the robots' starts to their base. The plan must be [Likely].
func (p *Plan) FirstStage() Stage {
	g := p.rounds.game
	return Stage{p, schedule.Starts(p.game), g.Opening, schedule.Base, g.OpeningSeconds()}
}

// Next returns the stage that a roll in [0, 1) picks to follow. The intruder must not be able to foresee the roll.
func (s Stage) Next(roll float64) Stage {
	g := s.plan.rounds.game
	move, more := g.Draw(s.plan.rounds.odds, s.after, roll)
	if !more {
		_, back := g.Seconds(s.after)
		return Stage{s.plan, s.Stands(), g.Moves[s.after].Back, schedule.Base, s.seconds + back}
	}
	out, _ := g.Seconds(move)
	return Stage{s.plan, s.Stands(), g.Moves[move].Steps, move, s.seconds + out}
}

// Steps are to be driven like those of [Plan.Steps]. There may be none. Their times count from the stage's beginning.
func (s Stage) Steps() []Step {
	return timedSteps(s.steps, shadow.Timetable(s.plan.game, s.from, s.steps))
}

// Stands returns where each robot is when the stage is over.
func (s Stage) Stands() []game.Point { return s.steps.Ends(s.from) }

// Seconds is the most that the search takes to the end of this stage, if every robot keeps its speed and turn rate.
func (s Stage) Seconds() float64 { return s.seconds }

// Chance is that of the plan's curve when the stage is over, however long the robots really took. The search ends at [FinalChance].
func (s Stage) Chance() float64 { return s.plan.rounds.curve.Chance(s.seconds) }

// drawn returns what the team drives in one episode. It hears nothing until the intruder is seen, so all stages can be drawn beforehand.
func (p *Plan) drawn(seed *uint64, episode int) *Plan {
	if p.promise != Likely {
		return p
	}
	stage := p.FirstStage()
	steps := slices.Clone(stage.steps)
	for number := 0; stage.Chance() < FinalChance; number++ {
		stage = stage.Next(dice.Roll(seed, dice.Pursuer, episode, number))
		steps = steps.Then(stage.steps)
	}
	return &Plan{game: p.game, steps: steps, timetable: steps.Timetable(p.game)}
}
