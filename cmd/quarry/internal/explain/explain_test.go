package explain

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/testkit/testgame"
	"quarry/strategy"
)

func load(t *testing.T, path string) *game.Arena {
	t.Helper()
	m, err := game.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return m.(*game.Arena)
}

// lattice is a game on a map with pixels of 0.25 m.
func lattice(t *testing.T, drawing, pursuers, evader string) *game.Arena {
	text := "arena: {map: m.yaml, cell: 1}\ncapture: {rule: same_cell, reward: 100}\ndiscount: 0.8\npursuers: [%s]\nevader: %s"
	return load(t, testgame.Write(t, fmt.Sprintf(text, pursuers, evader), drawing, 0.25))
}

// route is a game on places 0 to 3, round a pillar, and 4 and 5 to the east.
func route(t *testing.T, pursuers, evader string, edges [][2]int) *game.Arena {
	text := "arena: {map: m.yaml, graph: r.json}\ncapture: {rule: same_place, reward: 100}\ndiscount: 0.8\npursuers: [%s]\nevader: %s"
	places := [][2]float64{{0.5, 0.5}, {2.5, 0.5}, {2.5, 2.5}, {0.5, 2.5}, {4.5, 0.5}, {4.5, 2.5}}
	return load(t, testgame.Write(t, fmt.Sprintf(text, pursuers, evader), "..... .#... .....", 1, "r.json", testgame.Graph(places, edges)))
}

func room(columns, rows int, solid func(column, row int) bool) string {
	return testgame.Drawing(columns, rows, func(column, row int) byte {
		if solid != nil && solid(column, row) {
			return '#'
		}
		return '.'
	})
}

