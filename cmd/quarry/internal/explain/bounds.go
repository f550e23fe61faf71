package explain

import (
	"fmt"
	"math"

	"quarry/game"
	"quarry/strategy"
)

// CaptureChance returns the least chance of a capture that a lower bound
// proves, against any evader. It reports false unless a capture ends the game.
//
// A capture after k moves is worth reward·discountᵏ, and no capture is worth 0.
// The expected return is therefore at most the reward times the chance.
func CaptureChance(m game.Model, b strategy.Bounds) (float64, bool) {
	a, err := game.ArenaOf(m)
	if err != nil || !a.Capture().EndsGame {
		return 0, false
	}
	return min(max(b.Lower/a.Capture().Reward, 0), 1), true
}

// leastMeanMoves is how long an upper bound proves that the plan's evader
// lasts. By Jensen's inequality, the discount to the power of the mean number
// of moves is at most the mean of discountᵏ, which is at most upper/reward.
func leastMeanMoves(m game.Model, b strategy.Bounds) float64 {
	_, reward := m.RewardRange()
	return math.Log(max(b.Upper/reward, math.SmallestNonzeroFloat64)) / math.Log(m.Discount())
}

// Bounds says what the bounds mean for a hunt, in sentences whose figures are
// rounded down so that they still hold. It says nothing unless a capture ends the game.
func Bounds(m game.Model, b strategy.Bounds) (sentences []string) {
	chance, ok := CaptureChance(m, b)
	if !ok {
		return nil
	}
	if chance < 0.001 {
		return []string{"The bounds do not prove that the evader can be caught, even with a chance of 0.1%."}
	}
	percent := func(chance float64) float64 { return math.Floor(1000*chance+1e-9) / 10 }
	pace, steps := slowestMove(m), CaptureBy(m, b)
	early, late := steps[0], steps[len(steps)-1]
	proved := fmt.Sprintf("%g%% within %s (%s)", percent(early.Chance), minutes(early.Seconds), count(early.Moves, "move"))
	if late.Moves > early.Moves {
		proved += fmt.Sprintf(", and %g%% within %s (%s)", percent(late.Chance), minutes(late.Seconds), count(late.Moves, "move"))
	}
	sentences = []string{
		fmt.Sprintf("Whatever the evader does, the chance of a capture is at least %s.", proved),
		fmt.Sprintf("Those times give every move %.0f s, as the slowest takes at %g m/s if no robot waits for another.", math.Ceil(pace), usualSpeed),
	}
	if chance < 1 {
		sentences = append(sentences, fmt.Sprintf("Given time, the plan catches it with a chance of at least %g%%. The other hunts need not fail: "+
			"a sure capture after %.1f moves would have the same bound. quarry play measures the true chance.", percent(chance), math.Log(chance)/math.Log(m.Discount())))
	}
	if moves := math.Floor(10*leastMeanMoves(m, b)) / 10; moves > 1 {
		sentences = append(sentences, fmt.Sprintf("Whatever the pursuers do, the plan's evader lasts at least %g moves on average.", moves))
	}
	return sentences
}
