package main

import (
	"quarry/cmd/quarry/internal/explain"
	"quarry/game"
	"quarry/strategy"
)

// loadGame reads a game file, and passes on what was amiss in it.
func loadGame(c *console, path string) (game.Model, error) {
	model, err := game.Load(path)
	if arena, noFloor := game.ArenaOf(model); noFloor == nil {
		showWarnings(c, arena)
	}
	return model, err
}

func showWarnings(c *console, arena *game.Arena) {
	for _, warning := range arena.Warnings() {
		c.notef("Warning: %s\n", warning)
	}
}

// showWeaknesses says why a solved game is worth little, if it is, and warns of a graph that is not true to its floor.
func showWeaknesses(c *console, plan *strategy.Plan) {
	for _, reason := range explain.Weaknesses(plan.Model(), new(plan.Bounds())) {
		c.notef("%s\n", reason)
	}
	if overlaps := explain.Overlaps(plan.Model()); overlaps != nil {
		c.notef("%s quarry inspect names them.\n", explain.OverlapsMatter(overlaps))
	}
}

// showMeaning says what a plan's bounds prove about a hunt.
func showMeaning(say func(format string, args ...any), plan *strategy.Plan) {
	for _, sentence := range explain.Bounds(plan.Model(), plan.Bounds()) {
		say("%s\n", sentence)
	}
}

// captureChance is the JSON key capture_chance: null unless a capture ends the game.
func captureChance(plan *strategy.Plan) *float64 {
	if chance, ok := explain.CaptureChance(plan.Model(), plan.Bounds()); ok {
		return &chance
	}
	return nil
}

// captureBy is the JSON key capture_by.
func captureBy(plan *strategy.Plan) []explain.Deadline {
	return explain.CaptureBy(plan.Model(), plan.Bounds())
}
