package search

import (
	"encoding/binary"
	"math"
	"slices"

	"quarry/internal/dice"
	"quarry/internal/geometry"
	"quarry/internal/intruder"
	"quarry/search/internal/schedule"
	"quarry/search/internal/shadow"
)

// A repertoire holds each stage of a [Likely] plan, timed for play. A stage then takes the same time whatever came before,
// so a hider need work it out only once.
type repertoire struct {
	plan   *Plan
	stages map[stageName]*timedStage
	first  []*intruder.Stage // those that begin a round
}

// A stageName is the stations at a stage's two ends.
type stageName struct{ from, to int }

type timedStage struct {
	intruder.Stage
	timetable *schedule.Timetable
	turning   float64 // seconds before it, in which the robots turn to face their ways
}

func (p *Plan) repertoire() *repertoire {
	r := &repertoire{plan: p, stages: map[stageName]*timedStage{}}
	r.first = r.add(schedule.Base, p.FirstStage()).Next
	return r
}

// add times a stage, and those that may follow it in its round.
func (r *repertoire) add(from int, stage Stage) *timedStage {
	search := r.plan.game
	t := &timedStage{timetable: shadow.Timetable(search, stage.from, stage.steps)}
	for _, robot := range stage.steps.Movers() {
		t.turning = max(t.turning, math.Pi/search.Robots[robot].TurnRate)
	}
	t.Seconds = math.Floor((t.turning+t.timetable.Seconds)*search.ScanRate+geometry.Rounding) / search.ScanRate
	t.RobotsAt = func(seconds float64) []geometry.Vec { return t.timetable.Positions(seconds - t.turning) }
	r.stages[stageName{from, stage.after}] = t
	if from != schedule.Base && stage.EndsAtBase() {
		return t
	}
	choices, chances := stage.Choices()
	for i, choice := range choices {
		next := r.add(stage.after, choice)
		next.Chance, t.Next = chances[i], append(t.Next, &next.Stage)
	}
	return t
}

// draw returns what the team drives in one episode. It hears nothing until the intruder is seen, so all stages can be drawn beforehand.
func (r *repertoire) draw(seed *uint64, episode int, who intruder.Intruder) *schedule.Timetable {
	var stages []*intruder.Stage
	timetable := &schedule.Timetable{}
	for from, stage := schedule.Base, r.plan.FirstStage(); ; {
		t := r.stages[stageName{from, stage.after}]
		timetable.Append(t.timetable, t.turning, t.Seconds)
		if stages = append(stages, &t.Stage); stage.Chance() >= FinalChance {
			break
		}
		from, stage = stage.after, stage.Next(dice.Roll(seed, dice.Pursuer, episode, len(stages)))
	}
	if gambler, hides := who.(*intruder.Gambler); hides {
		gambler.Face(stages)
	}
	return timetable
}

// remembering keeps the outcome of each scan, by everybody's place to the micrometre. A hider meets the same few again and again.
func remembering(seen func([]geometry.Vec, geometry.Vec) bool) func([]geometry.Vec, geometry.Vec) bool {
	const mostKept = 1 << 18
	known := map[string]bool{}
	var key []byte
	return func(robots []geometry.Vec, at geometry.Vec) bool {
		key = key[:0]
		for _, p := range append(slices.Clip(robots), at) {
			key = binary.AppendVarint(binary.AppendVarint(key, int64(math.Round(p.X*1e6))), int64(math.Round(p.Y*1e6)))
		}
		outcome, met := known[string(key)]
		if !met {
			if outcome = seen(robots, at); len(known) < mostKept {
				known[string(key)] = outcome
			}
		}
		return outcome
	}
}
