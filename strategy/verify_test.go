package strategy

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"quarry/game"
	"quarry/perception"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/testgame"
)

// tampered stores a changed copy of a plan, with every checksum right.
func tampered(t *testing.T, original []byte, change func(*planfile.Plan)) string {
	file := editable(must(decoded(original)))
	change(file)
	var data bytes.Buffer
	check(t, rebuilt(file).Encode(&data))
	path := filepath.Join(t.TempDir(), "tampered.plan")
	check(t, os.WriteFile(path, data.Bytes(), 0o600))
	return path
}

func heaviestShare(shares []planfile.Share) *planfile.Share {
	best := &shares[0]
	for i := range shares {
		if shares[i].Weight > best.Weight {
			best = &shares[i]
		}
	}
	return best
}

func TestVerifyRejectsOneChangedNumber(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "grid3x3.yaml"), 1)
	original := must(os.ReadFile(stored(t, plan)))
	must(Verify(tampered(t, original, func(*planfile.Plan) {})))
	caught := 0
	for !plan.file.States.At(caught).Settled {
		caught++
	}
	rootAlpha := func(f *planfile.Plan) *planfile.Alpha { return f.Alphas.At(f.Roots[0].Alpha) }
	rootPoint := func(f *planfile.Plan) *planfile.Point { return f.Points.At(heaviestShare(f.Roots[0].Cover).Entry) }
	for name, change := range map[string]func(*planfile.Plan){
		"the lower bound":       func(f *planfile.Plan) { f.Manifest.Lower += 1e-4 },
		"the upper bound":       func(f *planfile.Plan) { f.Manifest.Upper -= 1e-4 },
		"an alpha's value":      func(f *planfile.Plan) { rootAlpha(f).Values[0] += 1e-6 },
		"an unused alpha":       func(f *planfile.Plan) { f.Alphas.At(f.Alphas.Len - 1).Values[1]++ },
		"a point's value":       func(f *planfile.Plan) { rootPoint(f).Value -= 1e-6 },
		"an unused point":       func(f *planfile.Plan) { f.Points.At(f.Points.Len - 1).Value -= 1e-6 },
		"a corner":              func(f *planfile.Plan) { f.States.At(0).Corner /= 2 },
		"a corner's strategy":   func(f *planfile.Plan) { f.States.At(0).Strategy = []float64{2, 0, 0, 0} },
		"a settled state":       func(f *planfile.Plan) { f.States.At(caught).Corner++ },
		"a move's chance":       func(f *planfile.Plan) { rootAlpha(f).Moves[0].Weight *= 1.001 },
		"a move":                func(f *planfile.Plan) { m := &rootAlpha(f).Moves[0]; m.Action = (m.Action + 1) % 8 },
		"a next alpha's weight": func(f *planfile.Plan) { heaviestShare(rootAlpha(f).Next).Weight *= 0.999 },
		"too heavy a next":      func(f *planfile.Plan) { heaviestShare(rootAlpha(f).Next).Weight *= 1.001 },
		"a reply's weight":      func(f *planfile.Plan) { rootPoint(f).Replies[0].Weight += 0.01 },
		"a cover":               func(f *planfile.Plan) { rootPoint(f).Next = nil },
	} {
		if _, err := Verify(tampered(t, original, change)); !errors.Is(err, ErrUnproved) {
			t.Errorf("with %s changed: %v", name, err)
		}
	}
}

// A weight matters if it changes the percept at some state of the plan.
func TestVerifyRejectsANetworkWeightThatMatters(t *testing.T) {
	plan := solved(t, testgame.Shipped(t, "grid3x3.yaml"), 2)
	original, rejected := must(os.ReadFile(stored(t, plan))), 0
	r := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		path := tampered(t, original, func(f *planfile.Plan) { changeOneWeight(f, r) })
		_, m, err := readWithGame(path)
		check(t, err)
		matters, states := false, must(plan.file.Reach(plan.Model()))
		for i, s := range plan.file.States.All {
			matters = matters || !s.Settled && m.Percept(states.State(i)) != plan.Model().Percept(states.State(i))
		}
		if _, err := Verify(path); errors.Is(err, ErrUnproved) != matters {
			t.Errorf("the weight matters: %v, and the proof says: %v", matters, err)
		} else if matters {
			rejected++
		}
	}
	if rejected == 0 {
		t.Error("no weight mattered")
	}
}

func changeOneWeight(f *planfile.Plan, r *rand.Rand) {
	const name = "network.onnx"
	network := must(perception.Parse(name, f.Files[name]))
	layers := network.Layers()
	weights := layers[r.IntN(len(layers))].Weights
	weights[r.IntN(len(weights))] += 10 * r.NormFloat64()
	f.Files[name] = must(perception.New(layers, network.Names())).ONNX()
}

