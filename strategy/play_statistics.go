package strategy

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"
)

// Times are counted in bins this much wider than the one before, so that long runs need no more memory.
const timeBinRatio = 1.01

// statistics is what one thread of [Play] has seen.
type statistics struct {
	episodes            []episodeResult
	timeBins            map[int]int
	fallbacks, restarts int
}

type episodeResult struct {
	number int
	earned float64
	paid   bool
}

func (t *statistics) noteStage(stage *Stage) {
	if stage.Final {
		return
	}
	if t.timeBins == nil {
		t.timeBins = map[int]int{}
	}
	slower := max(stage.Pursuer.Elapsed, stage.Evader.Elapsed, 1)
	t.timeBins[int(math.Ceil(math.Log(float64(slower))/math.Log(timeBinRatio)))]++
	for _, d := range []*Decision{&stage.Pursuer, &stage.Evader} {
		if d.Fallback {
			t.fallbacks++
		}
		if d.Restarted {
			t.restarts++
		}
	}
}

func summarise(tallies []*statistics) (r PlayResult) {
	var episodes []episodeResult
	bins := map[int]int{}
	for _, t := range tallies {
		episodes, r.Fallbacks, r.Restarts = append(episodes, t.episodes...), r.Fallbacks+t.fallbacks, r.Restarts+t.restarts
		for bin, count := range t.timeBins {
			bins[bin] += count
		}
	}
	if r.Episodes = len(episodes); r.Episodes == 0 {
		return r
	}
	// In order, so that the sums do not depend on which thread played what.
	slices.SortFunc(episodes, func(a, b episodeResult) int { return cmp.Compare(a.number, b.number) })
	n, squares := float64(len(episodes)), 0.0
	for _, e := range episodes {
		if r.MeanReturn += e.earned; e.paid {
			r.CaptureRate++
		}
	}
	r.MeanReturn, r.CaptureRate = r.MeanReturn/n, r.CaptureRate/n
	for _, e := range episodes {
		squares += (e.earned - r.MeanReturn) * (e.earned - r.MeanReturn)
	}
	r.StandardError = math.Sqrt(squares / max(n-1, 1) / n)
	r.StageMedian, r.StageP99 = quantile(bins, 0.5), quantile(bins, 0.99)
	return r
}

func quantile(bins map[int]int, share float64) time.Duration {
	all, seen := 0, 0
	for _, count := range bins {
		all += count
	}
	for _, bin := range slices.Sorted(maps.Keys(bins)) {
		if seen += bins[bin]; float64(seen) >= share*float64(all) {
			return time.Duration(math.Pow(timeBinRatio, float64(bin)))
		}
	}
	return 0
}
