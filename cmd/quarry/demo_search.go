package main

import (
	"cmp"
	"context"
	"math"
	"path/filepath"
	"time"

	"quarry/cmd/quarry/internal/demo"
	"quarry/cmd/quarry/internal/explain"
	"quarry/cmd/quarry/internal/survey"
	"quarry/game"
	"quarry/internal/abandon"
	"quarry/internal/input/badinput"
	"quarry/internal/input/navmap"
	"quarry/internal/safefile"
	"quarry/msgs"
	"quarry/search"
)

// demoSearch is the demo's flags for a search.
type demoSearch struct {
	Search   bool    `help:"Search the map for an intruder, with the smallest team that is sure to find one, unless --pursuers says otherwise."`
	Intruder *string `enum:"none,walker,hider" help:"In a search, who is there: one of ${enum} (default: hider)."`
	Poses    string  `placeholder:"FILE" help:"In a search, write the first episode's true poses to this file, as CSV."`
	Record   string  `placeholder:"DIR" help:"Have each search leave a picture and a JSON file in this directory."`
}

// outcomeWords are in the order of SearchStatus's constants.
var outcomeWords = []string{"NONE", "FOUND", "CLEAR", "SEARCHED", "INCOMPLETE"}

// searchFacts are the JSON keys of a demo of a search.
type searchFacts struct {
	Episodes      int       `json:"episodes"`
	Found         int       `json:"found"`
	Seconds       []float64 `json:"seconds"`
	Outcomes      []string  `json:"outcomes"`
	Promise       string    `json:"promise"`
	Robots        int       `json:"robots"`
	MinSeparation float64   `json:"min_separation,omitempty"`
	MinClearance  float64   `json:"min_clearance"`
}

func (f *searchFacts) add(result demo.SearchResult) {
	if f.Episodes == 0 {
		f.MinSeparation, f.MinClearance = result.MinSeparation, result.MinClearance
	}
	f.Episodes++
	f.Seconds, f.Outcomes = append(f.Seconds, tidy(result.Status.Seconds)), append(f.Outcomes, outcomeWords[result.Status.Outcome])
	f.MinSeparation, f.MinClearance = min(f.MinSeparation, result.MinSeparation), min(f.MinClearance, result.MinClearance)
	if result.Status.Outcome == msgs.SearchStatusFound {
		f.Found++
	}
}

func (d *demoCommand) searches() bool { return d.Search.Search || isSearch(d.Game) }

func (d *demoCommand) checkForSearch() error {
	s := &d.Search
	switch {
	case !d.searches() && (s.Intruder != nil || s.Poses != "" || s.Record != ""):
		return badinput.Errorf("--intruder, --poses and --record are for a search: give a map and --search, or a search's game or plan")
	case !d.searches():
		return nil
	case d.MaxStages != 0 || d.Trace != "":
		return badinput.Errorf("--max-stages and --trace are for a game with an evader; a search takes --intruder and --poses")
	case d.Page.Person && s.Intruder != nil:
		return badinput.Errorf("with --person you are the intruder, so there is no --intruder")
	case (d.Page.Watch || d.Page.Person) && d.Episodes != nil:
		return badinput.Errorf("on the page you start each search yourself, so there is no --episodes")
	case d.Gazebo.Gazebo && (d.Page.Person || s.Poses != ""):
		return badinput.Errorf("in a search, --person and --poses are for the built-in simulator, and not for --gazebo")
	case s.Poses == "":
		return nil
	case safefile.Same(d.Game, s.Poses):
		return badinput.Errorf("the poses would overwrite %s", s.Poses)
	}
	if err := safefile.Check(s.Poses); err != nil {
		return badinput.Errorf("cannot write the poses: %w", err)
	}
	return nil
}