// However a plan is changed, whatever bounds it still proves hold the value.
func TestNoChangeProvesFalseBounds(t *testing.T) {
	rejected := 0
	for seed := range uint64(12) {
		g, r := testgame.Random(seed, 0.9, testgame.OracleStages), rand.New(rand.NewPCG(seed, 2))
		value, original := testgame.TruncatedValue(t, g, testgame.OracleStages), must(os.ReadFile(stored(t, solved(t, g, 1e-4))))
		for range 300 {
			f := editable(must(decoded(original)))
			numbers := numbersOf(f)
			for range 1 + r.IntN(2) {
				*numbers[r.IntN(len(numbers))] *= []float64{0, 0.5, 0.99, 1.01, 2}[r.IntN(5)]
			}
			f.Manifest.Lower, f.Manifest.Upper = math.Inf(-1), math.Inf(1)
			if b, err := verify(f, g, "plan"); err != nil {
				rejected++
			} else if b.Lower > value+testgame.OracleError || b.Upper < value-testgame.OracleError {
				t.Fatalf("game %d is worth %v, and a changed plan proves %v", seed, value, b)
			}
		}
	}
	if rejected == 0 {
		t.Error("every change passed")
	}
}

func numbersOf(f *planfile.Plan) (numbers []*float64) {
	take := func(values []float64, shares []planfile.Share) {
		for i := range values {
			numbers = append(numbers, &values[i])
		}
		for i := range shares {
			numbers = append(numbers, &shares[i].Weight)
		}
	}
	for _, s := range f.States.All {
		numbers = append(numbers, &s.Corner)
		take(s.Strategy, nil)
	}
	for _, a := range f.Alphas.All {
		take(a.Values, a.Next)
		numbers = append(numbers, &a.Moves[0].Weight)
	}
	for _, p := range f.Points.All {
		take(nil, p.Next)
		numbers = append(numbers, &p.Value, &p.Replies[0].Weight)
	}
	for _, r := range f.Roots {
		take(nil, r.Cover)
	}
	return numbers
}

// annuity pays 0.4 at every stage for one action, and nothing for the other. It is worth 4.
type annuity struct{ *testgame.Game }

func (annuity) RewardRange() (float64, float64) { return 0, 1 }

func TestExtremeNumbersProveNothingFalse(t *testing.T) {
	stay := []game.Outcome{{State: testgame.State(0), Probability: 1}}
	g := annuity{&testgame.Game{
		Beta: 0.9, First: []float64{1}, Percepts: []int{0}, Pursuer: []int{2}, Evader: []int{1},
		Steps: map[[3]int]testgame.Step{{0, 0, 0}: {Reward: 0.4, Outcomes: stay}, {0, 1, 0}: {Outcomes: stay}},
	}}
	point := func(weight, value, nextWeight float64) planfile.Point {
		return planfile.Point{Value: value, Replies: []planfile.Reply{{Weight: weight}}, Next: []planfile.Share{{Weight: nextWeight}, {Link: 1, Weight: nextWeight}}}
	}
	for name, points := range map[string][]planfile.Point{
		"overflow":  {point(math.MaxFloat64, math.MaxFloat64, 0)},
		"underflow": {point(math.SmallestNonzeroFloat64, 0, 1), point(1e-100, 0.4e-100, 1e230)},
	} {
		f, last := editable(solved(t, g, 0.001).file), len(points)-1
		f.Points = planfile.List[planfile.Point]{Len: len(points), At: func(i int) *planfile.Point { return &points[i] }}
		f.Roots[0].Cover = []planfile.Share{{Entry: last, Weight: 1.000001 / points[last].Replies[0].Weight}}
		f.Manifest.Upper = 2
		if b, err := verify(f, g, "plan"); err == nil {
			t.Errorf("%s proves %v", name, b)
		}
	}
}

func TestTheProofSharesNoCodeWithTheSearch(t *testing.T) {
	imports := strings.Fields(string(must(exec.CommandContext(t.Context(), "go", "list", "-deps", "./internal/proof").Output())))
	if !slices.Contains(imports, "quarry/game") {
		t.Fatalf("the imports are %v", imports)
	}
	for _, imported := range imports {
		if name, within := strings.CutPrefix(imported, "quarry/strategy"); within && name != "/internal/proof" && name != "/internal/planfile" {
			t.Errorf("the proof imports %s", imported)
		}
	}
}

