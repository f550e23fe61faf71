package main

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"quarry/cmd/quarry/internal/explain"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/planarchive"
	"quarry/search"
)

// isSearch reports whether a file is a search's game or its plan.
func isSearch(path string) bool { return isSearchGame(path) || planarchive.HoldsSearch(path) }

// isSearchGame says no of a pipe, which a look would empty.
func isSearchGame(path string) bool {
	info, err := os.Stat(path)
	isYAML := slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(path)))
	return isYAML && err == nil && info.Mode().IsRegular() && game.IsSearch(path)
}

// loadSearch reads a search's game file, and passes on what was amiss in it.
func loadSearch(c *console, path string) (*game.Search, error) {
	g, err := game.LoadSearch(path)
	if err != nil {
		return nil, err
	}
	for _, warning := range g.Warnings() {
		c.notef("Warning: %s\n", warning)
	}
	return g, nil
}

// checkSpares refuses an output that is one of the files that a search was read from, such as its map's image.
func checkSpares(g *game.Search, output string) error {
	info, err := os.Stat(output)
	for _, content := range g.Source().Files {
		if err != nil || !info.Mode().IsRegular() || info.Size() != int64(len(content)) {
			continue
		}
		if old, _ := os.ReadFile(output); bytes.Equal(old, content) {
			return badinput.Errorf("%s is the search's map or mask, and would be overwritten: give -o another name", output)
		}
	}
	return nil
}

// readSearchPlan is for every command but verify: to them, a plan that breaks its promise is bad input.
func readSearchPlan(c *console, path string) (*search.Plan, error) {
	plan, err := search.ReadPlan(c.ctx, path)
	if errors.Is(err, search.ErrUnproved) {
		return nil, badinput.Errorf("%w", err)
	}
	return plan, err
}

// openSearch returns no plan if it is given a game.
func openSearch(c *console, path string) (*game.Search, *search.Plan, error) {
	if isSearchGame(path) {
		g, err := loadSearch(c, path)
		return g, nil, err
	}
	plan, err := readSearchPlan(c, path)
	if err != nil {
		return nil, nil, err
	}
	return plan.Game(), plan, nil
}

// promiseFacts are the JSON keys that solve, inspect and verify share.
type promiseFacts struct {
	Promise      search.Promise `json:"promise"`
	RobotsUsed   int            `json:"robots_used"`
	SweepSeconds float64        `json:"sweep_seconds"`
	SweepMetres  float64        `json:"sweep_metres"`
	BlindArea    float64        `json:"blind_area"`
	BlindSpots   []spotFacts    `json:"blind_spots"`
	*likelyFacts
}

type likelyFacts struct {
	ChanceBy []search.Chance `json:"chance_by"`
	Lower    float64         `json:"lower"`
	Upper    float64         `json:"upper"`
	HalfLife float64         `json:"half_life"`
}

type spotFacts struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Radius float64 `json:"radius"`
}

func promiseFactsOf(plan *search.Plan) *promiseFacts {
	facts := &promiseFacts{
		Promise: plan.Promise(), RobotsUsed: explain.RobotsUsed(plan), SweepSeconds: plan.Seconds(), SweepMetres: plan.Metres(),
		BlindArea: tidy(plan.BlindArea()), BlindSpots: []spotFacts{},
	}
	if plan.Promise() == search.Likely {
		facts.likelyFacts = &likelyFacts{plan.ChanceBy(), plan.Bounds().Lower, plan.Bounds().Upper, plan.HalfLife()}
	}
	for _, spot := range plan.BlindSpots() {
		const millimetres = 1000 // rounded up, so that the spots still cover
		facts.BlindSpots = append(facts.BlindSpots, spotFacts{tidy(spot.At.X), tidy(spot.At.Y), math.Ceil(spot.Radius*millimetres) / millimetres})
	}
	return facts
}

// tidy drops the rounding error from a length or an area.
func tidy(x float64) float64 { return math.Round(x*1e6)/1e6 + 0 }

func showPromise(c *console, plan *search.Plan) {
	for _, sentence := range explain.Promise(plan) {
		c.printf("%s\n", sentence)
	}
}

func (v *verifyCommand) verifySearch(c *console) error {
	plan, err := search.ReadPlan(c.ctx, v.Plan)
	switch {
	case v.JSON && err != nil:
		return errors.Join(err, c.printJSON(map[string]any{"valid": false, "promise": nil}))
	case v.JSON:
		return c.printJSON(struct {
			Valid bool `json:"valid"`
			*promiseFacts
		}{true, promiseFactsOf(plan)})
	case err == nil:
		c.printf("The plan is valid.\n")
		showPromise(c, plan)
	}
	return err
}
