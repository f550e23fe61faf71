package game_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"quarry/game"
	"quarry/perception"
)

// arenaSeeingBy gives a game a network of one layer, whose rows are weights and then a bias.
func arenaSeeingBy(t *testing.T, rows [][3]float64, names []string, edits ...string) *game.Arena {
	t.Helper()
	var layer perception.Layer
	for _, row := range rows {
		layer.Weights, layer.Biases = append(layer.Weights, row[0], row[1]), append(layer.Biases, row[2])
	}
	network, err := perception.New([]perception.Layer{layer}, names)
	if err != nil {
		t.Fatal(err)
	}
	text := edited(t, edits...) + "perception: {network: n.onnx}\n"
	return arenaAt(t, arenaFile(t, text, "n.onnx", string(network.ONNX())))
}

func TestMistakesAndToleranceOfAKnownNetwork(t *testing.T) {
	// The boundaries are at x = 1.2 and 2, where they should be at 1 and 2.
	rows := [][3]float64{{0, 0, 0}, {1, 0, -1.2}, {2, 0, -3.2}}
	hall := []string{"3.0]", "1]", "2.7]", "0.7]"}
	a := arenaSeeingBy(t, rows, nil, hall...)
	if m, known := a.Mistakes(); !known || !m.Exact || math.Abs(m.Area-0.2) > 1e-9 || m.FreeArea != 3 {
		t.Errorf("mistakes: got %+v, want 0.2 of 3", m)
	}
	got := a.Tolerance()
	if want := (game.Tolerance{Metres: got.Metres, Exact: true, Complete: true, Positions: 3, Tightest: xy(1.3, 0.3)}); got != want || math.Abs(got.Metres-0.1) > 1e-8 {
		t.Errorf("tolerance: got %+v, want 0.1", got)
	}

	walled := arenaSeeingBy(t, rows, nil, append(hall, "cell: 1.0", "cell: 1.0\n  blocked: [[1, 0]]")...)
	if m, _ := walled.Mistakes(); m.Area > 1e-9 || m.FreeArea != 2 || math.Abs(walled.Tolerance().Metres-0.9) > 1e-8 {
		t.Errorf("with the middle blocked: %+v and %+v", m, walled.Tolerance())
	}
	for _, other := range []*game.Arena{arenaSeeingBy(t, rows, []string{"a", "b", "c"}, hall...), arenaSeeingBy(t, rows[:2], nil, hall...)} {
		if m, known := other.Mistakes(); known {
			t.Errorf("classes that are not cells have the mistakes %+v", m)
		}
	}
}

// wander plays at random, and visits each state that does not end the game.
func wander(a *game.Arena, random *rand.Rand, stages int, visit func(game.State)) {
	var next []game.Outcome
	starts := a.Start()
	for range stages {
		s := starts[random.IntN(len(starts))].State
		if next != nil {
			s = next[random.IntN(len(next))].State
		}
		if _, next = a.Step(s, random.IntN(a.PursuerActions(game.AgentStateOf(a, s))), random.IntN(a.EvaderActions(s))); next != nil {
			visit(s)
		}
	}
}

func TestPosesWithinTheToleranceKeepTheirPercept(t *testing.T) {
	paths, _ := filepath.Glob("../config/games/*.yaml")
	paths = slices.DeleteFunc(paths, game.IsSearch)
	network, _ := filepath.Abs("../perception/testdata/exported/sklearn-plain.onnx")
	for _, path := range append(paths, arenaFile(t, plainArena+"perception: {network: '"+network+"'}")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			a, random := arenaAt(t, path), rand.New(rand.NewPCG(1, 2))
			tolerance := a.Tolerance()
			if !tolerance.Complete || tolerance.Exact != (a.Network().Inputs() == 2) || tolerance.Metres < 0.05 {
				t.Fatalf("tolerance %+v", tolerance)
			}
			changes := func(distance float64) (count int) {
				wander(a, random, 20_000, func(s game.State) {
					positions, measured, evader := a.Positions(s), a.Positions(s), a.Pursuers()
					for i, p := range positions {
						sin, cos := math.Sincos(2 * math.Pi * random.Float64())
						measured[i] = p.Add(xy(distance*cos, distance*sin))
					}
					for i, class := range a.SplitPercept(a.Percept(s)) {
						if a.Perceive(positions[i], positions[evader], measured[i], measured[evader]) != class {
							count++
						}
					}
				})
				return count
			}
			if within, beyond := changes(0.9999*tolerance.Metres), changes(1.5*tolerance.Metres); within > 0 || beyond == 0 {
				t.Errorf("the percept changed %d times within %g m, and %d times half as far again", within, tolerance.Metres, beyond)
			}
		})
	}
}

func TestNoToleranceIsClaimedForPositionsThatCannotBeListed(t *testing.T) {
	a := arenaWith(t, "moves: 8", "moves: [[1, 0], [0, 1], [-1, 0], [0, -1], [0.7071, 0.7071], [-0.7071, 0.7071], [0, -0.7071]]")
	if got := a.Tolerance(); got != (game.Tolerance{}) {
		t.Errorf("tolerance %+v", got)
	}
	if margin := a.Margin(xy(1.25, 1.5), game.Point{}); math.Abs(margin-0.25) > 0.02 {
		t.Errorf("the margin 0.25 m inside a cell is %g", margin)
	}
}

func TestTrainedNetworksAreRightWhereRobotsStand(t *testing.T) {
	paths, _ := filepath.Glob("../config/games/*.yaml")
	paths = slices.DeleteFunc(paths, game.IsSearch)
	for _, path := range append(paths, "testdata/known/lost-in-a-hall.yaml", "testdata/known/open-room.yaml") {
		t.Run(path, func(t *testing.T) {
			a := arenaAt(t, path)
			wander(a, rand.New(rand.NewPCG(1, 2)), 20_000, func(s game.State) {
				positions := a.Positions(s)
				for pursuer, class := range a.SplitPercept(a.Percept(s)) {
					want := a.Grid().Class(positions[pursuer], positions[a.Pursuers()])
					if a.Graph() != nil {
						class, _ = a.SplitClass(class)
						want = a.Graph().Nearest(positions[pursuer])
					}
					if class != want {
						t.Fatalf("at %v pursuer %d has class %d, want %d", positions, pursuer, class, want)
					}
				}
			})
		})
	}
}
