package shadow

import (
	"context"
	"slices"
	"time"

	"quarry/game"
	"quarry/search/internal/schedule"
	"quarry/strategy"
)

// Solve returns the solver's plan for the game, and the odds to play.
//
// A pursuer that discounts cares little how late a late find is, and the curve is all about that. So the game is solved
// a second time, for a pursuer with far more patience. The odds lean to that one's as far as keeps most of the worth.
func (g *Game) Solve(ctx context.Context) (plan *strategy.Plan, odds Odds, err error) {
	const leanings, kept, patience, mostSlower = 20, 0.85, 4, 4
	plan, eager, err := g.solve(ctx)
	if err != nil {
		return nil, nil, err
	}
	ways := len(slices.DeleteFunc(slices.Clone(g.Moves), func(m schedule.Move) bool { return len(m.Back) == 0 }))
	_, patient, err := g.withHalfLife(patience * float64(ways+1) * g.LongestRound()).solve(ctx)
	if err != nil {
		return nil, nil, err
	}
	seconds := func(odds Odds) float64 { return g.Curve(odds).SecondsTo(0.9) }
	odds = eager
	for leaning := 1.0; leaning <= leanings; leaning++ {
		rival := g.blend(eager, patient, leaning/leanings)
		if g.lowerAtBase(rival) >= kept*plan.Bounds().Upper && seconds(rival) < seconds(odds) {
			odds = rival
		}
	}
	if seconds(odds) > mostSlower*seconds(patient) {
		odds = patient // the half-life is so short that a round is worth next to nothing
	}
	return plan, odds, nil
}

func (g *Game) solve(ctx context.Context) (*strategy.Plan, Odds, error) {
	const precision, leastGap, longest = 0.005, 1e-6, 5 * time.Second
	worth := g.lowerAtBase(g.evenOdds())
	solving, cancel := context.WithTimeout(ctx, longest)
	defer cancel()
	plan, err := strategy.Solve(solving, g, strategy.SolveOptions{Epsilon: max(precision*min(worth, Worth-worth), leastGap), Threads: 1})
	if err != nil {
		return nil, nil, err
	}
	odds, err := g.resolve(ctx, plan)
	return plan, odds, err
}

// blend returns the odds of a team that plays a round by the second odds with some chance, and else by the first.
func (g *Game) blend(first, second Odds, chance float64) Odds {
	weights, other := g.chances(first), g.chances(second)
	for move := range weights {
		weights[move] += chance * (other[move] - weights[move])
	}
	return g.oddsOf(weights)
}

// evenOdds make each way through the round as likely.
func (g *Game) evenOdds() Odds {
	ways := make([]float64, len(g.Moves))
	for move, m := range slices.Backward(g.Moves) {
		if ways[move] = max(ways[move], 1); m.Follows != schedule.Base {
			ways[m.Follows] += ways[move]
		}
	}
	return g.oddsOf(ways)
}

// resolve returns the odds that a plan's pursuer plays in its first round. It hears nothing but that nobody was seen,
// so what it resolves at a station depends on nothing else, and need be asked only once.
func (g *Game) resolve(ctx context.Context, plan *strategy.Plan) (Odds, error) {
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
