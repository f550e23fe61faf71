package online_test

import (
	"flag"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"quarry/internal/safefile"
	"quarry/strategy"
	"quarry/strategy/internal/online"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/testgame"
)

var changedGames = flag.Uint64("changed-games", 12, "in how many games to change a plan at random")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A forger changes a few of a plan's numbers and flags.
type forger struct {
	*rand.Rand
	passed  int   // how many it has come by
	targets []int // those that it changes
}

func (f *forger) strikes() bool {
	f.passed++
	return slices.Contains(f.targets, f.passed)
}

func (f *forger) flag(set *bool) { *set = *set != f.strikes() }

func (f *forger) whole(numbers ...*int) {
	for _, n := range numbers {
		if f.strikes() {
			*n = []int{0, *n - 1, *n + 1}[f.IntN(3)]
		}
	}
}

func (f *forger) real(x *float64) {
	if f.strikes() {
		*x *= []float64{0, 1e-200, 0.5, 0.99, 1.01, 2, 1e200}[f.IntN(7)]
	}
}

// list may drop, repeat or move an item, and then changes each.
func list[T any](f *forger, items []T, change func(*T)) []T {
	items = slices.Clone(items)
	if f.strikes() && len(items) > 0 {
		i := f.IntN(len(items))
		rest := slices.Concat(items[:i], items[i+1:])
		items = [][]T{nil, rest, append(items, items[i]), slices.Concat(rest, items[i:i+1])}[f.IntN(4)]
	}
	for i := range items {
		change(&items[i])
	}
	return items
}

func (f *forger) share(s *planfile.Share) { f.whole(&s.Link, &s.Entry); f.real(&s.Weight) }

func (f *forger) change(p *planfile.Plan) *planfile.Plan {
	var b planfile.Builder
	for _, s := range p.States.All {
		f.whole(&s.Parent, &s.PursuerAction, &s.EvaderAction, &s.Outcome)
		f.flag(&s.Settled)
		f.real(&s.Corner)
		s.Strategy = list(f, s.Strategy, f.real)
		b.AddState(s)
	}
	whole := func(n *int) { f.whole(n) }
	for _, block := range p.Blocks.All {
		block.States, block.SameAs = list(f, block.States, whole), list(f, block.SameAs, whole)
		block.Links = list(f, block.Links, func(l *planfile.Link) { f.whole(&l.Action, &l.Observation.Agent.Percept, &l.Target) })
		b.AddBlock(block)
	}
	for _, a := range p.Alphas.All {
		f.flag(&a.Retired)
		a.Values, a.Next = list(f, a.Values, f.real), list(f, a.Next, f.share)
		a.Moves = list(f, a.Moves, func(m *planfile.Move) { f.whole(&m.Action); f.real(&m.Weight) })
		b.AddAlpha(a)
	}
	for _, point := range p.Points.All {
		f.flag(&point.Retired)
		f.real(&point.Value)
		point.Replies, point.Next = list(f, point.Replies, func(r *planfile.Reply) { f.real(&r.Weight) }), list(f, point.Next, f.share)
		b.AddPoint(point)
	}
	roots := list(f, p.Roots, func(r *planfile.Root) { f.whole(&r.Block, &r.Alpha); r.Cover = list(f, r.Cover, f.share) })
	manifest := p.Manifest
	manifest.Lower, manifest.Upper, manifest.Closed = -1e9, 1e9, f.IntN(2) == 0 // so that the entries alone give the bounds
	return b.Plan(manifest, p.Files, roots)
}

// The players are called as the nodes call them: in every state, settled or not, and from a saved memory at each stage.
func TestAChangedPlanIsRefusedOrPlayedWithinItsBounds(t *testing.T) {
	const changesPerPlan = 60
	path, accepted, refused := filepath.Join(t.TempDir(), "game.plan"), 0, 0
	for seed := range *changedGames {
		g, r := testgame.Each(seed), rand.New(rand.NewPCG(seed, 7))
		ctx := testgame.Listings[[]string{"listed", "unlisted"}[r.IntN(2)]]
		must(0, must(strategy.Solve(ctx, g, strategy.SolveOptions{Epsilon: 1, Threads: 1})).Write(path))
		original, counter := must(planfile.Read(path)), &forger{Rand: r}
		counter.change(original)
		for range changesPerPlan {
			f := &forger{Rand: r, targets: []int{1 + r.IntN(counter.passed), r.IntN(3 * counter.passed)}}
			must(0, safefile.Write(path, f.change(original).Encode))
			if read, err := strategy.ReadPlanFor(path, g); err != nil {
				refused++
			} else {
				accepted++
				checkPlay(t, g, read, must(plan.Load(must(planfile.Read(path)), g, nil)), r)
			}
		}
	}
	if min(accepted, refused) < changesPerPlan {
		t.Errorf("%d plans were accepted, and %d refused", accepted, refused)
	}
}

func checkPlay(t *testing.T, g *testgame.Game, read *strategy.Plan, loaded *plan.Plan, r *rand.Rand) {
	bounds, margin := must(read.Verify()), testgame.LaterRewards(g, testgame.OracleStages)+testgame.OracleError
	kinds := []strategy.PlayerKind{strategy.Minimax, strategy.Exploit, strategy.Greedy}
	must(strategy.Play(t.Context(), read, strategy.PlayOptions{
		Episodes: 4, MaxStages: 10, Seed: new(r.Uint64()), Pursuer: kinds[r.IntN(len(kinds))], Evader: kinds[r.IntN(len(kinds))],
	}))
	options := online.PlayerOptions{Deadline: time.Duration(r.IntN(2))}
	earned := online.WorstCaseOfPursuer(t, g, func() *online.Pursuer { return online.NewPursuer(loaded, options) },
		testgame.OracleStages, func(int, online.Decision, testgame.History[float64]) {})
	conceded := online.WorstCaseOfEvader(t, g, func() *online.Evader { return online.NewEvader(loaded, options) },
		testgame.OracleStages, func(online.Decision) {})
	if !(earned >= bounds.Lower-margin && conceded <= bounds.Upper+margin) {
		t.Fatalf("a changed plan proves %v, but its pursuer earns %v and its evader concedes %v, ± %v", bounds, earned, conceded, margin)
	}
}
