// Package shadow is the game that a team plays if it is too small for a sweep, and the chance of a find that follows from it.
// docs/concepts/search-likely.md has the method.
package shadow

import (
	"fmt"
	"math"
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

// Worth is that of a find at the very start.
const Worth = 100

// A Game is a round, with its shadows and its times, as a [game.Model].
//
// In a stage the team chooses a move, and the intruder the shadow in which it awaits that move. It then sees the move
// begin, so it may go anywhere that the move lets it. The state is therefore the team's station, and the set of shadows
// that the intruder has to choose from. It is found when that set is empty. At the base it has all to choose from.
type Game struct {
	schedule.Round
	Shadows  schedule.Shadows
	HalfLife float64

	opening  float64       // seconds
	out, in  []float64     // seconds of each move, and of its way back
	choices  map[int][]int // after each move, and at the base
	discount float64
	states   []state // the first is at the base
}

type state struct {
	after   int // the move that led here
	shadows []int
	next    [][]int // for each choice and each of the shadows, the next state, or found
}

const found = -1

// New returns the game of a round. The shadows must be the round's.
func New(search *game.Search, round schedule.Round, shadows schedule.Shadows, halfLife float64) *Game {
	g := &Game{Round: round, Shadows: shadows, choices: map[int][]int{schedule.Base: round.Choices(schedule.Base)}}
	starts := schedule.Starts(search)
	stations := round.Stations(starts)
	g.opening = seconds(search, starts, round.Opening)
	for i, m := range round.Moves {
		g.out = append(g.out, seconds(search, stations[m.Follows], m.Steps))
		g.in = append(g.in, seconds(search, stations[i], m.Back))
		g.choices[i] = round.Choices(i)
	}
	g.listStates()
	return g.withHalfLife(halfLife)
}

func (g *Game) withHalfLife(seconds float64) *Game {
	other := *g
	other.HalfLife = seconds
	other.discount = max(other.worthAfter(slices.Min(g.out)), 0.5)
	return &other
}

// Timetable times steps that begin at a station.
func Timetable(search *game.Search, from []geometry.Vec, steps schedule.Schedule) *schedule.Timetable {
	moved := *search
	moved.Robots = slices.Clone(search.Robots)
	for i := range moved.Robots {
		moved.Robots[i].Start = from[i]
	}
	return steps.Timetable(&moved)
}

// seconds gives each robot time to turn about as well, since it may have come from any side.
func seconds(search *game.Search, from []geometry.Vec, steps schedule.Schedule) float64 {
	total := Timetable(search, from, steps).Seconds
	for _, robot := range steps.Movers() {
		total += math.Pi / search.Robots[robot].TurnRate
	}
	return total
}

// worthAfter is the share of its worth that a find keeps after some seconds.
func (g *Game) worthAfter(seconds float64) float64 { return math.Exp2(-seconds / g.HalfLife) }

func (g *Game) listStates() {
	all := make([]int, g.Shadows.AtBase)
	for i := range all {
		all[i] = i
	}
	g.states = []state{{after: schedule.Base, shadows: all}}
	known := map[string]int{}
	stateOf := func(move int, shadows []int) int {
		if len(shadows) == 0 {
			return found
		}
		if len(g.choices[move]) == 0 {
			return 0
		}
		key := fmt.Sprint(move, shadows)
		if known[key] == 0 {
			known[key], g.states = len(g.states), append(g.states, state{after: move, shadows: shadows})
		}
		return known[key]
	}
	for i := 0; i < len(g.states); i++ { //nolint:intrange // the list grows
		for _, move := range g.choices[g.states[i].after] {
			var next []int
			for _, shadow := range g.states[i].shadows {
				next = append(next, stateOf(move, g.Shadows.Leads[move][shadow]))
			}
			g.states[i].next = append(g.states[i].next, next)
		}
	}
}

func (g *Game) state(number int) game.State {
	return game.State{Local: g.states[number].after + 1, Env: []float64{float64(number)}}
}

// Discount is that of the shortest move, or a half if that is more. A longer move makes up the difference by a chance that the game ends.
func (g *Game) Discount() float64 { return g.discount }

// RewardRange implements [game.Model].
func (g *Game) RewardRange() (least, greatest float64) { return 0, Worth }

// ReturnCeiling implements [game.Capped].
func (g *Game) ReturnCeiling() float64 { return Worth }

// Start is at the base.
func (g *Game) Start() game.Belief { return game.Belief{{State: g.state(0), Weight: 1}} }

// Percept is always the same: nobody has been seen yet.
func (g *Game) Percept(game.State) int { return 0 }

// PursuerActions implements [game.Model].
func (g *Game) PursuerActions(agent game.AgentState) int { return len(g.choices[agent.Local-1]) }

// EvaderActions implements [game.Model].
func (g *Game) EvaderActions(s game.State) int { return len(g.states[int(s.Env[0])].shadows) }

// Step counts a find at the end of its move.
func (g *Game) Step(s game.State, choice, shadow int) (reward float64, next []game.Outcome) {
	now := g.states[int(s.Env[0])]
	move, to := g.choices[now.after][choice], now.next[choice][shadow]
	seconds := g.out[move]
	switch to {
	case found:
		return Worth * g.worthAfter(seconds), nil
	case 0:
		seconds += g.in[move]
	}
	return 0, []game.Outcome{{State: g.state(to), Probability: min(g.worthAfter(seconds)/g.discount, 1)}}
}
