package strategy

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"quarry/game"
)

// A tableGame is a small game given by tables. With a horizon, it counts its stages in the local state, and ends.
type tableGame struct {
	discount       float64
	horizon        int
	start          []float64
	percepts       []int
	pursuerActions []int // by percept
	evaderActions  []int
	steps          map[[3]int]tableStep
}

type tableStep struct {
	reward   float64
	outcomes []game.Outcome
}

func tableState(number int) game.State { return game.State{Env: []float64{float64(number)}} }

func (g *tableGame) Discount() float64                    { return g.discount }
func (g *tableGame) RewardRange() (float64, float64)      { return -10, 10 }
func (g *tableGame) Percept(s game.State) int             { return g.percepts[int(s.Env[0])] }
func (g *tableGame) PursuerActions(a game.AgentState) int { return g.pursuerActions[a.Percept] }
func (g *tableGame) EvaderActions(s game.State) int       { return g.evaderActions[int(s.Env[0])] }

func (g *tableGame) Start() (b game.Belief) {
	for s, weight := range g.start {
		b = append(b, game.Particle{State: tableState(s), Weight: weight})
	}
	return b
}

func (g *tableGame) Step(s game.State, pursuerAction, evaderAction int) (float64, []game.Outcome) {
	step := g.steps[[3]int{int(s.Env[0]), pursuerAction, evaderAction}]
	if g.horizon == 0 {
		return step.reward, step.outcomes
	}
	if s.Local+1 == g.horizon {
		return step.reward, nil
	}
	return step.reward, convert(step.outcomes, func(o game.Outcome) game.Outcome { o.State.Local = s.Local + 1; return o })
}

// randomGame has rewards of both signs, actions that vary by state, signals, and steps that may end it.
// Half of the games have whole rewards and sure outcomes, which makes their LPs degenerate.
func randomGame(seed uint64, discount float64, horizon int) *tableGame {
	r := rand.New(rand.NewPCG(seed, 1))
	states, coarse, signals := 2+r.IntN(4), seed%2 == 0, seed%3 == 0
	g := &tableGame{discount: discount, horizon: horizon, pursuerActions: []int{2, 1 + r.IntN(3)}, steps: map[[3]int]tableStep{}}
	for s := range states {
		g.start = append(g.start, float64(r.IntN(3)+1-min(s, 1)))
		g.percepts, g.evaderActions = append(g.percepts, r.IntN(2)), append(g.evaderActions, 1+r.IntN(3))
		if signals {
			g.percepts[s] = 0
		}
	}
	normalise(g.start)
	for s := range states {
		for a := range g.pursuerActions[g.percepts[s]] {
			for e := range g.evaderActions[s] {
				step, chances := tableStep{reward: 20*r.Float64() - 10}, []float64{r.Float64(), r.Float64(), r.Float64() / 4}
				if coarse {
					step.reward, chances = float64(10*(r.IntN(3)-1)), []float64{1, 0}
				}
				normalise(chances)
				for _, chance := range chances[:len(chances)-1] {
					outcome := game.Outcome{State: tableState(r.IntN(states)), Probability: chance}
					if signals {
						outcome.Signal = r.IntN(2)
					}
					step.outcomes = append(step.outcomes, outcome)
				}
				g.steps[[3]int{s, a, e}] = step
			}
		}
	}
	return g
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

func seeded(seed uint64) *uint64 { return &seed }

func solved(t testing.TB, m game.Model, epsilon float64) *Plan {
	t.Helper()
	plan, err := Solve(t.Context(), m, SolveOptions{Epsilon: epsilon, Threads: 1})
	check(t, err)
	if plan.Ending() != Converged || plan.Bounds().Gap() > epsilon {
		t.Fatalf("the solve ended %s at %v, short of a gap of %v", plan.Ending(), plan.Bounds(), epsilon)
	}
	return plan
}

// solvedUnlisted solves a small game as if it were too large to list.
func solvedUnlisted(t testing.TB, m game.Model, epsilon float64) *Plan {
	t.Helper()
	sp := must(explore(m, must(newWatch(newFuse(0), 0)), epsilon))
	log := &progressLog{}
	check(t, newSearch(sp, epsilon, must(newWatch(context.Background(), 0)), log).run(1))
	if sp.closed && len(sp.roots) > 0 || sp.bounds().Gap() > epsilon {
		t.Fatalf("closed: %v, bounds: %v", sp.closed, sp.bounds())
	}
	return newPlan(sp, Converged, nil)
}

var solvers = map[string]func(testing.TB, game.Model, float64) *Plan{"listed": solved, "unlisted": solvedUnlisted}

func shipped(t testing.TB, name string) game.Model {
	t.Helper()
	m, err := game.Load(filepath.Join("../config/games", name))
	check(t, err)
	return m
}

const referenceGames = "../../shared/games"

func referencePath(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(referenceGames, name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the reference games are not part of the checkout, and %s is absent", path)
	}
	return path
}

func stored(t testing.TB, plan *Plan) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "game.plan")
	check(t, plan.Write(path))
	return path
}
