package strategy

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"quarry/game"
)

const (
	oracleStages = 4
	oracleError  = 1e-5 // of the LPs, in values of about 10
)

// eachRandomGame alternates games that the oracles value exactly with endless ones whose later stages count for little.
func eachRandomGame(t *testing.T, count uint64, test func(t *testing.T, g *tableGame, solve func(epsilon float64) *Plan)) {
	for name, solver := range solvers {
		for seed := range count {
			g := randomGame(seed, 0.9, oracleStages)
			if seed%4 >= 2 {
				g = randomGame(seed, 0.2, 0)
			}
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				test(t, g, func(epsilon float64) *Plan { return solver(t, g, epsilon) })
			})
		}
	}
}

func TestBoundsBracketAnIndependentValue(t *testing.T) {
	eachRandomGame(t, 120, func(t *testing.T, g *tableGame, solve func(float64) *Plan) {
		value, margin := truncatedValue(t, g, oracleStages), laterRewards(g, oracleStages)+oracleError
		for _, epsilon := range []float64{3, 0.001} {
			plan := solve(epsilon)
			proved, err := plan.Verify()
			check(t, err)
			for _, b := range []Bounds{plan.Bounds(), proved} {
				if b.Lower > value+margin || b.Upper < value-margin || b.Gap() > epsilon+oracleError {
					t.Errorf("asked for a gap of %v round %v ± %v, got %v", epsilon, value, margin, b)
				}
			}
		}
	})
}

var playerModes = map[string]PlayerOptions{"LP": {}, "witnesses": {Deadline: time.Nanosecond}, "learning": {Learn: true}}

// A loose plan tests the players harder: their LPs then have room to differ from the witnesses.
func looseOrTight(g *tableGame) float64 { return []float64{0.01, 2}[len(g.start)%2] }

func TestPursuerEarnsTheLowerBoundAgainstABestResponse(t *testing.T) {
	eachRandomGame(t, 24, func(t *testing.T, g *tableGame, solve func(float64) *Plan) {
		plan := must(ReadPlanFor(stored(t, solve(looseOrTight(g))), g))
		for mode, options := range playerModes {
			fresh := func() *Pursuer {
				p := NewPursuer(plan, options)
				if options.Learn {
					p.habits.Counts = []float64{0, 50}
				}
				return p
			}
			earned := worstCaseOfPursuer(t, g, fresh, oracleStages, func(stage int, d Decision, possible history[float64]) {
				for s := range possible {
					if _, settled := plan.space.settledValue(s.state(), 1); settled {
						return // play may have left the belief by a state in which it no longer matters
					}
				}
				for s := range possible {
					if !believes(d.Belief, s.state()) || d.Restarted {
						t.Fatalf("%s: state %v is possible, but the belief is %v", mode, s, d.Belief)
					}
				}
				for i, p := range d.Belief {
					if earned := possible[situationOf(p.State)]; d.Values[i] > earned+laterRewards(g, oracleStages-stage)+oracleError {
						t.Fatalf("%s, stage %d: the decision claims %v from %v, and earns %v", mode, stage, d.Values[i], p.State, earned)
					}
				}
				if d.Fallback != (options.Deadline > 0) {
					t.Fatalf("%s: fallback is %v", mode, d.Fallback)
				}
			})
			if margin := laterRewards(g, oracleStages) + oracleError; earned < plan.Bounds().Lower-margin || earned > plan.Bounds().Upper+margin {
				t.Errorf("%s: the pursuer earns %v ± %v, and the bounds are %v", mode, earned, margin, plan.Bounds())
			}
		}
	})
}

func TestEvaderConcedesTheUpperBoundToABestResponse(t *testing.T) {
	eachRandomGame(t, 24, func(t *testing.T, g *tableGame, solve func(float64) *Plan) {
		plan := must(ReadPlanFor(stored(t, solve(looseOrTight(g))), g))
		for mode, options := range playerModes {
			if options.Learn {
				continue
			}
			conceded := worstCaseOfEvader(t, g, func() *Evader { return NewEvader(plan, options) }, oracleStages, func(d Decision) {
				if len(d.Belief) > 0 && (d.Restarted || options.Deadline > 0 && !d.Fallback) {
					t.Fatalf("%s: restarted is %v, and fallback %v", mode, d.Restarted, d.Fallback)
				}
			})
			if margin := laterRewards(g, oracleStages) + oracleError; conceded > plan.Bounds().Upper+margin || conceded < plan.Bounds().Lower-margin {
				t.Errorf("%s: the evader concedes %v ± %v, and the bounds are %v", mode, conceded, margin, plan.Bounds())
			}
		}
	})
}

func believes(b game.Belief, s game.State) bool {
	return slices.ContainsFunc(b, func(p game.Particle) bool { return p.Weight > 0 && sameState(p.State, s) })
}
