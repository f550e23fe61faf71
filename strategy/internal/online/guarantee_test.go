package online

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"quarry/game"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
	"quarry/strategy/internal/search"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/testgame"
)

var playerModes = map[string]PlayerOptions{"LP": {}, "witnesses": {Deadline: time.Nanosecond}, "learning": {Learn: true}}

// A loose plan tests the players harder: their LPs then have room to differ from the witnesses.
func looseOrTight(g *testgame.Game) float64 { return []float64{0.01, 2}[len(g.First)%2] }

func TestPursuerEarnsTheLowerBoundAgainstABestResponse(t *testing.T) {
	eachRandomGame(t, 24, func(t *testing.T, g *testgame.Game, solve solver) {
		plan, bounds := solve(looseOrTight(g))
		for mode, options := range playerModes {
			fresh := func() *Pursuer {
				p := NewPursuer(plan, options)
				if options.Learn {
					p.habits.Counts = []float64{0, 50}
				}
				return p
			}
			earned := worstCaseOfPursuer(t, g, fresh, testgame.OracleStages, func(stage int, d Decision, possible testgame.History[float64]) {
				for s := range possible {
					if must(NewView(plan).Meet(s.State(), space.Origin{})).Settled {
						return // play may have left the belief by a state in which it no longer matters
					}
				}
				for s := range possible {
					if !believes(d.Belief, s.State()) || d.Restarted {
						t.Fatalf("%s: state %v is possible, but the belief is %v", mode, s, d.Belief)
					}
				}
				for i, p := range d.Belief {
					if earned := possible[testgame.SituationOf(p.State)]; d.Values[i] > earned+testgame.LaterRewards(g, testgame.OracleStages-stage)+testgame.OracleError {
						t.Fatalf("%s, stage %d: the decision claims %v from %v, and earns %v", mode, stage, d.Values[i], p.State, earned)
					}
				}
				if d.Fallback != (options.Deadline > 0) {
					t.Fatalf("%s: fallback is %v", mode, d.Fallback)
				}
			})
			if margin := testgame.LaterRewards(g, testgame.OracleStages) + testgame.OracleError; earned < bounds.Lower-margin || earned > bounds.Upper+margin {
				t.Errorf("%s: the pursuer earns %v ± %v, and the bounds are %v", mode, earned, margin, bounds)
			}
		}
	})
}

func TestEvaderConcedesTheUpperBoundToABestResponse(t *testing.T) {
	eachRandomGame(t, 24, func(t *testing.T, g *testgame.Game, solve solver) {
		plan, bounds := solve(looseOrTight(g))
		for mode, options := range playerModes {
			if options.Learn {
				continue
			}
			conceded := worstCaseOfEvader(t, g, func() *Evader { return NewEvader(plan, options) }, testgame.OracleStages, func(d Decision) {
				if len(d.Belief) > 0 && (d.Restarted || options.Deadline > 0 && !d.Fallback) {
					t.Fatalf("%s: restarted is %v, and fallback %v", mode, d.Restarted, d.Fallback)
				}
			})
			if margin := testgame.LaterRewards(g, testgame.OracleStages) + testgame.OracleError; conceded > bounds.Upper+margin || conceded < bounds.Lower-margin {
				t.Errorf("%s: the evader concedes %v ± %v, and the bounds are %v", mode, conceded, margin, bounds)
			}
		}
	})
}

func believes(b game.Belief, s game.State) bool {
	return slices.ContainsFunc(b, func(p game.Particle) bool { return p.Weight > 0 && planfile.Same(p.State, s) })
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func solved(ctx context.Context, m game.Model, epsilon float64, methods ...search.Method) (*plan.Plan, space.Bounds) {
	file := must(search.Solve(ctx, m, search.Options{Epsilon: epsilon, Threads: 1}, methods...)).Plan
	return must(plan.Load(file, m, must(proof.Check(file, m)).States)), space.Bounds{Lower: file.Manifest.Lower, Upper: file.Manifest.Upper}
}

type solver func(epsilon float64) (*plan.Plan, space.Bounds)

func eachRandomGame(t *testing.T, count uint64, test func(t *testing.T, g *testgame.Game, solve solver)) {
	for name, ctx := range testgame.Listings {
		for seed := range count {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				g := testgame.Each(seed)
				test(t, g, func(epsilon float64) (*plan.Plan, space.Bounds) { return solved(ctx, g, epsilon, search.HSVI) })
			})
		}
	}
	// A search that moves one bound alone never converges. The table asks only between its steps whether to stop.
	for asks, only := range map[int64]search.Method{1000: search.Hunting, 150: search.Table} {
		for seed := range count / 6 {
			t.Run(fmt.Sprint("asks", asks, "game", seed), func(t *testing.T) {
				g := testgame.RandomParted(seed, 0.2)
				test(t, g.Game, func(float64) (*plan.Plan, space.Bounds) {
					return solved(testgame.EndingAfter(asks), g, 1e-4, only)
				})
			})
		}
	}
}