func TestTheForgedPlansAreRefused(t *testing.T) {
	for _, name := range []string{"rounding", "underflow", "manifest"} {
		path := "testdata/forged/" + name + ".plan"
		_, unverified := Verify(path)
		if _, unread := ReadPlan(path); !errors.Is(unverified, ErrUnproved) || !errors.Is(unread, ErrUnproved) {
			t.Errorf("%s: verifying gives %v, and reading %v", name, unverified, unread)
		}
	}
}

func TestAnHonestPlanAtAHighDiscountProvesNearlyItsOwnBounds(t *testing.T) {
	m, _, err := ReadPlanGame("testdata/forged/manifest.plan")
	check(t, err)
	if proved := must(solved(t, m, 1e-3).Verify()); proved.Lower > 99.99 || proved.Upper < 99.99 || proved.Gap() > 1 {
		t.Errorf("a value of 99.99, with returns of up to a million, is proved to lie in %v", proved)
	}
}

func TestAForgedHistoryIsNoTighterThanThePlan(t *testing.T) {
	plan := must(ReadPlan(tampered(t, must(os.ReadFile("testdata/v1-arena.plan")), func(f *planfile.Plan) {
		f.Manifest.History = []planfile.Progress{{Lower: 50, Upper: 20}}
	})))
	if at := plan.History()[0]; (Bounds{at.Lower, at.Upper}) != plan.Bounds() {
		t.Errorf("the history has %v, and the plan %v", at, plan.Bounds())
	}
}

// pennies is matching pennies, again and again. It is worth half of 1 / (1 − discount).
func pennies(discount float64) annuity {
	stay := []game.Outcome{{State: testgame.State(0), Probability: 1}}
	return annuity{&testgame.Game{
		Beta: discount, First: []float64{1}, Percepts: []int{0}, Pursuer: []int{2}, Evader: []int{2},
		Steps: map[[3]int]testgame.Step{
			{0, 0, 0}: {Reward: 1, Outcomes: stay}, {0, 0, 1}: {Outcomes: stay}, {0, 1, 0}: {Outcomes: stay}, {0, 1, 1}: {Reward: 1, Outcomes: stay},
		},
	}}
}

func TestAReplyThatTheProofLeavesOutMisleadsNoResumedSolve(t *testing.T) {
	g := pennies(0.9)
	f := editable(solved(t, g, 0.001).file)
	f.Points = planfile.List[planfile.Point]{Len: 1, At: func(int) *planfile.Point { return &planfile.Point{Replies: []planfile.Reply{{Weight: 1e-160}}} }}
	f.Roots[0].Cover, f.Manifest.Upper = []planfile.Share{{Weight: 2e160}}, 6
	resumed := must(Solve(t.Context(), g, SolveOptions{Epsilon: 0.01, Resume: must(proved(f, g, "plan"))}))
	if b := resumed.Bounds(); b.Lower > 5+1e-9 || b.Upper < 5-1e-9 {
		t.Errorf("a value of 5 is said to lie in %v", b)
	}
}

func TestAPlanThatSpendsWhatTheProofForgivesShowsTheProvedBounds(t *testing.T) {
	const value, padding = 5000, 100000
	g := pennies(0.9999)
	f := editable(solved(t, g, 5000).file)
	alpha := f.Alphas.At(f.Roots[0].Alpha)
	alpha.Moves = append(alpha.Moves, make([]planfile.Move, padding)...) // which raises the tolerance
	alpha.Values[0], f.Manifest.Lower = value+0.005, value+0.005
	if b := must(proved(f, g, "plan")).Bounds(); b.Lower > value {
		t.Errorf("a value of %v is said to lie in %v", value, b)
	}
}

// The evader's node would flee at random from a state that is settled only if it keeps to one strategy.
func TestAStateIsSettledOnlyIfEveryPlayIsWorthTheSame(t *testing.T) {
	if _, err := Verify("testdata/forged/settled.plan"); !errors.Is(err, ErrUnproved) || !strings.Contains(err.Error(), "however it is played") {
		t.Error(err)
	}
}

func TestAPlanThatIsNotAsClosedAsItSaysIsRefusedOrPlayed(t *testing.T) {
	for _, name := range []string{"panic", "refused"} {
		path := "testdata/forged/" + name + ".plan"
		bounds, unverified := Verify(path)
		plan, unread := ReadPlan(path)
		if (unverified == nil) != (unread == nil) {
			t.Fatalf("%s: verifying gives %v, and reading %v", name, unverified, unread)
		}
		if unread == nil {
			if _, mean := played(t, plan, PlayOptions{Episodes: 100}); !overlap(mean, bounds) {
				t.Errorf("%s: the mean return lies in %v, and the value in %v", name, mean, bounds)
			}
		}
	}
}