func TestWeaknesses(t *testing.T) {
	const (
		king, rook       = "{start: [0.5, 0.5], moves: 8}", "{start: [2.5, 2.5], moves: 4}"
		corner, anywhere = "{start: [0.5, 0.5]}", "{start: anywhere}"
	)
	loop := testgame.BothWays([2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}, [2]int{3, 0})
	spur := testgame.BothWays([2]int{1, 4}, [2]int{4, 5})
	specks := room(12, 12, func(column, row int) bool {
		return (column == 4 || column == 2) && (row == 4 || row == 2) && column+row > 4
	})
	pillar := room(12, 12, func(column, row int) bool { return column/4 == 1 && row/4 == 1 })
	closet := room(12, 12, func(column, _ int) bool { return column == 4 })
	for want, a := range map[string]*game.Arena{
		"The pursuer cannot move from [0.5, 0.5]: with its radius of 0.11 m, every move would touch a wall or an obstacle, as at [1, 0.5]": lattice(t, specks, king, rook),
		`The pursuer "pursuer2" cannot move: with a slip of 1`:                                                                             lattice(t, room(12, 12, nil), king+", {start: [1.5, 1.5], moves: 4, slip: 1}", rook),
		"every move would touch the arena's outer wall":                                                                                    lattice(t, room(12, 12, nil), "{start: [0.5, 0.5], moves: [[5, 0]]}", rook),
		"Only the evader reaches cell [3, 0]: at [3.3, 0.5], no pursuer can":                                                               lattice(t, room(14, 4, nil), "{start: [0.7, 0.5], moves: 8}", "{start: [2.3, 0.5], moves: 4}"),
		"Started at [0.3, 0.5], the pursuer would reach all":                                                                               lattice(t, room(14, 4, nil), "{start: [0.7, 0.5], moves: 8}", "{start: [2.3, 0.5], moves: 4}"),
		"Start a pursuer on that part of the floor":                                                                                        lattice(t, closet, king, rook),
		"it can keep circling the obstacle at [1.5, 1.5], on the loop through":                                                             lattice(t, pillar, king, rook),
		"moves that the evader lacks":                                                                                                      lattice(t, room(12, 12, nil), "{start: [0.5, 0.5], moves: 4}", rook),
		"the obstacle at [1.5, 1.5], on the loop through places":                                                                           route(t, corner, anywhere, append(loop, spur...)),
		"One more pursuer would stop that":                                                                                                 route(t, corner, anywhere, append(loop, spur...)),
		"Only the evader reaches places 4 and 5":                                                                                           route(t, corner+","+corner, anywhere, append(loop, spur[2:]...)),
		"it can keep circling the loop through places":                                                                                     route(t, "{start: [2.5, 0.5]}", "{start: [4.5, 2.5]}", append(spur, testgame.BothWays([2]int{5, 2}, [2]int{2, 1})...)),
	} {
		if got := Weaknesses(a, nil); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := Weaknesses(route(t, corner+","+corner, anywhere, append(loop, spur...)), nil); got != nil {
		t.Errorf("two pursuers on one loop get %q", got)
	}
}

func TestAGameWorthLittleForOtherReasons(t *testing.T) {
	hall := func(columns int) *game.Arena {
		return lattice(t, room(4*columns, 4, nil), "{start: [0.5, 0.5], moves: 4}", fmt.Sprintf("{start: [%d.5, 0.5], moves: [[0, 0]]}", columns-1))
	}
	for want, a := range map[string]*game.Arena{"No capture is possible before move 29": hall(30), "no pursuer earns more than 0.2": hall(3)} {
		if got := Weaknesses(a, &strategy.Bounds{Upper: 0.2}); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestShippedGamesAreSound(t *testing.T) {
	for _, name := range []string{"grid3x3", "hall", "two-pursuers"} {
		if got := Weaknesses(load(t, filepath.Join("../../../../config/games", name+".yaml")), nil); got != nil {
			t.Errorf("%s: %q", name, got)
		}
	}
}

// The solver judges the chase: a start is safe exactly if it is worth nothing.
func TestSafeStartsAreThoseWorthNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	possible := testgame.BothWays([][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {1, 4}, {4, 5}, {5, 2}, {1, 5}, {2, 4}}...)
	counts := map[bool]int{}
	for range 24 {
		edges := [][2]int{{0, 1}, {5, 2}}
		for _, edge := range possible {
			if random.IntN(10) < 7 {
				edges = append(edges, edge)
			}
		}
		slip := func() float64 { return []float64{0, 0, 0.3}[random.IntN(3)] }
		a := route(t, fmt.Sprintf("{start: [0.5, 0.5], slip: %g}", slip()), fmt.Sprintf("{start: [4.5, 2.5], slip: %g}", slip()), edges)
		s := newStudy(a)
		_, share := solveChase(s.pursuers, s.evader).safeStarts()
		ctx, stop := context.WithCancel(t.Context())
		plan, err := strategy.Solve(ctx, a, strategy.SolveOptions{Epsilon: 0.01, Threads: 1, Progress: func(p strategy.Progress) {
			if p.Lower > 1e-6 {
				stop()
			}
		}})
		if stop(); err != nil {
			t.Fatal(err)
		}
		if b := plan.Bounds(); (share == 1) != (b.Lower < 1e-6) {
			t.Errorf("with the edges %v, %g of the starts are safe, and the bounds are %+v", edges, share, b)
		}
		counts[share == 1]++
	}
	if min(counts[true], counts[false]) < 4 {
		t.Errorf("the games are too alike: %v", counts)
	}
}

// A hunt that ends at once or just too late has the least chance that its bound allows.
func TestTheChanceByADeadlineIsTheLeastThatTheBoundAllows(t *testing.T) {
	a := lattice(t, room(16, 4, nil), "{start: [0.5, 0.5], moves: 4}", "{start: [3.5, 0.5], moves: [[0, 0]]}")
	for _, lower := range []float64{0.5, 30, 70.5, 99, 100} {
		bounds := strategy.Bounds{Lower: lower, Upper: 100}
		deadlines := CaptureBy(a, bounds)
		for _, d := range deadlines {
			worst := d.Chance + (1-d.Chance)*math.Pow(a.Discount(), float64(d.Moves+1))
			if math.Abs(100*worst-lower) > 1e-9 || d.Seconds < float64(d.Moves)/0.22 {
				t.Errorf("for a bound of %g, got %+v", lower, d)
			}
		}
		if last := deadlines[len(deadlines)-1]; last.Chance < 0.95*lower/100 || !strings.Contains(Bounds(a, bounds)[0], "% within ") {
			t.Errorf("for a bound of %g, got %+v and %q", lower, last, Bounds(a, bounds))
		}
	}
}

func TestBoundsAreToldWithoutOverstating(t *testing.T) {
	// The one capture comes after exactly 3 moves, and is worth 51.2.
	a := lattice(t, room(16, 4, nil), "{start: [0.5, 0.5], moves: 4}", "{start: [3.5, 0.5], moves: [[0, 0]]}")
	got := strings.Join(Bounds(a, strategy.Bounds{Lower: 51.199, Upper: 51.201}), " ")
	if !strings.Contains(got, "a chance of at least 51.1%") || !strings.Contains(got, "at least 2.9 moves") {
		t.Errorf("got %q", got)
	}
	text := "arena: {size: [2, 1], cell: 1}\ncapture: {rule: same_cell, reward: 1, ends_game: no}\ndiscount: 0.8\n" +
		"pursuers: {start: [0.5, 0.5], moves: 4}\nevader: {start: [1.5, 0.5], moves: 4}"
	if got := Bounds(load(t, testgame.Write(t, text, ".", 1)), strategy.Bounds{Lower: 2, Upper: 3}); got != nil {
		t.Errorf("where captures pay again and again, got %q", got)
	}
}
