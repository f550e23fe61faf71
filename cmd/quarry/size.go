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
	Timeout time.Duration `help:"Stop after this long, with the teams tried so far (default: 45 s, or 15 s for each 100 m² if that is more)."`
	Threads int           `help:"Attempts to run at once (default: one for each processor)."`
	Floor   floorFlags    `embed:""`
	JSON    bool          `name:"json" help:"Print the result as one JSON object."`
}

// tellingChance is that to which a likely team is timed.
const tellingChance = 0.9

type teamFacts struct {
	Robots  int            `json:"robots"`
	Promise search.Promise `json:"promise"`
	Seconds float64        `json:"seconds"`
}

func (s *sizeCommand) Run(c *console) error {
	began := time.Now()
	if err := checkEffort(s.Threads, s.Timeout); err != nil {
		return err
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
	timeout, err := s.timeoutFor(c.ctx, g)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithDeadline(c.ctx, began.Add(timeout))
	defer cancel()
	line := newProgressLine(c)
	c.windsDown.Store(true)
	plans, err := search.Size(ctx, g, s.mostRobots(), search.SolveOptions{Threads: s.Threads, Progress: searchProgress(line, began)})
	line.clear()
	if err != nil {
		return whyNoPlan(ctx, s.Map, err)
	}
	if ctx.Err() != nil {
		c.notef("Each promise is proved, but with a longer --timeout a team may do better.\n")
	}
	if err := s.report(c, plans); err != nil {
		return err
	}
	if err = writePicture(plots.Teams(plans)); err == nil && !s.JSON {
		c.printf("Wrote %s.\n", s.Output)
	}
	return err
}

// timeoutFor gives a larger floor more time, unless the flag says how much.
func (s *sizeCommand) timeoutFor(ctx context.Context, g *game.Search) (time.Duration, error) {
	const least, perSquareMetre = 45 * time.Second, 150 * time.Millisecond
	if s.Timeout > 0 {
		return s.Timeout, nil
	}
	area, err := search.FloorArea(ctx, g)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", s.Map, err)
	}
	return max(least, time.Duration(area)*perSquareMetre), nil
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
		teams = append(teams, teamFacts{len(plan.Game().Robots), plan.Promise(), plan.SecondsTo(tellingChance)})
	}
	if s.JSON {
		return c.printJSON(map[string]any{"teams": teams})
	}
	table := tabwriter.NewWriter(c.stdout, 0, 0, 3, ' ', 0)
	_, _ = fmt.Fprintln(table, "robots\tpromise\ttime\twhat defeats a sweep")
	for i, team := range teams {
		took := explain.Duration(team.Seconds)
		if team.Promise == search.Likely {
			took += fmt.Sprintf(" to a chance of %.0f%%", 100*tellingChance)
		}
		_, _ = fmt.Fprintf(table, "%d\t%s\t%s\t%s\n", team.Robots, team.Promise, took, explain.Defeat(plans[i]))
	}
	err := table.Flush()
	c.printf("%s\n", explain.Teams(plans))
	return err
}
