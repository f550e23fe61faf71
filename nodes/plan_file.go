package nodes

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/planarchive"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
	"quarry/search"
	"quarry/strategy"
)

// These nodes load and prove a whole plan, of a game and of a search. The rest read only its game.
var (
	needBounds = []string{wire.Pursuer, wire.Evader}
	needPlan   = []string{wire.Coordinator, wire.Perception, wire.Sim}
)

// A loadedPlan is as much of a plan as a node needs.
type loadedPlan struct {
	setup *play.Setup // a search's has no Arena
	plan  *strategy.Plan

	search     *game.Search // nil in a game
	searchPlan *search.Plan
}

func loadPlan(ctx context.Context, path, kind string) (f loadedPlan, err error) {
	switch {
	case strings.TrimSpace(path) == "":
		return f, badinput.Errorf("the parameter plan is not set: add --ros-args -p plan:=FILE, with a file from quarry solve")
	case planarchive.HoldsSearch(path):
		return loadSearchPlan(ctx, path, slices.Contains(needPlan, kind))
	}
	f, err = loadGamePlan(path, slices.Contains(needBounds, kind))
	if err == nil && kind == wire.Coordinator {
		err = badinput.Errorf("%s is the plan of a game with an evader, which has a referee and no coordinator", path)
	}
	return f, err
}

func loadGamePlan(path string, whole bool) (f loadedPlan, err error) {
	var model game.Model
	var id string
	if !whole {
		model, id, err = strategy.ReadPlanGame(path)
	} else if f.plan, err = strategy.ReadPlan(path); err == nil {
		model, id = f.plan.Model(), f.plan.ID()
	}
	if err != nil {
		return f, err
	}
	arena, err := game.ArenaOf(model)
	if err != nil {
		return f, fmt.Errorf("%s: %w", path, err)
	}
	f.setup = play.NewSetup(arena, id)
	return f, nil
}

func loadSearchPlan(ctx context.Context, path string, whole bool) (f loadedPlan, err error) {
	var id string
	if !whole {
		f.search, id, err = search.ReadPlanGame(path)
	} else if f.searchPlan, err = search.ReadPlan(ctx, path); err == nil {
		f.search, id = f.searchPlan.Game(), f.searchPlan.ID()
	}
	if errors.Is(err, search.ErrUnproved) {
		err = badinput.Errorf("%w", err)
	}
	if err == nil {
		f.setup = &play.Setup{Plan: id, Layout: f.search.Layout()}
	}
	return f, err
}
