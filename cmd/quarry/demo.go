package main

import (
	"cmp"
	"context"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"quarry/cmd/quarry/internal/demo"
	"quarry/config"
	"quarry/internal/abandon"
	"quarry/internal/input/badinput"
	"quarry/internal/input/navmap"
	"quarry/strategy"
)

func init() {
	register("demo", "Play a game on simulated robots, with every node a process of its own.", &demoCommand{})
}

type demoCommand struct {
	Game       string   `arg:"" optional:"" help:"A Nav2 map, an arena file, a search, or a plan from solve. The default is a 3×3 arena."`
	Episodes   *int     `placeholder:"N" help:"How many episodes to play. The default is to play until a capture, or one search."`
	Speed      *float64 `placeholder:"X" help:"Run up to X times as fast as real robots would. The default is 10, or 4 with --watch."`
	MaxStages  int      `placeholder:"N" help:"Stop an episode at this stage. The default is where all later rewards are worth under 0.001."`
	Seed       *uint64  `placeholder:"S" help:"Draw as play does with this seed."`
	ParamsFile string   `placeholder:"FILE" help:"A ROS parameter file for the nodes, such as one that adds noise to the simulator."`
	Domain     *int     `placeholder:"ID" help:"The ROS domain, on loopback. The default is an unused one."`
	Trace      string   `placeholder:"FILE" help:"Write one line of JSON for each stage, as play does."`
	JSON       bool     `name:"json" help:"Print the result as JSON, and not the stages."`

	Floor  floorFlags `embed:"" group:"With a map, as for survey"`
	Search demoSearch `embed:""`
	Page   demoPage   `embed:""`
	Gazebo demoGazebo `embed:""`
}

func (d *demoCommand) Validate() error {
	const greatestDomain, mostStages = 232, 1 << 30
	switch {
	case d.Episodes != nil && (*d.Episodes < 1 || *d.Episodes > mostStages):
		return badinput.Errorf("--episodes must be from 1 to %d", mostStages)
	case d.Speed != nil && !(*d.Speed >= 0.5 && *d.Speed <= 1e6):
		return badinput.Errorf("--speed must be from 0.5 to 1000000")
	case d.MaxStages < 0 || d.MaxStages > mostStages:
		return badinput.Errorf("--max-stages must be from 1 to %d", mostStages)
	case d.Seed != nil && *d.Seed > math.MaxInt64:
		return badinput.Errorf("--seed must be at most %d, the greatest integer that a ROS parameter holds", math.MaxInt64)
	case d.Domain != nil && (*d.Domain < 0 || *d.Domain > greatestDomain):
		return badinput.Errorf("--domain must be from 0 to %d", greatestDomain)
	}
	return cmp.Or(d.Page.check(), d.Gazebo.check(d.Speed), d.checkForSearch())
}

