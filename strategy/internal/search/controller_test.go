package search

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"quarry/game"
	routes "quarry/internal/testkit/testgame"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
	"quarry/strategy/internal/testgame"
)

// randomChase returns a route game on a ring of places, some with a dead end, in which some edges are one way.
func randomChase(t *testing.T, seed uint64, pursuers int) game.Model {
	const ring = 5
	r := rand.New(rand.NewPCG(seed, 5))
	places, edges := [][2]float64{{2, 2}, {4, 2}, {5, 4}, {3, 5}, {1.5, 4}}, [][2]int{}
	for i := range ring {
		if edges = append(edges, [2]int{i, (i + 1) % ring}); r.IntN(5) > 0 {
			edges = append(edges, [2]int{(i + 1) % ring, i})
		}
	}
	for _, i := range r.Perm(ring)[:2] {
		edges = append(edges, routes.BothWays([2]int{i, len(places)})...)
		places = append(places, [2]float64{1.4*places[i][0] - 1.2, 1.4*places[i][1] - 1.3})
	}
	text := "arena: {map: m.yaml, graph: r.geojson}\npursuers:\n"
	for _, i := range r.Perm(len(places))[:pursuers] {
		text += fmt.Sprintf("  - start: [[%g, %g]]\n", places[i][0], places[i][1])
	}
	text += "evader: {start: anywhere}\ndiscount: 0.8\ncapture: {rule: same_place, reward: 100}\n" + []string{"", "perception: {sight: 2.1}\n"}[seed%2]
	m, err := game.Load(routes.Write(t, text, routes.Drawing(14, 14, func(int, int) byte { return '.' }), 0.5, "r.geojson", routes.Graph(places, edges)))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// whole hides a game's factors, so that it is solved from its steps alone.
type whole struct{ game.Model }

func byController(ctx context.Context, t *testing.T, m game.Model, trials int64, resume *planfile.Plan) *planfile.Plan {
	t.Helper()
	r, err := Solve(ctx, m, Options{Epsilon: 1e-6, Threads: 1, Resume: resume}, after(trials, Controller))
	if err != nil || r.Fault != nil {
		t.Fatal(err, r.Fault)
	}
	if _, err := proof.Check(r.Plan, m); err != nil {
		t.Fatal(err)
	}
	return r.Plan
}

func TestTheControllerComesNearTheValueOfSmallChasesAndNeverPastIt(t *testing.T) {
	for seed := range uint64(9) {
		m := randomChase(t, seed, 1+int(seed%3))
		value := solve(t, whole{m}, Options{Epsilon: 0.2, Threads: 1}, HSVI).Plan.Manifest
		for listing, ctx := range testgame.Listings {
			got := byController(ctx, t, m, 300, nil).Manifest
			if got.Lower > value.Upper+1e-9 || got.Upper < value.Lower-1e-9 || got.Lower < value.Lower-1.5 {
				t.Errorf("game %d, %s: [%v, %v] for a value in [%v, %v]", seed, listing, got.Lower, got.Upper, value.Lower, value.Upper)
			}
		}
	}
}

func TestTheControllerIsRepeatableAndResumesFromItsPlan(t *testing.T) {
	m := randomChase(t, 1, 2)
	for listing, ctx := range testgame.Listings {
		first := byController(ctx, t, m, 100, nil)
		if again := byController(ctx, t, m, 100, nil); again.ID() != first.ID() {
			t.Errorf("%s: %v, and then %v", listing, first.Manifest.Lower, again.Manifest.Lower)
		}
		var adopted float64
		_, err := Solve(ctx, m, Options{Epsilon: 1e-6, Threads: 1, Resume: first}, func(s *solver) *method {
			adopted = s.controller.Estimate(0)
			return after(1, Controller)(s)
		})
		if err != nil || adopted < first.Manifest.Lower-1e-3 {
			t.Errorf("%s: from %v it starts at %v: %v", listing, first.Manifest.Lower, adopted, err)
		}
		byController(ctx, t, m, 100, first)
	}
}

func TestHidingLowersTheUpperBoundOfSmallChasesButNotPastTheValue(t *testing.T) {
	saved := 0.0
	for seed := range uint64(6) {
		m := randomChase(t, seed, 1+int(seed/2%2))
		value := solve(t, whole{m}, Options{Epsilon: 0.2, Threads: 1}, HSVI).Plan.Manifest
		r := solve(t, m, Options{Epsilon: 1e-6, Threads: 1}, after(20, Hiding))
		got := r.Plan.Manifest
		if saved += got.History[0].Upper - got.Upper; r.Fault != nil || got.Upper < value.Lower-1e-9 {
			t.Errorf("game %d: %v for a value of at least %v: %v", seed, got.Upper, value.Lower, r.Fault)
		}
	}
	if saved < 5 {
		t.Errorf("it saved only %v in all", saved)
	}
}
