package strategy

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync/atomic"
	"testing"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/testgame"
	"quarry/strategy/internal/vector"
)

func overlap(a, b Bounds) bool { return a.Lower <= b.Upper && b.Lower <= a.Upper }

func checkProved(t *testing.T, plan *Plan) {
	t.Helper()
	proved, err := plan.Verify()
	check(t, err)
	if b := plan.Bounds(); math.Abs(proved.Lower-b.Lower)+math.Abs(proved.Upper-b.Upper) > 1e-4 {
		t.Errorf("the plan claims %v and proves %v", b, proved)
	}
}

func TestTheThreeByThreeGame(t *testing.T) {
	for _, threads := range []int{1, 4} {
		plan := must(Solve(t.Context(), testgame.Shipped(t, "grid3x3.yaml"), SolveOptions{Epsilon: 0.3, Threads: threads}))
		if b := plan.Bounds(); plan.Ending() != Converged || b.Gap() > 0.3 || !overlap(b, Bounds{6.595, 6.922}) {
			t.Errorf("%d threads: %s at %v", threads, plan.Ending(), b)
		}
		checkProved(t, plan)
	}
}

// The values come from a separate textbook solver.
func TestReferenceGames(t *testing.T) {
	for name, c := range map[string]struct {
		epsilon float64
		value   Bounds
	}{
		"grid3x3.osposg":             {0.5, Bounds{6.595, 6.922}},
		"grid3x3-equal-moves.osposg": {0.001, Bounds{0, 0.001}},
		"lost-in-a-hall.yaml":        {0.02, Bounds{28.263, 28.266}},
		"tiger.osposg":               {0.01, Bounds{19.368, 19.379}},
		"mixed-rewards.osposg":       {0.05, Bounds{-6.295, -6.285}},
	} {
		t.Run(name, func(t *testing.T) {
			plan := solved(t, testgame.Load(t, "game/testdata/known/"+name), c.epsilon)
			if proved := must(Verify(stored(t, plan))); !overlap(proved, c.value) || proved.Gap() > c.epsilon+1e-4 {
				t.Errorf("proved %v, and the value lies in %v", proved, c.value)
			}
		})
	}
}

func TestOneThreadIsRepeatable(t *testing.T) {
	m := testgame.Shipped(t, "hall.yaml")
	if first, second := solved(t, m, 0.1), solved(t, m, 0.1); first.ID() != second.ID() {
		t.Errorf("%v, then %v", first.Bounds(), second.Bounds())
	}
}

func TestAnInterruptedSolveIsValidAndResumes(t *testing.T) {
	const epsilon = 0.05
	m := testgame.Shipped(t, "hall.yaml")
	value, interrupted := solved(t, m, epsilon/5).Bounds(), 0
	for length := int64(0); length < 2000; length = length*3/2 + 1 {
		cut := must(Solve(testgame.EndingAfter(length), m, SolveOptions{Epsilon: epsilon, Threads: 1}))
		if cut.Ending() == Interrupted {
			interrupted++
		}
		cut = must(ReadPlan(stored(t, cut)))
		checkProved(t, cut)
		must(Play(t.Context(), cut, PlayOptions{Episodes: 5}))
		whole := must(Solve(t.Context(), m, SolveOptions{Epsilon: epsilon, Threads: 1, Resume: cut}))
		checkProved(t, whole)
		if whole.Ending() != Converged || !overlap(cut.Bounds(), value) || !overlap(whole.Bounds(), value) {
			t.Fatalf("cut at %d: %v, then %s at %v; the value lies in %v", length, cut.Bounds(), whole.Ending(), whole.Bounds(), value)
		}
	}
	if interrupted < 10 {
		t.Errorf("only %d solves were interrupted", interrupted)
	}
}

func TestResumingKeepsWhatWasFound(t *testing.T) {
	for name := range testgame.Listings {
		g := testgame.Random(7, 0.8, 0)
		earlier := solvedAs(t, name, g, 0.5)
		id := earlier.file.ID()
		at := must(Solve(testgame.EndingAfter(0), g, SolveOptions{Epsilon: 0.01, Resume: earlier}))
		further := must(Solve(t.Context(), g, SolveOptions{Epsilon: 0.05, Resume: earlier}))
		checkProved(t, further)
		if at.Bounds().Gap() > earlier.Bounds().Gap()+1e-9 || further.Bounds().Gap() > 0.05 || earlier.file.ID() != id {
			t.Errorf("%s: from %v, at once %v, and then %v", name, earlier.Bounds(), at.Bounds(), further.Bounds())
		}
	}
}

func TestResumingRefusesAnotherGame(t *testing.T) {
	for _, games := range [][2]game.Model{{testgame.Shipped(t, "hall.yaml"), testgame.Shipped(t, "grid3x3.yaml")}, {testgame.Random(7, 0.8, 0), testgame.Random(5, 0.8, 0)}} {
		for _, epsilon := range []float64{0.5, 60} { // the second needs no search
			if _, err := Solve(testgame.EndingAfter(0), games[1], SolveOptions{Epsilon: 1, Resume: solved(t, games[0], epsilon)}); !badinput.Is(err) {
				t.Errorf("got %v", err)
			}
		}
	}
}

