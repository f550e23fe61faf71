package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"quarry/cmd/quarry/internal/explain"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/safefile"
	"quarry/search"
)

func (p *playCommand) playSearch(c *console) error {
	if err := p.checkForSearch(); err != nil {
		return err
	}
	plan, err := readSearchPlan(c, p.Plan)
	if err != nil {
		return err
	}
	options := search.PlayOptions{Episodes: p.Episodes, Seed: p.Seed, Intruder: search.Hider}
	if p.Intruder != nil {
		options.Intruder = search.IntruderKind(*p.Intruder)
	}
	poses := []byte("time,robot,x,y,yaw\n")
	if p.Poses != "" {
		options.OnPose = func(seconds float64, name string, at game.Point, yaw float64) {
			poses = fmt.Appendf(poses, "%.3f,%s,%.4f,%.4f,%.4f\n", seconds, name, at.X, at.Y, yaw)
		}
	}
	c.windsDown.Store(true)
	episodes, err := search.Play(c.ctx, plan, options)
	switch {
	case err != nil && c.ctx.Err() == nil:
		return badinput.Errorf("%s: %w", p.Plan, err)
	case err != nil:
		err = fmt.Errorf("interrupted after %d episodes: %w", len(episodes), err)
	case p.Poses != "":
		err = safefile.Write(p.Poses, func(w io.Writer) error {
			_, err := w.Write(poses)
			return err
		})
	}
	return cmp.Or(p.reportSearch(c, plan, options.Intruder, episodes), err)
}

func (p *playCommand) checkForSearch() error {
	const mostEpisodes = 1_000_000 // each has its place in the result
	switch {
	case isSearchGame(p.Plan):
		return badinput.Errorf("%s: this is a search's game file, not a plan: `quarry solve` makes one from it", p.Plan)
	case p.Pursuer != "minimax" || p.Evader != "minimax" || p.MaxStages != 0 || p.Deadline != 0 || p.Trace != "":
		return badinput.Errorf("%s: --pursuer, --evader, --max-stages, --deadline and --trace are for a game with an evader; a search takes --intruder and --poses", p.Plan)
	case p.Episodes > mostEpisodes:
		return badinput.Errorf("--episodes must be at most %d in a search", mostEpisodes)
	case p.Poses == "":
		return nil
	case safefile.Same(p.Plan, p.Poses):
		return badinput.Errorf("%s: the poses would overwrite the plan", p.Poses)
	}
	if err := safefile.Check(p.Poses); err != nil {
		return badinput.Errorf("cannot write the poses: %w", err)
	}
	return nil
}

func (p *playCommand) reportSearch(c *console, plan *search.Plan, who search.IntruderKind, episodes []search.Episode) error {
	lengths, finds := []float64{}, []float64{}
	for _, episode := range episodes {
		lengths = append(lengths, tidy(episode.Seconds))
		if episode.Found {
			finds = append(finds, episode.Seconds)
		}
	}
	if p.JSON {
		return c.printJSON(map[string]any{"episodes": len(episodes), "found": len(finds), "seconds": lengths})
	}
	against := "a " + string(who)
	if who == search.Nobody {
		against = "nobody"
	}
	c.printf("a %s plan of %s against %s, %d episodes\n", plan.Promise(), explain.Duration(plan.SecondsTo(search.FinalChance)), against, len(episodes))
	c.printf("found        in %d\n", len(finds))
	if slices.Sort(finds); len(finds) > 0 {
		c.printf("after        %s at the median, and %s at the most\n", explain.Duration(finds[len(finds)/2]), explain.Duration(slices.Max(finds)))
	}
	return nil
}
