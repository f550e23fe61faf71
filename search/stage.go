package search

import (
	"quarry/game"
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
	move, more := s.plan.rounds.game.Draw(s.plan.rounds.odds, s.after, roll)
	if !more {
		return s.back()
	}
	return s.onTo(move)
}

// Choices returns the stages that Next may pick, and their chances.
func (s Stage) Choices() (stages []Stage, chances []float64) {
	moves := s.plan.rounds.round.Choices(s.after)
	if len(moves) == 0 {
		return []Stage{s.back()}, []float64{1}
	}
	for _, move := range moves {
		if odds := s.plan.rounds.odds[move]; odds > 0 {
			stages, chances = append(stages, s.onTo(move)), append(chances, float64(odds)/shadow.Certain)
		}
	}
	return stages, chances
}

// EndsAtBase reports whether the next stage begins a round.
func (s Stage) EndsAtBase() bool { return s.after == schedule.Base }

func (s Stage) onTo(move int) Stage {
	out, _ := s.plan.rounds.game.Seconds(move)
	return Stage{s.plan, s.Stands(), s.plan.rounds.round.Moves[move].Steps, move, s.seconds + out}
}

func (s Stage) back() Stage {
	_, back := s.plan.rounds.game.Seconds(s.after)
	return Stage{s.plan, s.Stands(), s.plan.rounds.round.Moves[s.after].Back, schedule.Base, s.seconds + back}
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
