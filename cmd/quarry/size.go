package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"time"

	"quarry/cmd/quarry/internal/explain"
	"quarry/cmd/quarry/internal/plots"
	"quarry/cmd/quarry/internal/survey"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/search"
)

func init() {
	register("size", "Say how many robots it takes to search a map, and how long.", &sizeCommand{})
}

type sizeCommand struct {
	Map     string        `arg:"" help:"The YAML file of a Nav2 map, or a search's game file."`
	Output  string        `short:"o" placeholder:"FILE" help:"The picture to write: a .svg or .png file (default: the map's name with -size.png, in this directory)."`
	Timeout time.Duration `help:"Stop after this long, with the teams tried so far."`
	Threads int           `help:"Attempts to run at once (default: one for each processor). With 1, the answer is repeatable."`
	Floor   floorFlags    `embed:""`
	JSON    bool          `name:"json" help:"Print the result as one JSON object."`
}

type teamFacts struct {
	Robots  int            `json:"robots"`
	Promise search.Promise `json:"promise"`
	Seconds float64        `json:"seconds"`
}

func (s *sizeCommand) Run(c *console) error {
	began, ctx := time.Now(), c.ctx
	if err := checkEffort(s.Threads, s.Timeout); err != nil {
		return err
	}
	if s.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.Timeout)
		defer cancel()
	}
	if s.Output == "" {
		s.Output = strings.TrimSuffix(filepath.Base(s.Map), filepath.Ext(s.Map)) + "-size.png"
	}
	writePicture, err := pictureWriter(s.Output, s.Map)
	if err != nil {
		return err
	}
	g, err := s.largestTeam(c)
	if err != nil {
		return err
	}
	if err := checkSpares(g, s.Output); err != nil {
		return err
	}
	line := newProgressLine(c)
	c.windsDown.Store(true)
	plans, err := search.Size(ctx, g, s.mostRobots(), search.SolveOptions{Threads: s.Threads, Progress: searchProgress(line, began)})
	line.clear()
	if err != nil {
		return whyNoPlan(ctx, s.Map, err)
	}
	if ctx.Err() != nil {
		c.notef("This was cut short. Each promise is proved, but with more time a team may do better.\n")
	}
	if err := s.report(c, plans); err != nil {
		return err
	}
	if err = writePicture(plots.Teams(plans)); err == nil && !s.JSON {
		c.printf("Wrote %s.\n", s.Output)
	}
	return err
}

func (s *sizeCommand) mostRobots() int {
	if s.Floor.Pursuers != nil {
		return *s.Floor.Pursuers
	}
	return survey.MostSearchers
}

// largestTeam returns the search whose first robots are each team to try.
func (s *sizeCommand) largestTeam(c *console) (*game.Search, error) {
	if isSearchGame(s.Map) {
		if flag := s.Floor.given(); flag != "" {
			return nil, badinput.Errorf("%s: %s is only for a map; this is a search, so say it in the file", s.Map, flag)
		}
		return loadSearch(c, s.Map)
	}
	site, err := s.Floor.open(c, s.Map, true)
	if err != nil {
		return nil, err
	}
	surveyed, err := site.Search(max(min(site.MostRobots(), s.mostRobots()), 1))
	if err != nil {
		return nil, err
	}
	for _, note := range surveyed.Notes() {
		c.notef("%s\n", note)
	}
	return surveyed.Game()
}

func (s *sizeCommand) report(c *console, plans []*search.Plan) error {
	var teams []teamFacts
	for _, plan := range plans {
		teams = append(teams, teamFacts{len(plan.Game().Robots), plan.Promise(), plan.Seconds()})
	}
	if s.JSON {
		return c.printJSON(map[string]any{"teams": teams})
	}
	table := tabwriter.NewWriter(c.stdout, 0, 0, 3, ' ', 0)
	_, _ = fmt.Fprintln(table, "robots\tpromise\ttime\tdriving\twhat defeats a sweep")
	for i, team := range teams {
		_, _ = fmt.Fprintf(table, "%d\t%s\t%s\t%.0f m\t%s\n", team.Robots, team.Promise, explain.Duration(team.Seconds), plans[i].Metres(), explain.Defeat(plans[i]))
	}
	err := table.Flush()
	c.printf("%s\n", explain.Teams(plans))
	return err
}
