package shadow

import (
	"fmt"
	"math"

	"quarry/search/internal/schedule"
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