func (d *demoCommand) Run(c *console) error {
	c.windsDown.Store(true)
	scratch, err := os.MkdirTemp("", "quarry-demo-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	options := demo.Options{
		MaxStages: d.MaxStages, Speed: 10, Seed: d.Seed, ParamsFile: d.ParamsFile, Domain: d.Domain, Log: c.stderr,
	}
	if err := d.Gazebo.find(c); err != nil {
		return err
	}
	d.Page.apply(&options)
	if d.Gazebo.apply(&options); d.Speed != nil {
		options.Speed = *d.Speed
	}
	if options.Program, err = os.Executable(); err != nil {
		return err
	}
	if d.searches() {
		return d.runSearch(c, options, scratch)
	}
	var plan *strategy.Plan
	err = abandon.When(c.ctx, func() (err error) {
		plan, err = d.plan(c, scratch, &options.PlanFile)
		return err
	})
	if err != nil || c.ctx.Err() != nil {
		return err
	}
	arena, err := arenaOf(d.Game, plan.Model())
	if err != nil {
		return err
	}
	showMeaning(c.notef, plan)
	showWeaknesses(c, plan)
	if d.Episodes != nil {
		options.Episodes = *d.Episodes
	} else if bounds := plan.Bounds(); !options.Watch && (bounds.Lower <= bounds.Upper/10 || bounds.Upper < 0.01) {
		options.Episodes = 1 // a capture might never come
	}
	trace, closeTrace := func(strategy.Stage) {}, func() error { return nil }
	if d.Trace != "" {
		if trace, closeTrace, err = (&playCommand{Plan: d.Game, Trace: d.Trace}).openTrace(); err != nil {
			return err
		}
	}
	options.OnStage = func(s demo.Stage) {
		if s.Pursuer != nil || s.State.Captured { // play has no stage for running out of them
			trace(traced(arena, s))
		}
		if !d.JSON {
			showStage(c, arena, s)
		}
	}
	if options.Watch {
		c.notef("Open the page and press Start. Ctrl-C here ends the demo.\n")
	}
	result, err := d.Gazebo.play(c, plan, arena, options, scratch)
	if err = cmp.Or(err, closeTrace()); err != nil {
		return err
	}
	if d.JSON {
		return c.printJSON(result)
	}
	shown := outward(strategy.Bounds{Lower: result.Lower, Upper: result.Upper})
	c.printf("Episodes: %d. Captures: %d. Mean return: %.4g; the plan puts the expected return between %v and %v.\n",
		result.Episodes, result.Captures, result.MeanReturn, shown.Lower, shown.Upper)
	if d.Gazebo.Gazebo {
		c.printf("%s", d.Gazebo.report.Driving())
		return nil
	}
	c.printf("The robots' centres came no closer than %.2f m, and their rims no closer to a wall than %.2f m.\n", result.MinSeparation, result.MinClearance)
	return nil
}

// plan reads the plan or solves the game, and sets path to a file that holds the plan.
func (d *demoCommand) plan(c *console, scratch string, path *string) (*strategy.Plan, error) {
	source := d.Game
	if source == "" {
		text, err := config.Files.ReadFile("games/grid3x3.yaml")
		if err != nil {
			return nil, err
		}
		source = filepath.Join(scratch, "grid3x3.yaml")
		if err := os.WriteFile(source, text, 0o600); err != nil {
			return nil, err
		}
	}
	if navmap.IsMap(source) {
		var err error
		if source, err = surveyForDemo(c, source, d.Floor, scratch); err != nil {
			return nil, err
		}
	} else if flag := d.Floor.given(); flag != "" {
		return nil, badinput.Errorf("%s is only for a map, and %s is not one", flag, filepath.Base(source))
	}
	switch strings.ToLower(filepath.Ext(source)) {
	case ".osposg":
		return nil, badinput.Errorf("%s: robots can play only an arena game, from a .yaml file", source)
	case ".yaml", ".yml":
		plan, err := solveForDemo(c, source)
		if err != nil {
			return nil, err
		}
		*path = filepath.Join(scratch, "demo.plan")
		return plan, plan.Write(*path)
	}
	*path = source
	return strategy.ReadPlan(source)
}

// solveForDemo aims at a gap of a two-hundredth of the reward, and settles for what it has in a short while.
func solveForDemo(c *console, path string) (*strategy.Plan, error) {
	const share, patience = 0.005, 20 * time.Second
	c.notef("Reading %s, and training its classifier unless it names one.\n", filepath.Base(path))
	model, err := loadGame(c, path)
	if err != nil {
		return nil, err
	}
	c.notef("Solving, for at most %v.\n", patience)
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	_, reward := model.RewardRange()
	plan, err := strategy.Solve(ctx, model, strategy.SolveOptions{Epsilon: max(share*reward, 1e-6)})
	if err == nil {
		c.notef("The game's value lies between %v and %v.\n", outward(plan.Bounds()).Lower, outward(plan.Bounds()).Upper)
	}
	return plan, err
}
