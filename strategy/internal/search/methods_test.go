package search

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/testgame"
)

// after stops a solve after so many steps.
func after(steps int64, m Method) Method {
	return failingAt(m, steps, func(s *solver, _ space.Root) error { s.budget.Stop(budget.Interrupted); return nil })
}

// tableOrHSVI stands in for the table where a game can have none.
func tableOrHSVI(s *solver) *method { return cmp.Or(Table(s), HSVI(s)) }

// valueOf returns bounds that owe nothing to the parts: the general solver's, which other tests hold against an oracle.
func valueOf(t *testing.T, g *testgame.Parted) planfile.Manifest {
	return solve(t, g.Game, Options{Epsilon: 0.02, Threads: 1}, HSVI).Plan.Manifest
}

func TestEachSearchByItselfKeepsToItsSideOfTheValue(t *testing.T) {
	methods := map[string]Method{"HSVI": HSVI, "hunting": Hunting, "table": tableOrHSVI}
	closed := map[string]float64{} // of what the first bounds leave, summed over the games
	left := map[string]float64{}
	for seed := range uint64(24) {
		g := testgame.RandomParted(seed, []float64{0.2, 0.7}[seed/12])
		value := valueOf(t, g)
		if g.Beta == 0.2 {
			exact, margin := testgame.TruncatedValue(t, g, testgame.OracleStages), testgame.LaterRewards(g.Game, testgame.OracleStages)
			value.Lower, value.Upper = max(value.Lower, exact-margin), min(value.Upper, exact+margin)
		}
		for kind, steps := range map[string]int64{"HSVI": 40, "hunting": 60, "table": 12} {
			r := solve(t, g, Options{Epsilon: 1e-3, Threads: 1}, after(steps, methods[kind]))
			got, first := r.Plan.Manifest, r.Plan.Manifest.History[0]
			if r.Fault != nil || got.Lower > value.Upper+1e-9 || got.Upper < value.Lower-1e-9 {
				t.Fatalf("game %d, search %s: [%v, %v] for a value in [%v, %v]: %v", seed, kind, got.Lower, got.Upper, value.Lower, value.Upper, r.Fault)
			}
			if kind != "table" {
				closed[kind], left[kind] = closed[kind]+got.Lower-first.Lower, left[kind]+value.Upper-first.Lower
			}
			if kind != "hunting" {
				closed[kind], left[kind] = closed[kind]+first.Upper-got.Upper, left[kind]+first.Upper-value.Lower
			}
		}
	}
	for kind, least := range map[string]float64{"HSVI": 0.9, "hunting": 0.9, "table": 0.4} {
		if share := closed[kind] / left[kind]; !(share >= least) {
			t.Errorf("search %s closed only %.2f of the way to the value", kind, share)
		}
	}
}

func TestASolveByPartsResumesFromEitherKindOfPlan(t *testing.T) {
	for seed := range uint64(12) {
		g := testgame.RandomParted(seed, 0.7)
		for _, earlier := range []Result{
			solve(t, g.Game, Options{Epsilon: 0.5, Threads: 1}, all...),
			solve(t, g, Options{Epsilon: 0.5, Threads: 1}, all...),
			solve(t, g, Options{Epsilon: 1e-3, Threads: 1}, after(4, tableOrHSVI)),
		} {
			var atFirst float64
			r := solve(t, g, Options{Epsilon: 0.05, Threads: 1, Resume: earlier.Plan}, func(s *solver) *method {
				atFirst = s.space.Bounds(s.space.Roots).Gap()
				return HSVI(s)
			})
			if r.Fault != nil || atFirst > gapOf(earlier.Plan)+1e-9 || gapOf(r.Plan) > 0.05 {
				t.Errorf("game %d: from a gap of %v, %v at first and then %v: %v", seed, gapOf(earlier.Plan), atFirst, gapOf(r.Plan), r.Fault)
			}
		}
	}
}

// A mistaken game has the chances of its evader's slips the wrong way round.
type mistaken struct{ *testgame.Parted }

func (m mistaken) Factors() game.Factors { return m }

func (m mistaken) MoveEvader(place, action int) []game.Transition {
	ways := slices.Clone(m.Parted.MoveEvader(place, action))
	if len(ways) == 2 {
		ways[0].Probability, ways[1].Probability = ways[1].Probability, ways[0].Probability
	}
	return ways
}

func TestFactorsThatDisagreeWithTheModelGiveNoFalseBounds(t *testing.T) {
	refused := 0
	for seed := range uint64(20) {
		m := mistaken{testgame.RandomParted(seed, 0.7)}
		r, err := Solve(t.Context(), m, Options{Epsilon: 0.01, Threads: 1}, all...)
		if badinput.Is(err) && strings.Contains(err.Error(), "factors do not agree") {
			refused++
		} else if _, flaw := proof.Check(r.Plan, m); flaw != nil {
			t.Errorf("game %d: %v", seed, flaw)
		}
	}
	if refused == 0 {
		t.Error("no mistake mattered")
	}
}

func TestAllSearchesTogetherAreRepeatableOnOneThread(t *testing.T) {
	m := testgame.Load(t, "strategy/testdata/room.yaml")
	first, second := solve(t, m, Options{Epsilon: 4, Threads: 1}, all...).Plan, solve(t, m, Options{Epsilon: 4, Threads: 1}, all...).Plan
	if first.ID() != second.ID() || gapOf(first) > 4 {
		t.Errorf("%+v, then %+v", first.Manifest.History[len(first.Manifest.History)-1], second.Manifest.History[len(second.Manifest.History)-1])
	}
}
