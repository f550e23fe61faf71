package search

import (
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"quarry/game"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
	"quarry/strategy/internal/testgame"
	"quarry/strategy/internal/vector"
)

// A solvable game is one whose value can be found exactly: the pursuer sees the state, and in each state
// only one player has a choice. So both have best strategies that are pure, and there are few of those.
type solvable struct {
	*testgame.Game
	least, greatest float64
}

func (g solvable) RewardRange() (float64, float64) { return g.least, g.greatest }

func newSolvable(r *rand.Rand, scale, discount float64) solvable {
	states := 2 + r.IntN(3)
	g := solvable{Game: &testgame.Game{Beta: discount, Steps: map[[3]int]testgame.Step{}}, greatest: scale}
	if r.IntN(2) == 0 {
		g.least = -scale
	}
	for s := range states {
		chooser := r.IntN(2)
		g.First, g.Percepts = append(g.First, r.Float64()), append(g.Percepts, s)
		g.Pursuer, g.Evader = append(g.Pursuer, 1+chooser), append(g.Evader, 2-chooser)
		for choice := range 2 {
			chances := []float64{r.Float64(), r.Float64(), r.Float64() * float64(r.IntN(2)) / 10}
			vector.Normalise(chances)
			g.Steps[[3]int{s, choice * chooser, choice * (1 - chooser)}] = testgame.Step{
				Reward: g.least + (g.greatest-g.least)*r.Float64(),
				Outcomes: vector.Map(chances[:2], func(p float64) game.Outcome {
					return game.Outcome{State: testgame.State(r.IntN(states)), Probability: p}
				}),
			}
		}
	}
	vector.Normalise(g.First)
	return g
}

func exactly(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// returnOf solves v = r + βPv by elimination, where bit s of choices is the choice in state s.
func (g solvable) returnOf(choices int) *big.Rat {
	n := len(g.First)
	rows := make([][]*big.Rat, n)
	for s := range rows {
		choice := choices >> s & 1
		step := g.Steps[[3]int{s, choice * (g.Pursuer[s] - 1), choice * (g.Evader[s] - 1)}]
		rows[s] = append(vector.Map(make([]float64, n), exactly), exactly(step.Reward))
		rows[s][s].SetInt64(1)
		for _, o := range step.Outcomes {
			cell := rows[s][int(o.State.Env[0])]
			cell.Sub(cell, new(big.Rat).Mul(exactly(g.Beta), exactly(o.Probability)))
		}
	}
	for s, pivot := range rows {
		for other, row := range rows {
			if other != s {
				factor := new(big.Rat).Quo(row[s], pivot[s])
				for k := range row {
					row[k].Sub(row[k], new(big.Rat).Mul(factor, pivot[k]))
				}
			}
		}
	}
	total := new(big.Rat)
	for s, row := range rows {
		total.Add(total, new(big.Rat).Mul(exactly(g.First[s]), new(big.Rat).Quo(row[n], row[s])))
	}
	return total
}

func (g solvable) value() *big.Rat {
	pursuers, worst := 0, map[int]*big.Rat{}
	for s, actions := range g.Pursuer {
		pursuers |= (actions - 1) << s
	}
	for choices := range 1 << len(g.First) {
		if v := g.returnOf(choices); worst[choices&pursuers] == nil || v.Cmp(worst[choices&pursuers]) < 0 {
			worst[choices&pursuers] = v
		}
	}
	return slices.MaxFunc(slices.Collect(maps.Values(worst)), (*big.Rat).Cmp)
}

func holds(b proof.Result, value *big.Rat) bool {
	return exactly(b.Lower).Cmp(value) <= 0 && exactly(b.Upper).Cmp(value) >= 0
}

// tightened returns the plan with its alphas raised, and its points and corners lowered, by a share.
func tightened(plan *planfile.Plan, share float64) *planfile.Plan {
	f := *plan
	f.States = changed(plan.States, func(s *planfile.State) { s.Corner *= 1 - share })
	f.Alphas = changed(plan.Alphas, func(a *planfile.Alpha) {
		for i := range a.Values {
			a.Values[i] *= 1 + share
		}
	})
	f.Points = changed(plan.Points, func(p *planfile.Point) { p.Value *= 1 - share })
	return &f
}

func changed[T any](list planfile.List[T], change func(*T)) planfile.List[T] {
	return planfile.List[T]{Len: list.Len, At: func(i int) *T {
		item := list.At(i)
		change(item)
		return item
	}}
}

// briefly gives the searches a few hundred LPs. The first bounds of a solvable game have all the time that they need.
func briefly(s *solver) *method {
	s.budget, _ = budget.New(testgame.EndingAfter(1000), 0)
	return HSVI(s)
}

func TestProvedBoundsHoldInExactArithmetic(t *testing.T) {
	r, crossed := rand.New(rand.NewPCG(1, 1)), 0
	for _, discount := range []float64{0.1, 0.5, 0.95, 0.9999} {
		for _, scale := range []float64{1e-200, 1e-150, 1e-30, 1, 1e9} {
			for range 2 {
				g := newSolvable(r, scale, discount)
				greatestReturn, value := scale/(1-discount), g.value()
				result := solve(t, g, Options{Epsilon: 1e-13 * greatestReturn, Threads: 1}, briefly)
				plan, own := result.Plan, result.Plan.Manifest
				proved, _ := proof.Check(plan, g)
				if !holds(proved, value) || proved.Upper-proved.Lower-gapOf(plan) > 1e-4*greatestReturn || result.Fault != nil {
					t.Fatalf("%+v is worth %s: the plan claims %v, and proves %v: %v", g, value.FloatString(20), own, proved, result.Fault)
				}
				// A forger takes all that the checks forgive, at every stage.
				for share := 1e-15; share < 1e-6; share *= 3 {
					b, err := proof.Check(tightened(plan, share), g)
					if err == nil && !holds(b, value) {
						t.Fatalf("%+v is worth %s, and tightened by %v the plan proves %v", g, value.FloatString(20), share, b)
					}
					if err == nil && exactly(own.MinReturn+(own.Upper-own.MinReturn)*(1-share)).Cmp(value) < 0 {
						crossed++
					}
				}
			}
		}
	}
	if crossed < 20 {
		t.Errorf("only %d forgeries were false, and passed the checks", crossed)
	}
}
