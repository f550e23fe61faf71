package game_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"quarry/game"
)

// The numbers of the moves that `moves: 8` gives.
const (
	goEast = iota
	goNorth
	goWest
	goSouth
	goNorthEast
)

func TestArenaStep(t *testing.T) {
	type outcomes = []game.Outcome
	sure := func(env ...float64) outcomes { return outcomes{{State: placed(env...), Probability: 1}} }
	blocked := []string{"cell: 1.0", "cell: 1.0\n  blocked: [[1, 0]]"}
	for name, c := range map[string]struct {
		edits           []string
		from            game.State
		pursuer, evader int
		reward          float64
		next            outcomes
	}{
		"both move":                      {nil, placed(0.3, 0.3, 2.7, 2.7), goNorthEast, goWest, 0, sure(1.3, 1.3, 1.7, 2.7)},
		"walls stop both":                {nil, placed(0.3, 0.3, 2.7, 2.7), goSouth, goEast, 0, sure(0.3, 0.3, 2.7, 2.7)},
		"no sliding along a wall":        {nil, placed(2.3, 0.3, 0.7, 2.7), goNorthEast, goSouth, 0, sure(2.3, 0.3, 0.7, 1.7)},
		"an exchange is no capture":      {nil, placed(0.3, 0.3, 1.7, 0.7), goEast, goWest, 0, sure(1.3, 0.3, 0.7, 0.7)},
		"a capture pays a stage later":   {nil, placed(0.3, 0.3, 2.7, 0.7), goEast, goWest, 0, sure(1.3, 0.3, 1.7, 0.7)},
		"a capture ends the game":        {nil, placed(1.3, 0.3, 1.7, 0.7), goEast, goWest, 100, nil},
		"a blocked cell stops a move":    {blocked, placed(0.3, 0.3, 2.7, 0.7), goEast, goWest, 0, sure(0.3, 0.3, 2.7, 0.7)},
		"its corner stops a diagonal":    {blocked, placed(0.3, 0.3, 2.7, 2.7), goNorthEast, goSouth, 0, sure(0.3, 0.3, 2.7, 1.7)},
		"unless the robot is wide of it": {blocked, placed(0.3, 0.5, 2.7, 2.7), goNorthEast, goSouth, 0, sure(1.3, 1.5, 2.7, 1.7)},
		"no jumping over it": {
			append(blocked[:2:2], "moves: 8", "moves: [[2, 0]]"), placed(0.3, 0.3, 2.7, 2.7), 0, goEast, 0, sure(0.3, 0.3, 2.7, 2.7),
		},
		"touching a wall is too near": {
			[]string{"moves: 8", "moves: [[-0.19, 0]]"}, placed(0.3, 0.3, 2.7, 2.7), 0, goEast, 0, sure(0.3, 0.3, 2.7, 2.7),
		},
		"play goes on": {
			[]string{"ends_game: true", "ends_game: false"}, placed(1.3, 0.3, 1.7, 0.7), goEast, goWest, 100, sure(2.3, 0.3, 0.7, 0.7),
		},
		"capture at the radius": {[]string{"same_cell", "radius, radius: 0.5"}, placed(0.8, 0.7, 1.1, 1.1), 0, 0, 100, nil},
		"none beyond it, in one cell": {
			[]string{"same_cell", "radius, radius: 0.5"}, placed(0.3, 0.3, 0.7, 0.7), goWest, goWest, 0, sure(0.3, 0.3, 0.7, 0.7),
		},
		"slips are independent": {
			[]string{"moves: 8", "moves: 8\n    slip: 0.25", "moves: 4", "moves: 4\n  slip: 0.5"},
			placed(0.3, 0.3, 2.7, 2.7), goEast, goWest, 0,
			outcomes{
				{State: placed(1.3, 0.3, 1.7, 2.7), Probability: 0.375}, {State: placed(0.3, 0.3, 1.7, 2.7), Probability: 0.125},
				{State: placed(1.3, 0.3, 2.7, 2.7), Probability: 0.375}, {State: placed(0.3, 0.3, 2.7, 2.7), Probability: 0.125},
			},
		},
		"a stopped move cannot slip": {
			[]string{"moves: 8", "moves: 8\n    slip: 0.25"}, placed(0.3, 0.3, 2.7, 2.7), goWest, goWest, 0, sure(0.3, 0.3, 1.7, 2.7),
		},
		"a state of the wrong shape": {nil, placed(1), 0, 0, 0, nil},
	} {
		t.Run(name, func(t *testing.T) {
			before := slices.Clone(c.from.Env)
			reward, next := arenaWith(t, c.edits...).Step(c.from, c.pursuer, c.evader)
			if reward != c.reward || !reflect.DeepEqual(next, c.next) || !slices.Equal(before, c.from.Env) {
				t.Errorf("got %g and %v, want %g and %v", reward, next, c.reward, c.next)
			}
		})
	}
}

