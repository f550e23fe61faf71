package strategy

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"quarry/game"
	routes "quarry/internal/testkit/testgame"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/testgame"
)

const standardErrors = 3.5

func played(t *testing.T, plan *Plan, options PlayOptions) (PlayResult, Bounds) {
	t.Helper()
	options.Seed = seeded(1)
	r := must(Play(t.Context(), plan, options))
	if r.Restarts > 0 || r.Episodes != options.Episodes {
		t.Errorf("%d restarts in %d episodes", r.Restarts, r.Episodes)
	}
	return r, meanOf(r)
}

func meanOf(r PlayResult) Bounds {
	const cutOff = 0.001
	margin := standardErrors*r.StandardError + cutOff
	return Bounds{r.MeanReturn - margin, r.MeanReturn + margin}
}

func matchups() [][2]PlayerKind {
	list := [][2]PlayerKind{{Minimax, Minimax}}
	for _, kind := range []PlayerKind{Random, Greedy, Exploit} {
		list = append(list, [2]PlayerKind{Minimax, kind}, [2]PlayerKind{kind, Minimax})
	}
	return list
}

func checkMeetsBounds(t testing.TB, plan *Plan, kinds [2]PlayerKind, r PlayResult) {
	t.Helper()
	if mean := meanOf(r); kinds[0] == Minimax && mean.Upper < plan.Bounds().Lower || kinds[1] == Minimax && mean.Lower > plan.Bounds().Upper {
		t.Errorf("the mean return lies in %v, and the bounds are %v", mean, plan.Bounds())
	}
}

func TestMinimaxPlayersMeetTheirBounds(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "hall.yaml"), 0.1)
	for _, deadline := range []time.Duration{0, time.Nanosecond} {
		for _, kinds := range matchups() {
			t.Run(fmt.Sprint(kinds, deadline), func(t *testing.T) {
				// BenchmarkMatchups checks the same on the 3×3 game, which takes minutes.
				r, _ := played(t, plan, PlayOptions{Episodes: 1000, Pursuer: kinds[0], Evader: kinds[1], Deadline: deadline})
				checkMeetsBounds(t, plan, kinds, r)
				if deadline == 0 && r.Fallbacks > 0 || deadline > 0 && r.Fallbacks < r.Episodes {
					t.Errorf("%d decisions followed witnesses", r.Fallbacks)
				}
			})
		}
	}
}

func TestExploitPunishesSimplePlayers(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "grid3x3.yaml"), 0.5)
	if _, mean := played(t, plan, PlayOptions{Episodes: 500, Pursuer: Greedy, Evader: Exploit}); mean.Upper > plan.Bounds().Lower {
		t.Errorf("a greedy pursuer earns %v", mean)
	}
	if _, mean := played(t, plan, PlayOptions{Episodes: 500, Pursuer: Exploit, Evader: Random}); mean.Lower < plan.Bounds().Upper {
		t.Errorf("a random evader concedes %v", mean)
	}
}

func TestLearningGainsOnAHabitAndKeepsTheBound(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "sight.yaml"), 1)
	_, plain := played(t, plan, PlayOptions{Episodes: 1000, Evader: Biased})
	_, learnt := played(t, plan, PlayOptions{Episodes: 1000, Evader: Biased, Pursuer: Learning})
	_, exploited := played(t, plan, PlayOptions{Episodes: 2000, Evader: Exploit, Pursuer: Learning})
	if learnt.Lower <= plain.Upper || exploited.Upper < plan.Bounds().Lower {
		t.Errorf("plain %v, learning %v, learning against exploit %v; the bounds are %v", plain, learnt, exploited, plan.Bounds())
	}
}

func TestPlayIsRepeatableOnlyWithASeed(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "hall.yaml"), 1)
	mean := func(plan *Plan, seed *uint64, onStage func(Stage)) float64 {
		return must(Play(t.Context(), plan, PlayOptions{Episodes: 300, Seed: seed, OnStage: onStage})).MeanReturn
	}
	first := mean(plan, seeded(3), nil)
	if again := mean(must(ReadPlan(stored(t, plan))), seeded(3), func(Stage) {}); math.Abs(again-first) > 1e-9 {
		t.Errorf("%v, then %v from the stored plan on one thread", first, again)
	}
	if mean(plan, seeded(4), nil) == first || mean(plan, nil, nil) == mean(plan, nil, nil) {
		t.Error("other draws give the same return")
	}
}

