package game_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"quarry/game"
)

func TestFactorsAgreeWithSteps(t *testing.T) {
	const two = "  - {start: [0.4, 0.6], slip: 0.1}\n  - {start: [6.5, 0.5], slip: 0.1}"
	for name, c := range map[string]struct {
		arena  *game.Arena
		orbits int
	}{
		"routes":           {yardWith(t), 5},
		"twins that slip":  {yardWith(t, "  - {start: [0.4, 0.6]}", two, "anywhere", "anywhere, slip: 0.2"), 15},
		"unlike pursuers":  {yardWith(t, "  - {start: [0.4, 0.6]}", two+"\n  - {start: [2.5, 2.5]}"), 75},
		"a lattice's slip": {arenaWith(t, "moves: 4", "moves: 4\n  slip: 0.3"), 9},
	} {
		f, orbits := c.arena.Factors(), map[int]bool{}
		teams, places := f.Parts()
		for s := range teams * places {
			team, place := s/places, s%places
			orbits[f.Representative(team)] = true
			if gotTeam, gotPlace, ok := f.Locate(f.State(team, place)); !ok || gotTeam != team || gotPlace != place {
				t.Fatalf("%s: team %d and place %d come back as %d and %d", name, team, place, gotTeam, gotPlace)
			}
			checkSteps(t, name, c.arena, f, team, place)
		}
		if len(orbits) != c.orbits {
			t.Errorf("%s: %d teams have %d representatives, want %d", name, teams, len(orbits), c.orbits)
		}
	}
}

func checkSteps(t *testing.T, name string, a *game.Arena, f game.Factors, team, place int) {
	s := f.State(team, place)
	for action := range a.PursuerActions(game.AgentStateOf(a, s)) {
		for flight := 0; flight < a.EvaderActions(s) && !a.Captured(s); flight++ {
			byModel, byParts := map[string]float64{}, map[string]float64{}
			_, outcomes := a.Step(s, action, flight)
			for _, o := range outcomes {
				byModel[fmt.Sprint(o.State)] += o.Probability
			}
			for _, way := range f.MovePursuers(team, action) {
				for _, move := range f.MoveEvader(place, flight) {
					if slices.Contains(f.Blocked(team, way.To), [2]int{place, move.To}) {
						move.To = place
					}
					byParts[fmt.Sprint(f.State(way.To, move.To))] += way.Probability * move.Probability
				}
			}
			if !maps.EqualFunc(byModel, byParts, func(p, q float64) bool { return math.Abs(p-q) < 1e-15 }) {
				t.Fatalf("%s: from %v, actions %d and %d give %v, and by parts %v", name, s, action, flight, byModel, byParts)
			}
		}
	}
}

func TestPositionsThatNeverRepeatHaveNoFactors(t *testing.T) {
	if f := arenaWith(t, "moves: 4", "moves: [[0.7071068, 0.7071068], [-0.31, 0], [0, -0.4123]]").Factors(); f != nil {
		t.Error(f.Parts())
	}
}