func TestResumingTrustsNoClaimOfTheEarlierPlan(t *testing.T) {
	m := testgame.Shipped(t, "grid3x3.yaml")
	loose := solved(t, m, 60)
	if cut := must(Solve(testgame.EndingAfter(0), m, SolveOptions{Epsilon: 0.01, Resume: loose})); cut.Ending() != Interrupted || cut.Bounds() != loose.Bounds() {
		t.Errorf("from %v, %s at %v", loose.Bounds(), cut.Ending(), cut.Bounds())
	}
	loose.file.Manifest.Lower, loose.file.Manifest.Upper = 50, 50
	if _, err := Solve(testgame.EndingAfter(0), m, SolveOptions{Epsilon: 0.01, Resume: loose}); !errors.Is(err, ErrUnproved) {
		t.Errorf("with false bounds: %v", err)
	}
}

func TestASearchThatStallsSaysSo(t *testing.T) {
	plan := must(Solve(t.Context(), testgame.Random(1, 0.3, 0), SolveOptions{Epsilon: 1e-14, Threads: 1}))
	if plan.Ending() != Stalled || plan.Bounds().Gap() > 1e-5 {
		t.Errorf("%s at %v", plan.Ending(), plan.Bounds())
	}
	checkProved(t, plan)
}

// A flawed game is a good one with one part of its model replaced.
type flawed struct {
	*testgame.Game
	actions int
	ceiling float64
}

func (f flawed) EvaderActions(game.State) int { return f.actions }
func (f flawed) ReturnCeiling() float64       { return f.ceiling }

func TestAFlawedModelIsRefused(t *testing.T) {
	changed := func(change func(*testgame.Game)) game.Model {
		g := testgame.Random(1, 0.5, 0)
		change(g)
		return g
	}
	step := func(reward float64, chances ...float64) game.Model {
		return changed(func(g *testgame.Game) {
			g.Steps[[3]int{0, 0, 0}] = testgame.Step{Reward: reward, Outcomes: vector.Map(chances, func(p float64) game.Outcome { return game.Outcome{State: testgame.State(1), Probability: p} })}
		})
	}
	for want, m := range map[string]game.Model{
		"the discount must be above 0 and below 1": changed(func(g *testgame.Game) { g.Beta = 1 }),
		"first states sum to":                      changed(func(g *testgame.Game) { g.First[0] += 0.1 }),
		"with probability NaN":                     changed(func(g *testgame.Game) { g.First[0] = math.NaN() }),
		"the reward 11, outside its range":         step(11, 1),
		"the reward NaN":                           step(math.NaN(), 1),
		"probabilities that sum to 1.2":            step(0, 0.6, 0.6),
		"a probability of -0.5":                    step(0, 1, -0.5),
		"the evader 0: each needs one":             flawed{testgame.Random(1, 0.5, 0), 0, 100},
		"the limit is 65536 pairs":                 flawed{testgame.Random(1, 0.5, 0), 1 << 20, 100},
		"too much for its ceiling":                 flawed{testgame.Random(1, 0.5, 0), 1, 0},
	} {
		if _, err := Solve(t.Context(), m, SolveOptions{Epsilon: 1}); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestBoundsBracketAnIndependentValue(t *testing.T) {
	for seed := range uint64(120) {
		g := testgame.Each(seed)
		value, margin := testgame.TruncatedValue(t, g, testgame.OracleStages), testgame.LaterRewards(g, testgame.OracleStages)+testgame.OracleError
		for listing := range testgame.Listings {
			for _, epsilon := range []float64{3, 0.001} {
				plan := solvedAs(t, listing, g, epsilon)
				for _, b := range []Bounds{plan.Bounds(), must(plan.Verify())} {
					if b.Lower > value+margin || b.Upper < value-margin || b.Gap() > epsilon+testgame.OracleError {
						t.Errorf("game %d, %s: asked for a gap of %v round %v ± %v, got %v", seed, listing, epsilon, value, margin, b)
					}
				}
			}
		}
	}
}

// A counting model counts its steps, and ends the solve at one of them.
type counting struct {
	game.Model
	steps *atomic.Int64
	last  int64
	end   func()
}

func (c counting) Step(s game.State, pursuerAction, evaderAction int) (float64, []game.Outcome) {
	if c.steps.Add(1) == c.last {
		c.end()
	}
	return c.Model.Step(s, pursuerAction, evaderAction)
}

func TestASolveStopsInsideAStageOfAMillionOutcomes(t *testing.T) {
	ctx, end := context.WithCancel(t.Context())
	defer end()
	m := counting{testgame.Load(t, "strategy/testdata/crowd.yaml"), new(atomic.Int64), 1000, end}
	plan := must(Solve(ctx, m, SolveOptions{Epsilon: 1, Threads: 1}))
	if more := m.steps.Load() - m.last; more > 5000 || plan.Ending() != Interrupted {
		t.Errorf("it ended %s, after %d more steps", plan.Ending(), more)
	}
	checkProved(t, plan)
	if r := must(Play(t.Context(), plan, PlayOptions{Episodes: 1, MaxStages: 1})); r.Fallbacks != 2 {
		t.Errorf("%d players kept out of so large a stage", r.Fallbacks)
	}
}