func begun(t *testing.T, plan *Plan) (*Pursuer, *Evader, game.State) {
	s := plan.Model().Start()[0].State
	p, e := NewPursuer(plan, PlayerOptions{}), NewEvader(plan, PlayerOptions{})
	check(t, p.Begin(0, game.AgentStateOf(plan.Model(), s)))
	check(t, e.Begin(0, game.AgentStateOf(plan.Model(), s)))
	return p, e, s
}

func TestAWorldThatLeavesTheModelRestartsTheGuarantee(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "grid3x3.yaml"), 1)
	// No move reaches the far corner in one stage; the second place is not even in the plan.
	for _, pushed := range []game.State{{Env: []float64{2.3, 2.3, 0.7, 0.7}}, {Env: []float64{2.51, 2.52, 0.53, 0.54}}} {
		p, e, s := begun(t, plan)
		seen := game.Observation{Agent: game.AgentStateOf(plan.Model(), pushed)}
		must(e.Decide(s))
		check(t, e.Observe(must(p.Decide()).Action, seen))
		check(t, p.Observe(seen))
		for _, d := range []Decision{must(p.Decide()), must(e.Decide(pushed))} {
			if !d.Restarted || len(d.Belief) == 0 || game.AgentStateOf(plan.Model(), d.Belief[0].State) != seen.Agent || !(d.Bound > 0) {
				t.Errorf("pushed to %v, the decision is %+v", pushed, d)
			}
		}
	}
}

func TestARestoredPlayerKeepsItsDrawnMove(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "grid3x3.yaml"), 1)
	for range 10 {
		p, e, s := begun(t, plan)
		before := []Decision{must(p.Decide()), must(e.Decide(s))}
		p, e = restored(t, NewPursuer(plan, PlayerOptions{}), must(p.MarshalBinary())), restored(t, NewEvader(plan, PlayerOptions{}), must(e.MarshalBinary()))
		if after := []Decision{must(p.Decide()), must(e.Decide(s))}; !reflect.DeepEqual(before, after) {
			t.Fatalf("%+v became %+v", before, after)
		}
	}
}

func TestAWrongMemoryIsRefused(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "hall.yaml"), 1)
	p, e, _ := begun(t, plan)
	other, _, _ := begun(t, solved(t, plan.Model(), 0.1))
	own := must(p.MarshalBinary())
	for name, saved := range map[string][]byte{
		"empty": nil, "cut off": own[:len(own)-1], "the evader's": must(e.MarshalBinary()), "another plan's": must(other.MarshalBinary()),
	} {
		if p.UnmarshalBinary(saved) == nil {
			t.Errorf("a memory that is %s was restored", name)
		}
	}
}

func TestCallsOutOfTurnAreErrors(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "hall.yaml"), 1)
	p, e, s := begun(t, plan)
	_, early := NewPursuer(plan, PlayerOptions{}).Decide()
	_, alsoEarly := NewEvader(plan, PlayerOptions{}).Decide(s)
	faults := []error{early, alsoEarly, p.Observe(game.Observation{}), e.Observe(0, game.Observation{})}
	must(e.Decide(s))
	for i, err := range append(faults, e.Observe(-1, game.Observation{}), e.Observe(99, game.Observation{})) {
		if err == nil {
			t.Errorf("call %d gave no error", i)
		}
	}
}

// scatter is matching pennies, beside a hidden number that branches at every stage and never repeats.
type scatter struct{}

func (scatter) Discount() float64 { return 0.5 }

func (scatter) RewardRange() (float64, float64) { return 0, 1 }

func (scatter) Start() game.Belief { return game.Belief{{State: testgame.State(1), Weight: 1}} }

func (scatter) Percept(game.State) int { return 0 }

func (scatter) PursuerActions(game.AgentState) int { return 2 }

