package scenario

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// An overheard stage is what the pursuer's node heard from its start to the next one's, and the evader's move in it.
type overheard struct {
	counters, timing []float64
	move             int
}

// overhear plays the first stage of the 3×3 game many times, with an evader that moves at random. No percept tells of that move.
func overhear(t *testing.T, stageTime time.Duration, stages int) (heard []overheard) {
	r := newRig(t, "grid3x3")
	r.evaderCfg.Person, r.refereeCfg.MaxStages, r.refereeCfg.StageTime = true, 1, stageTime
	r.driverCfg[evader].MaxSpeed = 0.12 // or the pursuer's longer moves would hide most of the evader's
	var first msgs.Stage
	var began time.Duration
	var messages, move int
	var phaseAt [msgs.StageFinished]float64
	r.heard = func(message any) {
		messages++
		s, ok := message.(msgs.Stage)
		switch {
		case !ok:
		case s.Phase == msgs.StageChoosing && wire.TurnOf(&s) != wire.TurnOf(&first):
			first, began, messages, move, phaseAt = s, r.now, 0, r.random.IntN(4), [msgs.StageFinished]float64{}
		case s.Phase == msgs.StageEnded && len(heard) == int(s.Episode):
			heard = append(heard, overheard{
				counters: []float64{float64(s.Sequence - first.Sequence), float64(len(s.Restart) + len(s.Breach))},
				timing:   []float64{(r.now - began).Seconds(), float64(messages), phaseAt[msgs.StageRevealing], phaseAt[msgs.StageMoving]},
				move:     move,
			})
		case phaseAt[s.Phase] == 0:
			phaseAt[s.Phase] = (r.now - began).Seconds()
		}
	}
	r.eachPose = func() { r.evader.OnChoice(&msgs.Choice{Game: first.Game, Episode: first.Episode, Move: int32(move)}) }
	r.boot().command("start").playEpisodes(stages)
	r.run(time.Second)
	r.expectNoWarning()
	return heard
}

// leakChance is a permutation test: the chance that the moves would go so closely with one of some features, had they nothing to do with them.
func leakChance(heard []overheard, features func(overheard) []float64) float64 {
	const shuffles = 999
	moves := make([]int, len(heard))
	for i, h := range heard {
		moves[i] = h.move
	}
	strongest := func() (most float64) {
		x, y := make([]float64, len(heard)), make([]float64, len(heard))
		for f := range features(heard[0]) {
			for move := range 4 {
				for i, h := range heard {
					if x[i], y[i] = features(h)[f], 0; moves[i] == move {
						y[i] = 1
					}
				}
				if stat.StdDev(x, nil) > 1e-9 {
					most = max(most, math.Abs(stat.Correlation(x, y, nil)))
				}
			}
		}
		return most
	}
	found, asStrong, random := strongest(), 1, rand.New(rand.NewPCG(1, 1))
	for range shuffles {
		if random.Shuffle(len(moves), func(i, j int) { moves[i], moves[j] = moves[j], moves[i] }); strongest() >= found {
			asStrong++
		}
	}
	return float64(asStrong) / (shuffles + 1)
}

func TestThePursuersNodeHearsNothingOfTheEvadersMove(t *testing.T) {
	const stages, significant = 80, 0.01
	counters, timing := func(h overheard) []float64 { return h.counters }, func(h overheard) []float64 { return h.timing }
	heard := overhear(t, 0, stages)
	if p := leakChance(heard, counters); p < significant {
		t.Errorf("the counters tell of the move (p = %v)", p)
	}
	// This shows that the test can find a leak, and that stage_time is needed.
	if p := leakChance(heard, timing); p >= significant {
		t.Errorf("without stage_time, the timing seems to tell nothing (p = %v)", p)
	}
	heard = overhear(t, 20*time.Second, stages)
	if p := min(leakChance(heard, counters), leakChance(heard, timing)); p < significant {
		t.Errorf("with stage_time, something tells of the move (p = %v)", p)
	}
}

func TestPlacingTimeHidesTheEvadersStart(t *testing.T) {
	r := newRig(t, "corridors")
	r.refereeCfg.MaxStages, r.refereeCfg.PlacingTime = 1, 3*time.Minute
	r.boot().command("start")
	for range 3 {
		r.untilPhase(msgs.StagePlacing)
		began := r.now
		r.until("the first stage", func() bool { return r.state().Stage.Phase != msgs.StagePlacing })
		if (r.now - began - r.refereeCfg.PlacingTime).Abs() > wire.Tick {
			t.Errorf("the drive to the starts took %v", r.now-began)
		}
	}
}
