package game_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/testkit/testgame"
	"quarry/perception"
)

// yard has pixels of 1 m. Its graph is a loop of places 0 to 3 round the
// pillar, and a spur from place 1 to place 4.
const yard = `
	.......
	.#.....
	.......`

var (
	yardPlaces = [][2]float64{{0.5, 0.5}, {2.5, 0.5}, {2.5, 2.5}, {0.5, 2.5}, {6.5, 0.5}}
	yardGraph  = testgame.Graph(yardPlaces, testgame.BothWays([2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}, [2]int{3, 0}, [2]int{1, 4}))
)

const yardGame = `arena: {map: m.yaml, graph: r.geojson}
pursuers:
  - {start: [0.4, 0.6]}
evader: {start: anywhere}
capture: {rule: same_place, reward: 100}
discount: 0.9
perception: {sight: 5}
`

func yardFile(t testing.TB, graph string, edits ...string) string {
	t.Helper()
	return testgame.Write(t, replaced(t, yardGame, edits...), yard, 1, "r.geojson", graph)
}

func yardWith(t testing.TB, edits ...string) *game.Arena {
	t.Helper()
	return arenaAt(t, yardFile(t, yardGraph, edits...))
}

func atPlaces(a *game.Arena, places ...int) game.State {
	var positions []game.Point
	for _, place := range places {
		positions = append(positions, a.Graph().Places[place].At)
	}
	return a.StateOf(positions)
}

func placesOf(a *game.Arena, s game.State) (places []int) {
	for _, p := range a.Positions(s) {
		places = append(places, a.Graph().Nearest(p))
	}
	return places
}

func told(a *game.Arena, reward float64, next []game.Outcome) string {
	text := fmt.Sprint(reward)
	for _, outcome := range next {
		text += fmt.Sprintf(" %v:%.4g", placesOf(a, outcome.State), outcome.Probability)
	}
	return text
}

// The numbers of the moves and the order of the outcomes are a plan's format.
func TestRouteSteps(t *testing.T) {
	slipping := []string{"0.6]}", "0.6], slip: 0.2}", "anywhere}", "anywhere, slip: 0.5}"}
	within := []string{"same_place", "radius, radius: 3"}
	for _, c := range []struct {
		name                string
		edits               []string
		from                []int
		pursuer, evaderMove int
		want                string
	}{
		{"both wait", nil, []int{0, 2}, 0, 0, "0 [0 2]:1"},
		{"edges in file order", nil, []int{1, 3}, 3, 2, "0 [4 0]:1"},
		{"head on", nil, []int{0, 1}, 1, 1, "0 [1 1]:1"},
		{"following is not meeting", nil, []int{0, 1}, 1, 2, "0 [1 2]:1"},
		{"capture", nil, []int{1, 1}, 1, 2, "100"},
		{"capture and play on", []string{"100", "100, ends_game: false"}, []int{1, 1}, 1, 2, "100 [0 2]:1"},
		{"slips", slipping, []int{0, 2}, 1, 2, "0 [1 3]:0.4 [0 3]:0.1 [1 2]:0.4 [0 2]:0.1"},
		{"head on with slips", slipping, []int{0, 1}, 1, 1, "0 [1 1]:0.8 [0 0]:0.1 [0 1]:0.1"},
		{"radius", within, []int{0, 1}, 0, 0, "100"},
		{"radius, behind the pillar", within, []int{0, 2}, 0, 0, "0 [0 2]:1"},
		{"radius, too far", within, []int{1, 4}, 0, 0, "0 [1 4]:1"},
		{"the first pursuer counts fastest", []string{"evader:", "  - {start: [3, 3]}\nevader:"}, []int{1, 0, 4}, 2 + 4*1, 0, "0 [2 1 4]:1"},
	} {
		a := yardWith(t, c.edits...)
		if reward, next := a.Step(atPlaces(a, c.from...), c.pursuer, c.evaderMove); told(a, reward, next) != c.want {
			t.Errorf("%s: got %s, want %s", c.name, told(a, reward, next), c.want)
		}
	}
}