func (scatter) EvaderActions(game.State) int { return 2 }

func (scatter) Step(s game.State, pursuerAction, evaderAction int) (reward float64, next []game.Outcome) {
	const ways = 8
	for way := range ways {
		next = append(next, game.Outcome{State: testgame.State(int(s.Env[0])*ways + way), Probability: 1.0 / ways})
	}
	return float64(1 - (pursuerAction ^ evaderAction)), next
}

func TestPlayGoesOnPastTheLargestBelief(t *testing.T) {
	const largestBelief = 8192
	plan := solvedAs(t, "unlisted", scatter{}, 0.6)
	for _, kind := range []PlayerKind{Minimax, Learning} {
		earned, weight, lostTrack := 0.0, 1.0, false
		must(Play(t.Context(), plan, PlayOptions{Episodes: 1, MaxStages: 7, Pursuer: kind, Seed: seeded(1), OnStage: func(s Stage) {
			p, e := s.Pursuer, s.Evader
			if p.Restarted || max(len(p.Belief), len(e.Belief)) > largestBelief || !believes(e.Belief, s.State) {
				t.Errorf("%s, stage %d: beliefs of %d and %d states; restarted is %v", kind, s.Number, len(p.Belief), len(e.Belief), p.Restarted)
			}
			lostTrack = lostTrack || !believes(p.Belief, s.State) && e.Restarted
			// The pursuer observes nothing, so each stage is worth what a best response leaves it.
			earned, weight = earned+weight*slices.Min(p.Strategy), weight/2
		}}))
		if b := plan.Bounds(); !lostTrack || b.Lower <= 0 || earned < b.Lower-1e-6 {
			t.Errorf("%s: earned %v, for bounds %v; lost track is %v", kind, earned, b, lostTrack)
		}
	}
}

func believes(b game.Belief, s game.State) bool {
	return slices.ContainsFunc(b, func(p game.Particle) bool { return p.Weight > 0 && planfile.Same(p.State, s) })
}

// Round a ring, a lone pursuer catches only an evader that blunders. The promises are then all 0, and tell no move from another.
func TestAnExploitingEvaderConcedesNothingInAGameWorthNothing(t *testing.T) {
	places, ring := [][2]float64{{1, 1}, {3, 1}, {4, 2}, {3, 3}, {1, 3}}, [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}
	m := must(game.Load(routes.Write(t, `arena: {map: m.yaml, graph: r.geojson}
pursuers: [{start: [[1, 1]]}]
evader: {start: [[4, 2], [3, 3]]}
capture: {rule: same_place, reward: 100}
discount: 0.9
`, routes.Drawing(5, 4, func(int, int) byte { return '.' }), 1, "r.geojson", routes.Graph(places, routes.BothWays(ring...)))))
	if r, _ := played(t, solved(t, m, 0.1), PlayOptions{Episodes: 20, Evader: Exploit}); r.MeanReturn > 0.1 {
		t.Errorf("it concedes %v", r.MeanReturn)
	}
}

// With no time to list a chase, its plan is the controller's alone, and has only the links that it uses.
func TestAControllersPlanKeepsItsPromise(t *testing.T) {
	model := must(ReadPlan("testdata/v1-route.plan")).Model()
	ctx := testgame.Hurried(testgame.EndingAfter(3000))
	plan := must(ReadPlan(stored(t, must(Solve(ctx, model, SolveOptions{Epsilon: 0.01, Threads: 1})))))
	if b := plan.Bounds(); b.Lower < 84 || b.Lower > 84.3 || plan.file.Manifest.Closed {
		t.Fatalf("a value of 84.3 is said to lie in %v, and closed is %v", b, plan.file.Manifest.Closed)
	}
	for _, deadline := range []time.Duration{0, time.Nanosecond} {
		r, mean := played(t, plan, PlayOptions{Episodes: 300, Evader: Exploit, Deadline: deadline})
		if mean.Upper < plan.Bounds().Lower || r.Restarts > 0 {
			t.Errorf("with a deadline of %v it earns %v, and restarts %d times", deadline, mean, r.Restarts)
		}
	}
}
