package shadow

import (
	"math"
	"slices"

	"quarry/search/internal/schedule"
)

// margin is far more than rounding can cost the sums of one round, as a share of them. All their terms have one sign.
const margin = 1e-9

// A Curve bounds the chance that the intruder is still unseen after t seconds by exp(−Rate × (t − Delay)), whatever it does.
type Curve struct{ Delay, Rate float64 }

// Chance is the least chance of having seen the intruder after some seconds.
func (c Curve) Chance(seconds float64) float64 { return -math.Expm1(-c.Rate * max(seconds-c.Delay, 0)) }

// SecondsTo returns when a chance is reached.
func (c Curve) SecondsTo(chance float64) float64 { return c.Delay - math.Log1p(-chance)/c.Rate }

// Curve proves a curve for a team that plays the same odds in every round. Its rate is 0 if the intruder can stay unseen.
//
// Let a round take σ seconds. If E[exp(rate × σ); unseen] ≤ 1 against the intruder's best answer, then the bound at
// the end of a round follows from the bound at its beginning. The delay covers the opening, and the longest way to a find.
func (g *Game) Curve(odds Odds) Curve {
	out, in := g.clocks()
	curve := Curve{Delay: g.opening}
	for move, chance := range g.chances(odds) {
		if chance > 0 {
			curve.Delay = max(curve.Delay, g.opening+out[move])
		}
	}
	const mostHalvings = 64 // in a round; one that cannot fail would have no limit
	curve.Rate = greatest(mostHalvings*math.Ln2/g.LongestRound(), func(rate float64) bool {
		unseen := func(move int) float64 { return math.Exp(rate * in[move]) }
		return g.answer(odds, math.Max, func(int) float64 { return 0 }, unseen) <= 1-margin
	})
	return curve
}

// Lower is the least that a find is worth, from the starts, to a team that plays the same odds in every round.
func (g *Game) Lower(odds Odds) float64 { return g.FromStarts(g.lowerAtBase(odds)) }

func (g *Game) lowerAtBase(odds Odds) float64 {
	out, in := g.clocks()
	return greatest(Worth, func(value float64) bool {
		seen := func(move int) float64 { return Worth * g.worthAfter(out[move]) }
		unseen := func(move int) float64 { return value * g.worthAfter(in[move]) }
		return g.answer(odds, math.Min, seen, unseen)*(1-margin) >= value
	})
}

// FromStarts turns a worth at the base into one at the robots' starts.
func (g *Game) FromStarts(worth float64) float64 { return worth * g.worthAfter(g.opening) }

// OpeningSeconds is how long the opening is taken to last.
func (g *Game) OpeningSeconds() float64 { return g.opening }

// Seconds returns how long a move and its way back are taken to last.
func (g *Game) Seconds(move int) (out, back float64) { return g.out[move], g.in[move] }

// clocks returns the seconds from the base to the end of each move, and to the end of its way back.
func (g *Game) clocks() (out, in []float64) {
	out, in = slices.Clone(g.out), slices.Clone(g.in)
	for move, m := range g.Moves {
		if m.Follows != schedule.Base {
			out[move] += out[m.Follows]
		}
		in[move] += out[move]
	}
	return out, in
}

// chances returns how likely a round is to hold each move. It is 0 only if it cannot.
func (g *Game) chances(odds Odds) []float64 {
	chances := make([]float64, len(g.Moves))
	for move, m := range g.Moves {
		before := 1.0
		if m.Follows != schedule.Base {
			before = chances[m.Follows]
		}
		if before > 0 && odds[move] > 0 {
			chances[move] = max(before*float64(odds[move])/Certain, math.SmallestNonzeroFloat64)
		}
	}
	return chances
}

// answer returns what one round comes to, on average, if the intruder knows the odds and always takes the shadow that it prefers.
// It is told what it comes to if a move sees the intruder, and if a last move does not.
func (g *Game) answer(odds Odds, prefer func(a, b float64) float64, seen, unseen func(move int) float64) float64 {
	values := make([]float64, len(g.states))
	for i, s := range slices.Backward(g.states) {
		for shadow := range s.shadows {
			mean := 0.0
			for choice, move := range g.choices[s.after] {
				switch chance, next := float64(odds[move])/Certain, s.next[choice][shadow]; next {
				case found:
					mean += chance * seen(move)
				case 0:
					mean += chance * unseen(move)
				default:
					mean += chance * values[next]
				}
			}
			if shadow == 0 {
				values[i] = mean
			}
			values[i] = prefer(values[i], mean)
		}
	}
	return values[0]
}

// greatest returns nearly the greatest number up to a limit of which something holds, or 0.
func greatest(limit float64, holds func(float64) bool) (low float64) {
	for range 50 {
		if middle := (low + limit) / 2; holds(middle) {
			low = middle
		} else {
			limit = middle
		}
	}
	return low
}

// LongestRound is the most seconds from the base back to it.
func (g *Game) LongestRound() float64 {
	_, in := g.clocks()
	return slices.Max(in)
}
