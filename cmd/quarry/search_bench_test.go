package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"testing"
)

// benchmarkSweep surveys a map, and times the whole of solve and of verify.
func benchmarkSweep(b *testing.B, quarry, floor string, robots int, timeout string) {
	dir := b.TempDir()
	game, plan := filepath.Join(dir, "game.yaml"), filepath.Join(dir, "game.plan")
	measure(b, quarry, "survey", floor, "--search", "--pursuers", fmt.Sprint(robots), "-o", game)
	var peakMB float64
	for b.Loop() {
		_, _, peakMB = measure(b, quarry, "solve", game, "--timeout", timeout, "-o", plan)
	}
	output, verifying, _ := measure(b, quarry, "verify", plan, "--json")
	var proved struct {
		Promise string
		Robots  float64 `json:"robots_used"`
		Seconds float64 `json:"sweep_seconds"`
		Metres  float64 `json:"sweep_metres"`
		Blind   float64 `json:"blind_area"`
	}
	if err := json.Unmarshal(output, &proved); err != nil || proved.Promise != "sure" {
		b.Errorf("the promise is %q (%v)", proved.Promise, err)
	}
	for unit, value := range map[string]float64{
		"robots": proved.Robots, "sweep-s": proved.Seconds, "metres": proved.Metres, "blind-m²": proved.Blind, "peak-MB": peakMB, "verify-s": verifying.Seconds(),
	} {
		b.ReportMetric(value, unit)
	}
}

func BenchmarkSweeps(b *testing.B) {
	quarry, public := built(b, "."), filepath.Join(referenceFolder(b), "games/public/maps")
	for _, c := range []struct {
		name, floor, timeout string
		teams                []int
	}{
		{"building", "../../config/games/maps/building.yaml", "5s", []int{2}},
		{"aws_house", filepath.Join(public, "aws_house/map.yaml"), "10s", []int{3}},
		{"tb4_maze", filepath.Join(public, "tb4_maze/map.yaml"), "10s", []int{3, 2}},
		{"depot", filepath.Join(public, "depot.yaml"), "10s", []int{5, 4}},
		{"diag", filepath.Join(public, "diag/map.yaml"), "45s", []int{6}},
		{"cumberland", filepath.Join(public, "cumberland/map.yaml"), "10s", []int{4, 3}},
		{"warehouse", filepath.Join(public, "warehouse.yaml"), "25s", []int{5}},
		{"intel", filepath.Join(public, "intel/map.yaml"), "30s", []int{9}},
	} {
		for _, robots := range c.teams {
			b.Run(fmt.Sprint(c.name, "/", robots), func(b *testing.B) { benchmarkSweep(b, quarry, c.floor, robots, c.timeout) })
		}
	}
}
