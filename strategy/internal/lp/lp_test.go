package lp

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

// twins is one problem, given to the simplex alone and to CLP alone.
type twins struct{ small, large Problem }

func (w *twins) grow(random *rand.Rand, rows, columns int, draw func() float64) {
	entries := func(n int) (list []Entry) {
		for i := range n {
			if x := draw(); x != 0 {
				list = append(list, Entry{i, x})
			}
		}
		return list
	}
	for rows+columns > 0 {
		if random.IntN(rows+columns) < rows {
			bound, list := -math.Abs(draw())+draw()/4, entries(len(w.small.costs))
			w.small.AddRow(bound, list)
			w.large.AddRow(bound, list)
			rows--
		} else {
			cost, list := math.Abs(draw())+draw(), entries(len(w.small.bounds))
			w.small.AddColumn(cost, list)
			w.large.AddColumn(cost, list)
			columns--
		}
	}
}

// checkOptimal checks feasibility of the primal and the dual, and that they meet.
func checkOptimal(t *testing.T, p *Problem) {
	t.Helper()
	surplus, reduced, dualObjective := make([]float64, len(p.bounds)), append([]float64(nil), p.costs...), 0.0
	for _, c := range p.coefficients {
		surplus[c.row] += c.value * p.Value(int(c.column))
		reduced[c.column] -= c.value * p.Dual(int(c.row))
	}
	for row, bound := range p.bounds {
		dualObjective += bound * p.Dual(row)
		if surplus[row] < bound-1e-6 {
			t.Fatalf("row %d is %v, below %v", row, surplus[row], bound)
		}
	}
	for column, cost := range reduced {
		if cost < -1e-6 {
			t.Fatalf("column %d has reduced cost %v", column, cost)
		}
	}
	if math.Abs(dualObjective-p.Objective()) > 1e-6*(1+math.Abs(dualObjective)) {
		t.Fatalf("primal %v, dual %v", p.Objective(), dualObjective)
	}
}

func TestSimplexAgreesWithCLPAsProblemsGrow(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand) float64{
		"random":     func(r *rand.Rand) float64 { return r.NormFloat64() },
		"degenerate": func(r *rand.Rand) float64 { return float64(r.IntN(2) * (r.IntN(3) - 1)) },
	} {
		t.Run(name, func(t *testing.T) {
			optimal, hopeless := 0, 0
			w := twins{large: Problem{PreferCLP: func() bool { return true }}}
			for seed := range uint64(400) {
				random := rand.New(rand.NewPCG(seed, 1))
				w.small.Reset()
				w.large.Reset()
				for range 3 {
					w.grow(random, random.IntN(20), random.IntN(20), func() float64 { return draw(random) })
					got, want := w.small.small.solve(w.small.stopped), w.large.Solve()
					if errors.Is(got, ErrStuck) || (got == nil) != (want == nil) {
						t.Fatalf("seed %d: the simplex says %v, CLP %v", seed, got, want)
					}
					if got != nil {
						hopeless++
						continue
					}
					optimal++
					checkOptimal(t, &w.small)
					checkOptimal(t, &w.large)
					if a, b := w.small.Objective(), w.large.Objective(); math.Abs(a-b) > 1e-6*(1+math.Abs(b)) {
						t.Fatalf("seed %d: the simplex reaches %v, CLP %v", seed, a, b)
					}
				}
			}
			if optimal < 200 || hopeless < 50 {
				t.Errorf("%d problems had an optimum and %d had none: too few of one kind", optimal, hopeless)
			}
		})
	}
}

// Beale's example makes the textbook simplex cycle.
func beale(p *Problem) {
	for _, cost := range []float64{-0.75, 150, -0.02, 6} {
		p.AddColumn(cost, nil)
	}
	p.AddRow(0, []Entry{{0, -0.25}, {1, 60}, {2, 0.04}, {3, -9}})
	p.AddRow(0, []Entry{{0, -0.5}, {1, 90}, {2, 0.02}, {3, -3}})
	p.AddRow(-1, []Entry{{2, -1}})
}

func TestBealeDoesNotCycle(t *testing.T) {
	var p Problem
	beale(&p)
	if err := p.Solve(); err != nil || p.usingCLP || math.Abs(p.Objective()+0.05) > 1e-12 {
		t.Errorf("objective %v, error %v, on CLP %v", p.Objective(), err, p.usingCLP)
	}
}

func TestShelvingAndBadHintsKeepTheOptimum(t *testing.T) {
	var p Problem
	beale(&p)
	p.Suggest(2, 0)
	p.Suggest(0, 1)
	if err := p.Solve(); err != nil {
		t.Fatal(err)
	}
	if p.Shelve(0, 0) || !p.Shelve(1, 0) || p.Shelve(1, 0) {
		t.Error("only the idle column should be shelved, and only once")
	}
	p.AddRow(-0.5, []Entry{{1, 1}, {2, -1}})
	if err := p.Solve(); err != nil || math.Abs(p.Objective()+0.025) > 1e-12 || p.Value(1) != 0 {
		t.Errorf("objective %v, error %v", p.Objective(), err)
	}
}

func TestBothSolversCanBeStopped(t *testing.T) {
	for _, onCLP := range []bool{false, true} {
		p := Problem{Stop: func() bool { return true }, usingCLP: onCLP}
		beale(&p)
		if err := p.Solve(); !errors.Is(err, ErrStopped) {
			t.Errorf("on CLP %v: %v", onCLP, err)
		}
	}
}

func TestALargeProblemGoesToCLP(t *testing.T) {
	const size = 1200
	p := Problem{Stop: func() bool { return false }}
	for range size {
		p.AddColumn(1, nil)
	}
	for i := range size {
		p.AddRow(1, []Entry{{i, 1}, {(i + 1) % size, 1}})
	}
	if err := p.Solve(); err != nil || !p.usingCLP || math.Abs(p.Objective()-size/2) > 1e-6 {
		t.Errorf("error %v, on CLP %v", err, p.usingCLP)
	}
}
