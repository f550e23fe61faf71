package strategy

import (
	"fmt"
	"testing"
	"time"

	"quarry/game"
	"quarry/strategy/internal/testgame"
)

func reportStages(b *testing.B, plan *Plan, options PlayOptions) PlayResult {
	var r PlayResult
	for options.Seed = seeded(1); b.Loop(); {
		r = must(Play(b.Context(), plan, options))
	}
	b.ReportMetric(r.StageMedian.Seconds()*1000, "stage-ms-p50")
	b.ReportMetric(r.StageP99.Seconds()*1000, "stage-ms-p99")
	return r
}

// BenchmarkMatchups plays each minimax player against every kind of opponent, with its LP and without.
func BenchmarkMatchups(b *testing.B) {
	plan := solved(b, testgame.Shipped(b, "grid3x3.yaml"), 0.5)
	for _, deadline := range []time.Duration{0, time.Nanosecond} {
		for _, kinds := range matchups() {
			b.Run(fmt.Sprintf("%s-%s/deadline=%v", kinds[0], kinds[1], deadline), func(b *testing.B) {
				r := reportStages(b, plan, PlayOptions{Episodes: 20000, Pursuer: kinds[0], Evader: kinds[1], Deadline: deadline})
				b.ReportMetric(r.MeanReturn, "return")
				b.ReportMetric(r.StandardError, "stderr")
				checkMeetsBounds(b, plan, kinds, r)
			})
		}
	}
}

func BenchmarkLearning(b *testing.B) {
	for _, name := range []string{"grid3x3", "office", "sight"} {
		plan := solved(b, testgame.Shipped(b, name+".yaml"), 1)
		for _, kinds := range [][2]PlayerKind{{Minimax, Biased}, {Learning, Biased}, {Learning, Exploit}} {
			b.Run(fmt.Sprintf("%s/%s-%s", name, kinds[0], kinds[1]), func(b *testing.B) {
				r := reportStages(b, plan, PlayOptions{Episodes: 20000, Pursuer: kinds[0], Evader: kinds[1]})
				b.ReportMetric(r.MeanReturn, "return")
				b.ReportMetric(r.StandardError, "stderr")
				b.ReportMetric(plan.Bounds().Lower, "lower")
			})
		}
	}
}

func BenchmarkLongEpisodes(b *testing.B) {
	for _, name := range []string{"drift", "shuffle"} {
		plan := solved(b, must(game.Load("testdata/"+name+".yaml")), 3)
		for _, evader := range []PlayerKind{Minimax, Random} {
			b.Run(fmt.Sprint(name, "/", evader), func(b *testing.B) {
				largest := 0
				reportStages(b, plan, PlayOptions{Episodes: 4, MaxStages: 500, Evader: evader, OnStage: func(s Stage) {
					largest = max(largest, len(s.Pursuer.Belief))
				}})
				b.ReportMetric(float64(largest), "states")
			})
		}
	}
}