func TestRouteStarts(t *testing.T) {
	a := yardWith(t, "[0.4, 0.6]", "[[0.4, 0.6], [5, 1]]")
	var starts []string
	for _, p := range a.Start() {
		starts = append(starts, fmt.Sprintf("%v:%.3f", placesOf(a, p.State), p.Weight))
	}
	if got, want := strings.Join(starts, " "), "[0 1]:0.167 [0 2]:0.167 [0 3]:0.167 [4 1]:0.167 [4 2]:0.167 [4 3]:0.167"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWallsAndDistanceHideTheEvader(t *testing.T) {
	a, blind := yardWith(t), yardWith(t, "perception: {sight: 5}", "")
	for evader, want := range []int{0, 1, -1, 3, -1} {
		s := atPlaces(a, 0, evader)
		if own, seen := a.SplitClass(a.SplitPercept(a.Percept(s))[0]); own != 0 || seen != want {
			t.Errorf("with the evader at place %d, the pursuer perceives %d and %d", evader, own, seen)
		}
		if blind.Percept(s) != blind.Percept(atPlaces(a, 0, 0)) {
			t.Errorf("a blind pursuer tells the evader at place %d from one at 0", evader)
		}
	}
	// The line is judged between the places, and the classes on the measured poses.
	if own, seen := a.SplitClass(a.Perceive(xy(0.5, 0.5), xy(2.5, 0.5), xy(0.5, 1.6), xy(2.5, 1.6))); own != 3 || seen != 2 {
		t.Errorf("strayed robots are perceived at %d and %d", own, seen)
	}
	if near, far := a.Margin(xy(6.5, 0.5), xy(2.5, 0.5)), a.Margin(xy(6.5, 0.5), xy(0.5, 0.5)); math.Abs(near-1) > 1e-3 || math.Abs(far-2) > 1e-3 {
		t.Errorf("the margin is %g with the evader in sight and %g without, want 1 and 2", near, far)
	}
}

func withNetwork(t *testing.T, layer perception.Layer) *game.Arena {
	t.Helper()
	network, err := perception.New([]perception.Layer{layer}, nil)
	if err != nil {
		t.Fatal(err)
	}
	text := replaced(t, yardGame, "sight: 5", "sight: 5, network: n.onnx")
	return arenaAt(t, testgame.Write(t, text, yard, 1, "r.geojson", yardGraph, "n.onnx", string(network.ONNX())))
}

func TestAPursuerKnowsOnlyWhatItsNetworkSays(t *testing.T) {
	// Class 0 is west of x = 2 and class 1 east of it. The other three never win.
	a := withNetwork(t, perception.Layer{Weights: []float64{0, 0, 1, 0, 0, 0, 0, 0, 0, 0}, Biases: []float64{0, -2, -1, -1, -1}})
	junction, spur := atPlaces(a, 1, 3), atPlaces(a, 4, 3)
	agent := game.AgentStateOf(a, spur)
	if agent != game.AgentStateOf(a, junction) || a.PursuerActions(agent) != 4 {
		t.Errorf("the spur gives %v and %d actions; want what the junction gives", agent, a.PursuerActions(agent))
	}
	if reward, next := a.Step(spur, 3, 0); told(a, reward, next) != "0 [4 3]:1" {
		t.Errorf("a surplus move gives %s", told(a, reward, next))
	}
	if tolerance := a.Tolerance(); math.Abs(tolerance.Metres-0.5) > 1e-6 || !tolerance.Exact {
		t.Errorf("got %+v, want 0.5 m", tolerance)
	}
	// Class 0 is right south-west of the pillar's middle, and class 1 on a strip of 2.5 m by 1.5 m.
	if m, known := a.Mistakes(); !known || m.FreeArea != 20 || math.Abs(m.Area-(20-2-3.75)) > 1e-6 {
		t.Errorf("got %+v, %v", m, known)
	}
}

func TestTheTrainedNetworkIsRightOnTheWholeYard(t *testing.T) {
	a := yardWith(t)
	if m, known := a.Mistakes(); !known || !m.Exact || m.Area > 1e-3 || math.Abs(a.Tolerance().Metres-1) > 1e-3 {
		t.Errorf("got %+v and %+v", m, a.Tolerance())
	}
}

func randomRouteGame(t *testing.T, random *rand.Rand, pursuers int) *game.Arena {
	var places [][2]float64
	var edges [][2]int
	const count = 6
	for i := range count {
		places = append(places, [2]float64{float64(i) + 0.5, 0.5 + 4*random.Float64()})
		edges = append(edges, [2]int{i, (i + 1) % count}, [2]int{i, random.IntN(count)}, [2]int{random.IntN(count), i})
	}
	robot := func() string {
		return fmt.Sprintf("{start: [1, 1], slip: %g}", []float64{0, 0.25, 0.5, 1}[random.IntN(4)])
	}
	list := ""
	for range pursuers {
		list += "  - " + robot() + "\n"
	}
	text := replaced(t, yardGame, "  - {start: [0.4, 0.6]}\n", list, "{start: anywhere}", robot(), "sight: 5", "sight: 2.5", "100", "100, ends_game: no")
	return arenaAt(t, testgame.Write(t, text, strings.Repeat("...... ", 5), 1, "r.geojson", testgame.Graph(places, edges)))
}

// outcomesByTheRules tries every way for the robots to slip.
func outcomesByTheRules(a *game.Arena, from []game.Point, moves []int) map[string]float64 {
	outcomes, evader := map[string]float64{}, a.Pursuers()
	for slipped := range 1 << len(from) {
		to, probability := slices.Clone(from), 1.0
		for i, robot := range a.Robots() {
			if slipped>>i&1 == 1 {
				probability *= robot.Slip
			} else {
				to[i], probability = a.Destination(i, from[i], moves[i]), probability*(1-robot.Slip)
			}
		}
		for i := range evader {
			if from[i] == to[evader] && to[i] == from[evader] {
				to[evader] = from[evader]
			}
		}
		if probability > 0 {
			outcomes[fmt.Sprint(to)] += probability
		}
	}
	return outcomes
}

func TestRouteTablesAgreeWithTheRules(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 16 {
		a := randomRouteGame(t, random, 1+round%4)
		evader := a.Pursuers()
		for range 200 {
			var places, moves, classes []int
			for range evader + 1 {
				places = append(places, random.IntN(6))
			}
			s, actions := atPlaces(a, places...), 1
			from, percept := a.Positions(s), a.Percept(s)
			for robot, p := range from {
				moves = append(moves, random.IntN(a.Moves(robot, p)))
				if robot < evader {
					classes, actions = append(classes, a.Classify(p, from[evader])), actions*a.Moves(robot, p)
				}
			}
			if a.JoinPercept(classes) != percept || !slices.Equal(a.SplitPercept(percept), classes) {
				t.Fatalf("at %v the classes are %v, but the percept splits into %v", places, classes, a.SplitPercept(percept))
			}
			action := a.JoinActionAt(percept, moves[:evader])
			if a.PursuerActions(game.AgentStateOf(a, s)) != actions || !slices.Equal(a.SplitActionAt(percept, action), moves[:evader]) {
				t.Fatalf("at %v the moves %v become action %d", places, moves, action)
			}
			reward, next := a.Step(s, action, moves[evader])
			got := map[string]float64{}
			for _, outcome := range next {
				got[fmt.Sprint(a.Positions(outcome.State))] = outcome.Probability
			}
			caught := slices.Contains(places[:evader], places[evader])
			if want := outcomesByTheRules(a, from, moves); !maps.Equal(got, want) || len(next) != len(want) || (reward == 100) != caught {
				t.Fatalf("from %v, moves %v give %s, want %v", places, moves, told(a, reward, next), want)
			}
		}
	}
}

func TestFourPursuersOnAThousandPlaces(t *testing.T) {
	var places [][2]float64
	for i := range 1000 {
		places = append(places, [2]float64{0.5 + float64(i%40), 0.5 + float64(i/40)})
	}
	text := replaced(t, yardGame, "  - {start: [0.4, 0.6]}\n", strings.Repeat("  - {start: [0.4, 0.6]}\n", 4))
	hall := strings.Repeat(strings.Repeat(".", 40)+" ", 25)
	a := arenaAt(t, testgame.Write(t, text, hall, 1, "r.geojson", testgame.Graph(places, [][2]int{{0, 1}})))
	classes := a.SplitPercept(a.Percept(atPlaces(a, 999, 998, 0, 997, 996)))
	if want := []int{999 + 1000*997, 998 + 1000*997, 0, 997 + 1000*997}; !slices.Equal(classes, want) {
		t.Errorf("the classes are %v, want %v", classes, want)
	}
	if classes[0] -= 1000; a.JoinPercept(classes) != -1 {
		t.Error("pursuers that disagree about the evader have a percept")
	}
}

func TestRouteSourceStandsAlone(t *testing.T) {
	a := yardWith(t)
	source, _ := game.SourceOf(a)
	m, err := game.Restore(source)
	if err != nil {
		t.Fatal(err)
	}
	if restored := m.(*game.Arena); !sameArena(restored, a) || !reflect.DeepEqual(restored.Graph(), a.Graph()) {
		t.Error("the restored game differs")
	}
}

func warehouse(b *testing.B) *game.Arena {
	path := cmp.Or(os.Getenv("QUARRY_REFERENCE"), "../../shared") + "/games/routes/warehouse-two.yaml"
	if _, err := os.Stat(path); err != nil {
		b.Skip("the reference games are not beside the checkout")
	}
	return arenaAt(b, path)
}

func BenchmarkRouteStage(b *testing.B) {
	a := warehouse(b)
	start := a.Start()
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		s := start[i%len(start)].State
		_, next := a.Step(s, i%a.PursuerActions(game.AgentStateOf(a, s)), i%a.EvaderActions(s))
		a.Percept(next[0].State)
	}
}

func BenchmarkRestoreRouteGame(b *testing.B) {
	source, _ := game.SourceOf(warehouse(b))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := game.Restore(source); err != nil {
			b.Fatal(err)
		}
	}
}