func TestArenaStartsCombine(t *testing.T) {
	a := arenaWith(t, "[[0.3, 0.3]]", "[[0.3, 0.3], [1.3, 0.3], [0.3, 0.3], [0.3, 0.3]]", "[[2.7, 2.7]]", "[[2.7, 2.7], [2.7, 1.7]]")
	want := game.Belief{
		{State: placed(0.3, 0.3, 2.7, 2.7), Weight: 0.375}, {State: placed(0.3, 0.3, 2.7, 1.7), Weight: 0.375},
		{State: placed(1.3, 0.3, 2.7, 2.7), Weight: 0.125}, {State: placed(1.3, 0.3, 2.7, 1.7), Weight: 0.125},
	}
	if got := a.Start(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestArenaWithTwoPursuers(t *testing.T) {
	a := arenaWith(t, "evader:", "  - {start: [[2.3, 0.3]], moves: 4}\nevader:")
	var names []string
	for _, r := range a.Robots() {
		names = append(names, r.Name)
	}
	if !slices.Equal(names, []string{"pursuer1", "pursuer2", "evader"}) || a.PursuerActions(game.AgentState{}) != 32 {
		t.Fatalf("robots %v, with %d actions", names, a.PursuerActions(game.AgentState{}))
	}
	action := a.JoinAction([]int{goNorthEast, goNorth})
	if moves := a.SplitAction(action); action != 12 || !slices.Equal(moves, []int{goNorthEast, goNorth}) {
		t.Errorf("action %d splits into %v", action, moves)
	}
	_, next := a.Step(a.Start()[0].State, action, goSouth)
	s := next[0].State
	if want := a.StateOf([]game.Point{xy(1.3, 1.3), xy(2.3, 1.3), xy(2.7, 1.7)}); !reflect.DeepEqual(s, want) || !a.Captured(s) {
		t.Errorf("got %v, want the second pursuer's capture at %v", a.Positions(s), want)
	}
	if percept := a.Percept(s); percept != a.JoinPercept([]int{4, 5}) || !slices.Equal(a.SplitPercept(percept), []int{4, 5}) {
		t.Errorf("percept %d splits into %v", percept, a.SplitPercept(percept))
	}
}

func TestArenaStepsUndoEachOther(t *testing.T) {
	a := arenaWith(t, "moves: 8", "moves: [[0.1, 0.07071067811865], [-0.1, -0.07071067811865]]")
	p := xy(0.3, 0.3)
	for i := range 40 {
		p = a.Destination(0, p, i/20)
	}
	if p != xy(0.3, 0.3) {
		t.Errorf("there and back ends at %v", p)
	}
}

func TestArenaReturnCeiling(t *testing.T) {
	once, always := arenaWith(t).ReturnCeiling(), arenaWith(t, "true", "false", "0.7", "0.75").ReturnCeiling()
	if once != 100 || always != 400 {
		t.Errorf("got %g and %g", once, always)
	}
}

func TestClearAgreesWithSmallSteps(t *testing.T) {
	a := arenaWith(t, "cell: 1.0", "cell: 0.5\n  blocked: [[1, 1], [3, 2], [3, 3], [0, 4]]")
	random, verdicts := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for range 3000 {
		from, to := xy(3*random.Float64(), 3*random.Float64()), xy(3*random.Float64(), 3*random.Float64())
		radius, room := 0.002+0.3*random.Float64(), math.Inf(1)
		const steps = 500
		for i := range steps + 1 {
			share := float64(i) / steps
			p := xy(from.X+share*(to.X-from.X), from.Y+share*(to.Y-from.Y))
			room = min(room, p.X, p.Y, 3-p.X, 3-p.Y)
			for _, obstacle := range a.Obstacles() {
				room = min(room, obstacle.Distance(p))
			}
		}
		isClear := a.Clear(from, to, radius)
		if verdicts[isClear]++; isClear && room <= radius || !isClear && room > radius+from.Distance(to)/steps {
			t.Fatalf("from %v to %v with radius %g: clear is %t, and the room is %g", from, to, radius, isClear, room)
		}
	}
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("the verdicts are one-sided: %v", verdicts)
	}
}

func BenchmarkArenaStep(b *testing.B) {
	a := arenaWith(b)
	s := a.Start()[0].State
	for b.Loop() {
		_, next := a.Step(s, goNorthEast, goWest)
		a.Percept(next[0].State)
	}
}
