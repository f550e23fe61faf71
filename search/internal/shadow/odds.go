package shadow

import (
	"context"
	"fmt"
	"math"
	"slices"

	"quarry/game"
	"quarry/search/internal/schedule"
	"quarry/strategy"
)

// Odds give each move's chance among those that follow the same one, in parts of [Certain].
// They are whole numbers so that they add up exactly.
type Odds []int

// Certain is what the odds at a fork add up to.
const Certain = 1 << 20

// Check refuses odds that do not add up.
func (g *Game) Check(odds Odds) error {
	for after := schedule.Base; after < len(g.Moves); after++ {
		sum := 0
		for _, move := range g.choices[after] {
			sum += odds[move]
		}
		if len(g.choices[after]) > 0 && sum != Certain {
			return fmt.Errorf("the odds of move %d and its rivals add up to %d, not %d", g.choices[after][0]+1, sum, Certain)
		}
	}
	return nil
}

// Draw returns the move that a roll in [0, 1) picks after another or at the base. It reports false if the round is over.
func (g *Game) Draw(odds Odds, after int, roll float64) (move int, more bool) {
	lot := min(max(int(roll*Certain), 0), Certain-1)
	for _, move := range g.choices[after] {
		if lot -= odds[move]; lot < 0 {
			return move, true
		}
	}
	return schedule.Base, false
}

// EvenOdds make each way through the round as likely.
func (g *Game) EvenOdds() Odds {
	ways := make([]float64, len(g.Moves))
	for move, m := range slices.Backward(g.Moves) {
		if ways[move] = max(ways[move], 1); m.Follows != schedule.Base {
			ways[m.Follows] += ways[move]
		}
	}
	return g.oddsOf(ways)
}

// Resolve returns the odds that a plan's pursuer plays in its first round. It hears nothing but that nobody was seen,
// so what it resolves at a station depends on nothing else, and need be asked only once.
func (g *Game) Resolve(ctx context.Context, plan *strategy.Plan) (Odds, error) {
	const roundsToAMove = 40
	weights, asked := make([]float64, len(g.Moves)), map[int]bool{}
	pursuer := strategy.NewPursuer(plan, strategy.PlayerOptions{Seed: new(uint64)})
	unasked := func() bool {
		for move, weight := range weights {
			if weight > 0 && len(g.choices[move]) > 0 && !asked[move] {
				return true
			}
		}
		return false
	}
	for round := 0; round == 0 || round < roundsToAMove*len(g.Moves) && unasked() && ctx.Err() == nil; round++ {
		if err := pursuer.Begin(round, game.AgentState{}); err != nil {
			return nil, err
		}
		for after := schedule.Base; ; {
			decision, err := pursuer.Decide()
			if err != nil {
				return nil, err
			}
			for choice, chance := range decision.Strategy {
				weights[g.choices[after][choice]] = chance
			}
			asked[after], after = true, g.choices[after][decision.Action]
			if len(g.choices[after]) == 0 {
				break
			}
			if err := pursuer.Observe(game.Observation{Agent: game.AgentState{Local: after + 1}}); err != nil {
				return nil, err
			}
		}
	}
	return g.oddsOf(weights), nil
}

// oddsOf rounds weights. At a fork that has none, it gives each move the same.
func (g *Game) oddsOf(weights []float64) Odds {
	odds := make(Odds, len(g.Moves))
	for _, moves := range g.choices {
		const least = 1e-12
		total, sum, given := 0.0, 0.0, 0
		for _, move := range moves {
			total += weights[move] + least
		}
		for _, move := range moves {
			sum += weights[move] + least
			odds[move] = int(math.Round(Certain*sum/total)) - given
			given += odds[move]
		}
	}
	return odds
}
