package config_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"quarry/config"
	"quarry/game"
	"quarry/perception"
	"quarry/strategy"
)

func solved(t *testing.T, m game.Model, epsilon float64) strategy.Bounds {
	t.Helper()
	plan := must(strategy.Solve(t.Context(), m, strategy.SolveOptions{Epsilon: epsilon, Threads: 1}))
	return must(plan.Verify())
}

func TestShippedGamesSolve(t *testing.T) {
	for _, path := range gamesWithAnEvader() {
		if b := solved(t, must(game.Load(path)), 4); b.Lower < b.Upper/2 {
			t.Errorf("%s: %+v", path, b)
		}
	}
}

func TestSightRaisesTheValue(t *testing.T) {
	text, _, found := strings.Cut(string(must(config.Files.ReadFile("games/sight.yaml"))), "perception:")
	path := filepath.Join(t.TempDir(), "blind.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil || !found {
		t.Fatal("cannot make the game without sight: ", err)
	}
	seeing, blind := solved(t, must(game.Load("games/sight.yaml")), 2), solved(t, must(game.Load(path)), 2)
	if seeing.Lower <= blind.Upper {
		t.Errorf("with sight %+v, and without %+v", seeing, blind)
	}
}

func TestAWorseClassifierLowersTheValue(t *testing.T) {
	hall := must(game.Load("games/hall.yaml"))
	better := solved(t, hall, 0.3)
	for _, worse := range []struct {
		name  string
		layer perception.Layer
	}{
		{"only the two halves", perception.Layer{Weights: []float64{-1, 0, 1, 0}, Biases: []float64{2, -2}}},
		{"nothing", perception.Layer{Weights: []float64{0, 0}, Biases: []float64{0}}},
	} {
		source, _ := game.SourceOf(hall)
		source.Files["network.onnx"] = must(perception.New([]perception.Layer{worse.layer}, nil)).ONNX()
		got := solved(t, must(game.Restore(source)), 0.3)
		t.Logf("telling %s apart: %+v, after %+v", worse.name, got, better)
		if got.Upper >= better.Lower {
			t.Error("the value did not fall")
		}
		better = got
	}
}

func BenchmarkShippedGames(b *testing.B) {
	for _, path := range gamesWithAnEvader() {
		b.Run(filepath.Base(path), func(b *testing.B) {
			var bounds strategy.Bounds
			for b.Loop() {
				bounds = must(strategy.Solve(b.Context(), must(game.Load(path)), strategy.SolveOptions{Epsilon: 1})).Bounds()
			}
			b.ReportMetric(bounds.Lower, "lower")
			b.ReportMetric(bounds.Upper, "upper")
		})
	}
}
