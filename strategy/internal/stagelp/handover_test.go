package stagelp

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/testgame"
	"quarry/strategy/internal/vector"
)

// stocked returns a game's space with some alphas and points, and a random belief for each block.
func stocked(t *testing.T, seed uint64) (*space.Space, [][]float64) {
	b, _ := budget.New(t.Context(), 0)
	sp, err := space.Explore(testgame.Random(seed, 0.8, 0), b, 1)
	if err != nil {
		t.Fatal(err)
	}
	r, beliefs := rand.New(rand.NewPCG(seed, 3)), make([][]float64, len(sp.Blocks))
	for round := range 8 {
		for i, block := range sp.Blocks {
			beliefs[i] = vector.Map(block.States, func(*space.State) float64 { return r.ExpFloat64() })
			if vector.Normalise(beliefs[i]); round < 7 {
				found := solveAll(t, sp, block, beliefs[i], nil)
				block.Alphas.Add(found.alpha)
				block.Points.Add(found.point)
			}
		}
	}
	return sp, beliefs
}

type answers struct {
	alpha  *space.Alpha
	point  *space.Point
	values []float64
}

// solveAll solves each kind of LP at one belief.
func solveAll(t *testing.T, sp *space.Space, b *space.Block, belief []float64, preferCLP func() bool) answers {
	var lower Lower
	var upper Upper
	precision := Precision{sp.Unit(), FinestSlack * sp.Unit()}
	lower.Precision, upper.Precision, upper.Check.Precision = precision, precision, precision
	lower.Problem.PreferCLP, upper.Problem.PreferCLP, upper.Check.Problem.PreferCLP = preferCLP, preferCLP, preferCLP
	alpha, lowerErr := lower.Solve(b.Stage, belief, nil)
	point, upperErr := upper.Solve(b.Stage, belief, alpha, nil)
	promised := b.Alphas.All()[0]
	keeping, keepingErr := lower.SolveKeeping(b.Stage, belief, promised.Values, promised)
	if err := errors.Join(lowerErr, upperErr, keepingErr); err != nil {
		t.Fatal(err)
	}
	cost, _ := upper.Check.Solve(b, belief, 0, nil, nil, 0)
	return answers{alpha, point, []float64{vector.Dot(belief, alpha.Values), point.Value(), vector.Dot(belief, keeping.Values), cost}}
}

// An LP asks whether to change to CLP at every row, column and solve: in the middle of pricing too.
func TestTheChangeToCLPIsHarmlessWhereverItHappens(t *testing.T) {
	changes := 0
	for seed := range uint64(30) {
		sp, beliefs := stocked(t, seed)
		for i, b := range sp.Blocks {
			chances := 0
			want := solveAll(t, sp, b, beliefs[i], func() bool { chances++; return false }).values
			for at := range chances {
				asked := 0
				got := solveAll(t, sp, b, beliefs[i], func() bool { asked++; return asked == at+1 }).values
				if changes++; !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }) {
					t.Fatalf("game %d, block %d: %v with the change at %d, and %v with none", seed, i, got, at, want)
				}
			}
		}
	}
	if changes < 1000 {
		t.Errorf("only %d changes were tried", changes)
	}
}