func (d *demoCommand) runSearch(c *console, base demo.Options, scratch string) error {
	var plan *search.Plan
	err := abandon.When(c.ctx, func() (err error) {
		plan, err = d.searchPlan(c, scratch, &base.PlanFile)
		return err
	})
	if err != nil || c.ctx.Err() != nil {
		return err
	}
	for _, sentence := range explain.Promise(plan) {
		c.notef("%s\n", sentence)
	}
	options := demo.SearchOptions{
		Options: base, Intruder: *cmp.Or(d.Search.Intruder, new(string(search.Hider))), PosesFile: d.Search.Poses, FurnitureFile: filepath.Join(scratch, "furniture.json"),
	}
	options.RecordDir = d.Search.Record
	if options.Person {
		const playableSpeed = 2
		options.Intruder, options.Speed = "person", *cmp.Or(d.Speed, new(float64(playableSpeed)))
	}
	if options.Watch {
		c.notef("Open the page and press Start. Ctrl-C here ends the demo.\n")
	}
	facts := searchFacts{Seconds: []float64{}, Outcomes: []string{}, Promise: string(plan.Promise()), Robots: len(plan.Game().Robots)}
	for range *cmp.Or(d.Episodes, new(1)) {
		options.OnStatus = d.searchProgress(c)
		result, err := d.Gazebo.search(c, plan, options, scratch)
		if err != nil {
			return err
		}
		if result.Status.Outcome == msgs.SearchStatusNone {
			break
		}
		facts.add(result)
		if options.PosesFile = ""; options.Seed != nil {
			options.Seed = new((*options.Seed + 1) & math.MaxInt64)
		}
	}
	if d.JSON {
		return c.printJSON(facts)
	}
	if facts.Episodes > 0 {
		c.printf("Searches: %d. Found: %d. The robots' rims came no closer to a wall than %.2f m.\n", facts.Episodes, facts.Found, facts.MinClearance)
	}
	return nil
}

// searchProgress returns a function that prints how a search goes, from time to time, and how it ends.
func (d *demoCommand) searchProgress(c *console) func(*msgs.SearchStatus) {
	const every = 20 // simulated seconds
	var due float64
	var outcomes uint32
	return func(s *msgs.SearchStatus) {
		switch {
		case d.JSON:
		case s.Outcomes != outcomes:
			outcomes, due = s.Outcomes, 0
			c.printf("  %5.0f s  %s\n", s.Seconds, describeOutcome(s))
		case s.Searching && s.Seconds >= due:
			due = (math.Floor(s.Seconds/every) + 1) * every
			c.printf("  %5.0f s  %.1f m² unseen, about %s left\n", s.Seconds, s.UnseenArea, explain.Duration(s.SecondsLeft))
		}
	}
}

func describeOutcome(s *msgs.SearchStatus) string {
	words := outcomeWords[s.Outcome]
	if s.Outcome == msgs.SearchStatusFound {
		words += " at " + place(s.Position.Point)
	}
	if s.ErrorMsg != "" {
		words += ": " + s.ErrorMsg
	}
	return words
}

// searchPlan reads the plan or makes one, and sets path to a file that holds it.
func (d *demoCommand) searchPlan(c *console, scratch string, path *string) (plan *search.Plan, err error) {
	const patience = 2 * time.Minute
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	var g *game.Search
	switch flag := d.Floor.given(); {
	case navmap.IsMap(d.Game):
		g, err = d.surveySearch(c)
	case !isSearch(d.Game):
		return nil, badinput.Errorf("--search needs a Nav2 map, or a search's game or plan; %q is none of these", d.Game)
	case flag != "":
		return nil, badinput.Errorf("%s is only for a map, and %s is not one", flag, filepath.Base(d.Game))
	default:
		g, plan, err = openSearch(c, d.Game)
	}
	if *path = d.Game; err == nil && d.Search.Poses != "" {
		err = checkSpares(g, d.Search.Poses)
	}
	if err != nil || plan != nil {
		return plan, err
	}
	c.notef("Planning, for at most %v.\n", patience)
	if navmap.IsMap(d.Game) && d.Floor.Pursuers == nil {
		plan, err = search.SmallestTeam(ctx, g, search.SolveOptions{})
	} else {
		plan, err = search.Solve(ctx, g, search.SolveOptions{})
	}
	if err != nil {
		return nil, whyNoPlan(ctx, d.Game, err)
	}
	*path = filepath.Join(scratch, "demo.plan")
	return plan, plan.Write(*path)
}

// surveySearch returns the search for the team that was asked for, or else for the largest.
func (d *demoCommand) surveySearch(c *console) (*game.Search, error) {
	c.notef("Surveying %s. To keep the search, or to change it, use quarry survey --search.\n", filepath.Base(d.Game))
	site, err := d.Floor.open(c, d.Game, true)
	if err != nil {
		return nil, err
	}
	surveyed, err := site.Search(*cmp.Or(d.Floor.Pursuers, new(max(min(site.MostRobots(), survey.MostSearchers), 1))))
	if err != nil {
		return nil, err
	}
	for _, note := range surveyed.Notes() {
		c.notef("%s\n", note)
	}
	return surveyed.Game()
}
