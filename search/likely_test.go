package search

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
	"quarry/search/internal/schedule"
	"quarry/search/internal/shadow"
)

const likelySample = "testdata/v2-likely.plan"

var (
	likelyPlan    = flag.String("likely", likelySample, "the plan whose curve is tried")
	hiderEpisodes = flag.Int("hiders", 500, "how many episodes a hider plays against it")
)

// teeRound has one robot wait at the junction, and look into one of the three arms.
func teeRound() schedule.Round {
	round := schedule.Round{Opening: schedule.Schedule{drive(0, nil, 0.8, 0.6, 6, 0.6)}}
	for _, end := range [][2]float64{{2, 0.6}, {10, 0.6}, {6, 8.2}} {
		round.Moves = append(round.Moves, schedule.Move{
			Follows: schedule.Base,
			Steps:   schedule.Schedule{drive(0, nil, 6, 0.6, end[0], end[1])}, Back: schedule.Schedule{drive(0, nil, end[0], end[1], 6, 0.6)},
		})
	}
	return round
}

func solverAndTour(t *testing.T, search *game.Search) (*solver, *Plan) {
	t.Helper()
	s, err := newSolver(t.Context(), search, SolveOptions{Threads: 1, FirstOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	tour, err := s.tour(t.Context(), len(search.Robots), 0)
	if err != nil {
		t.Fatal(err)
	}
	return s, tour
}

func planOfRound(t *testing.T, search *game.Search, round schedule.Round) *Plan {
	t.Helper()
	s, tour := solverAndTour(t, search)
	plan, err := s.proveRound(tour, round)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestTheBoundsAndTheCurveOfThreeArms(t *testing.T) {
	plan := planOfRound(t, tee(t, "3", false).Team(1), teeRound())
	r := plan.rounds
	// The intruder hides in the arm that is worst for the team. Each round then finds it with that arm's chance.
	lower, overhead := math.Inf(1), math.Pi/1.5+0.4
	worth := func(seconds float64) float64 { return math.Exp2(-seconds / plan.Seconds()) }
	tight := 0.0
	for hiding := range 3 {
		var seen, again, growth float64
		for arm, metres := range []float64{4, 4, 7.6} {
			chance, seconds := float64(r.odds[arm])/shadow.Certain, metres/0.22+overhead
			if arm == hiding {
				seen += 100 * chance * worth(seconds)
			} else {
				again, growth = again+chance*worth(2*seconds), growth+chance*math.Exp(r.curve.Rate*2*seconds)
			}
		}
		lower, tight = min(lower, worth(5.2/0.22+overhead)*seen/(1-again)), max(tight, growth)
	}
	if b := plan.Bounds(); b.Lower > lower || b.Lower < lower-1e-5 || b.Upper < lower || b.Lower < 0.84*b.Upper {
		t.Errorf("the bounds are %v, and the odds are worth %v", b, lower)
	}
	if tight > 1 || tight < 1-1e-6 || math.Abs(r.curve.Delay-(12.8/0.22+2*overhead)) > 1e-6 {
		t.Errorf("the curve is %+v, at which a round grows by %v", r.curve, tight)
	}
}

func TestForgedRoundsAreRefused(t *testing.T) {
	honest := planOfRound(t, tee(t, "3", false).Team(1), teeRound())
	if read, err := throughAFile(t, honest); err != nil || read.Bounds() != honest.Bounds() || !reflect.DeepEqual(read.ChanceBy(), honest.ChanceBy()) {
		t.Fatal("the honest plan: ", err)
	}
	resolve := func(r *rounds, halfLife float64) {
		solved, odds, err := shadow.New(honest.game, r.round, r.shadows, halfLife).Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		r.odds = odds
		r.solved, _ = solved.MarshalBinary()
	}
	for want, forge := range map[string]func(r *rounds){
		"the plan leaves that way out": func(r *rounds) {
			r.shadows.Leads[0] = [][]int{{}, {}, {}}
			resolve(r, honest.HalfLife())
		},
		"a way out that the floor lacks": func(r *rounds) { r.shadows.Leads[0] = [][]int{{0}, {0}, {0}} },
		"the floor has 3 shadows":        func(r *rounds) { r.shadows.AtBase = 2 },
		"move 3: somebody can get unseen": func(r *rounds) {
			r.round.Moves[2].Steps[0].Path[1].Y, r.round.Moves[2].Back[0].Path[0].Y = 6, 6
		},
		"does not end at the base":   func(r *rounds) { r.round.Moves[1].Back[0].Path[1].X = 7 },
		"the opening: in step 1":     func(r *rounds) { r.round.Opening[0].Path[1].Y = 2 },
		"add up to":                  func(r *rounds) { r.odds[0]++ },
		"can stay unseen for ever":   func(r *rounds) { r.odds = shadow.Odds{shadow.Certain / 2, shadow.Certain / 2, 0} },
		"its bounds":                 func(r *rounds) { resolve(r, honest.HalfLife()/2) },
		"the way back from move 1: ": func(r *rounds) { r.round.Moves[0].Back[0].Path[0].X = 5 },
	} {
		forged := *honest
		forged.rounds = &rounds{round: teeRound(), shadows: honest.rounds.shadows, odds: slices.Clone(honest.rounds.odds), solved: honest.rounds.solved}
		forged.rounds.shadows.Leads = slices.Clone(forged.rounds.shadows.Leads)
		forge(forged.rounds)
		if _, err := throughAFile(t, &forged); !errors.Is(err, ErrUnproved) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTheRobotsOfAMoveMustTakeTurns(t *testing.T) {
	search := tee(t, "3", false)
	round := schedule.Round{Moves: []schedule.Move{{Follows: schedule.Base, Steps: teeSweep()}, {Follows: 0}}}
	round.Moves[0].Steps[3].After = nil
	s, _ := solverAndTour(t, search)
	if _, err := s.prover.Shadows(t.Context(), round); err == nil || !strings.Contains(err.Error(), "step 4, of pursuer1, must wait") {
		t.Error(err)
	}
}

func TestDamagedRoundsAreRefused(t *testing.T) {
	search := tee(t, "3", false)
	for text, want := range map[string]string{
		`{"shadows": 1}`:                                                                     "no moves",
		`{"moves": [{"follows": -1}]}`:                                                       "no shadows",
		`{"shadows": 1, "moves": [{"follows": 0}]}`:                                          "not an earlier one",
		`{"shadows": 1, "moves": [{"follows": -1, "odds": -1}]}`:                             "its odds are -1",
		`{"shadows": 1, "moves": [{"follows": -1, "back": [{"robot": 7}]}]}`:                 "move 0: back: step 0",
		`{"shadows": 1, "moves": [` + strings.Repeat(`{"follows": -1},`, mostMoves) + `{}]}`: "the limits are",
		`{"shadows": 1, "opening": [{"path": [[1,1],[1e9,1]]}], "moves": [{"follows": -1}]}`: "off the floor",
	} {
		if _, err := decodeRound([]byte(text), search); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAnyHalfLifeGivesACurve(t *testing.T) {
	for _, halfLife := range []float64{1, 20, 1e6} {
		search := *tee(t, "3", false).Team(1)
		search.HalfLife = halfLife
		plan := planOfRound(t, &search, teeRound())
		if b := plan.Bounds(); b.Lower > b.Upper || plan.SecondsTo(0.9) > 1500 {
			t.Errorf("at %g s the bounds are %v, and 0.9 takes %.0f s", halfLife, b, plan.SecondsTo(0.9))
		}
	}
}

// Each tooth of a comb needs a guard at its mouth, and a pillar in a tooth needs a second robot to look behind it.
func TestATeamThatIsTooSmallIsLikely(t *testing.T) {
	for robots, pillars := range map[int]int{1: 0, 2: 3} {
		b, dir := &testbuilding.Building{Size: game.Point{X: 16, Y: 9}, Resolution: 0.1}, t.TempDir()
		b.Corridors = append(b.Corridors, testbuilding.Box(0, 0, 16, 1.4))
		for tooth := range 3 {
			west := 6.5 * float64(tooth)
			b.Corridors = append(b.Corridors, testbuilding.Box(west+0.8, 0, west+2.2, 6), testbuilding.Box(west, 6, west+3, 9))
			if tooth < pillars {
				b.Furniture = append(b.Furniture, testbuilding.Box(west+1.1, 7.1, west+1.9, 7.9))
			}
		}
		text := fmt.Sprintf("arena: {map: %s}\npursuers: [{start: [4, 0.7]}, {start: [5, 0.7]}]\nintruder: {}\nperception: {sight: 3}", filepath.Base(b.Save(t, dir)))
		search, err := game.ParseSearch(filepath.Join(dir, "comb.yaml"), []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		s, tour := solverAndTour(t, search.Team(robots))
		plan, err := throughAFile(t, s.likely(t.Context(), tour))
		if err != nil {
			t.Fatal(err)
		}
		if plan.Promise() != Likely {
			t.Fatalf("%d robots are %s", robots, plan.Promise())
		}
		if b := plan.Bounds(); b.Lower < 0.8*b.Upper || plan.SecondsTo(0.9) > 15*plan.HalfLife() {
			t.Errorf("%d robots have the bounds %v, and take %.1f half-lives to 0.9", robots, b, plan.SecondsTo(0.9)/plan.HalfLife())
		}
		checkStagesJoin(t, plan)
	}
}

func TestARoundWithNoForkIsASweep(t *testing.T) {
	s, tour := solverAndTour(t, tee(t, "3", false))
	if plan, err := throughAFile(t, s.likely(t.Context(), tour)); err != nil || plan.Promise() != Sure {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func checkStagesJoin(t *testing.T, plan *Plan) {
	t.Helper()
	random, at := rand.New(rand.NewPCG(1, 19)), schedule.Starts(plan.game)
	for stage := plan.FirstStage(); stage.Chance() < FinalChance; stage = stage.Next(random.Float64()) {
		for _, step := range stage.Steps() {
			if at[step.Robot].Distance(step.Path[0]) > 1e-3 {
				t.Fatalf("a step begins at %v, but its robot is at %v", step.Path[0], at[step.Robot])
			}
			at[step.Robot] = step.Path[len(step.Path)-1]
		}
		if !slices.Equal(at, stage.Stands()) {
			t.Fatalf("the robots are at %v, and not at %v", at, stage.Stands())
		}
	}
}

// An opponent answers a plan's odds so as to be unseen at a deadline. It uses the plan's lists of ways out, and nothing of package shadow's reckoning.
type opponent struct {
	*rounds
	known map[[3]int]float64
}

// unseen is its chance of lasting some more seconds, from a shadow. It rounds the stages' seconds up.
func (o opponent) unseen(after, hiding, seconds int) float64 {
	key := [3]int{after, hiding, seconds}
	if chance, known := o.known[key]; known {
		return chance
	}
	chance := 0.0
	for _, move := range o.round.Choices(after) {
		_, best := o.answer(move, hiding, seconds)
		chance += float64(o.odds[move]) / shadow.Certain * best
	}
	o.known[key] = chance
	return chance
}

// answer returns the shadow to be in after a move, or after its way back, and the chance of lasting from there.
func (o opponent) answer(move, hiding, seconds int) (next int, chance float64) {
	out, back := o.game.Seconds(move)
	ways := o.shadows.Leads[move][hiding]
	if seconds -= int(math.Ceil(out)); seconds < 0 {
		return slices.Concat(ways, []int{-1})[0], 1
	}
	if len(ways) > 0 && len(o.round.Choices(move)) == 0 {
		return o.best(schedule.Base, o.atBase(), seconds-int(math.Ceil(back)))
	}
	return o.best(move, ways, seconds)
}

func (o opponent) best(after int, among []int, seconds int) (hiding int, chance float64) {
	hiding = -1
	for _, other := range among {
		if own := o.unseen(after, other, max(seconds, -1)); hiding < 0 || own > chance {
			hiding, chance = other, own
		}
	}
	return hiding, chance
}

func (o opponent) atBase() (all []int) {
	for hiding := range o.shadows.AtBase {
		all = append(all, hiding)
	}
	return all
}

// lasts plays an episode through the plan's stages.
func (o opponent) lasts(plan *Plan, deadline float64, random *rand.Rand) bool {
	stage := plan.FirstStage()
	hiding, _ := o.best(schedule.Base, o.atBase(), int(deadline-stage.Seconds()))
	for hiding >= 0 && stage.Seconds() <= deadline {
		left := int(deadline - stage.Seconds())
		if stage = stage.Next(random.Float64()); stage.after != schedule.Base {
			hiding, _ = o.answer(stage.after, hiding, left)
		}
	}
	return stage.Seconds() > deadline
}

func TestNoIntruderIsFoundMoreSlowlyThanTheCurveSays(t *testing.T) {
	const episodes = 10_000
	plan, err := ReadPlan(t.Context(), *likelyPlan)
	if err != nil {
		t.Fatal(err)
	}
	if plan.Promise() != Likely {
		t.Fatal("the plan is", plan.Promise())
	}
	hiders, err := Play(t.Context(), plan, PlayOptions{Episodes: *hiderEpisodes, Intruder: Hider, Seed: new(uint64)})
	if err != nil {
		t.Fatal(err)
	}
	o, random := opponent{plan.rounds, map[[3]int]float64{}}, rand.New(rand.NewPCG(2, 19))
	for _, point := range plan.ChanceBy() {
		var answers, hidersFound float64
		for range episodes {
			if !o.lasts(plan, point.Seconds, random) {
				answers++
			}
		}
		for _, episode := range hiders {
			if episode.Found && episode.Seconds <= point.Seconds {
				hidersFound++
			}
		}
		answers, hidersFound = answers/episodes, hidersFound/float64(len(hiders))
		t.Logf("by %.0f s: %.2f is promised, %.4f of best answers are found, and %.4f of hiders", point.Seconds, point.Chance, answers, hidersFound)
		luck := 3 * math.Sqrt(point.Chance*(1-point.Chance))
		if answers < point.Chance-luck/math.Sqrt(episodes) || hidersFound < point.Chance-luck/math.Sqrt(float64(len(hiders))) {
			t.Errorf("too few are found by %.0f s", point.Seconds)
		}
		if point.Chance == 0.5 && (answers > 0.75 || *likelyPlan == likelySample && hidersFound > 0.75) {
			t.Errorf("the curve is slack, or the intruders are no test of it")
		}
	}
}

func TestRobotsKeepTheirLimitsFromStageToStage(t *testing.T) {
	plan, err := ReadPlan(t.Context(), likelySample)
	if err != nil {
		t.Fatal(err)
	}
	robot, last := plan.game.Robots[0], geometry.Pose{At: plan.game.Robots[0].Start}
	episodes, err := Play(t.Context(), plan, PlayOptions{Episodes: 1, Intruder: Nobody, OnPose: func(seconds float64, _ string, at game.Point, yaw float64) {
		if at.Distance(last.At) > robot.Speed/5+1e-6 || math.Abs(geometry.Wrap(yaw-last.Yaw)) > robot.TurnRate/5+1e-6 {
			t.Errorf("at %.1f s it jumps from %v to %v, %v", seconds, last, at, yaw)
		}
		last = geometry.Pose{At: at, Yaw: yaw}
	}})
	if final := plan.SecondsTo(FinalChance); err != nil || episodes[0].Seconds < 0.95*final || episodes[0].Seconds > final+40 {
		t.Errorf("got %v, %v, for a plan of %.0f s", episodes, err, final)
	}
}

// FuzzRound goes past the archive's checksums, and on into the proof.
func FuzzRound(f *testing.F) {
	honest, err := ReadPlan(f.Context(), likelySample)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(honest.rounds.members()[0].Chunks[0])
	f.Fuzz(func(t *testing.T, text []byte) {
		plan := *honest
		if plan.rounds, _ = decodeRound(text, plan.game); plan.rounds == nil {
			return
		}
		if plan.rounds.solved = honest.rounds.solved; plan.prove(t.Context(), nil) == nil {
			checkStagesJoin(t, &plan)
		}
	})
}
