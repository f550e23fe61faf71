package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/layout"
	"quarry/search"
	"quarry/strategy"
)

func init() {
	register("gazebo", "Write a plan's arena as a Gazebo world, with the bridge's topics and the nodes' parameters.", &gazeboCommand{})
}

// Unless it waits for the drivers, Gazebo runs no more than so many times as fast as real time.
const fastestGazebo = 10

type gazeboCommand struct {
	Plan     string  `arg:"" help:"A plan from solve, for an arena game or a search."`
	Output   string  `short:"o" required:"" placeholder:"DIR" help:"The directory to write in. It is made if need be."`
	Speed    float64 `default:"1" placeholder:"X" help:"Have Gazebo run up to X times as fast as real time (${default})."`
	Lidar    bool    `help:"Give the robots scanners and drifting odometry, and write the map and the parameters for Nav2's AMCL."`
	NoRobots bool    `help:"Write only the world and the start poses, for robots of your own."`
	Intruder *string `enum:"none,walker" help:"In a search, who is there: one of ${enum} (default: walker)."`
}

func (g *gazeboCommand) Validate() error {
	if !(g.Speed >= 0.1 && g.Speed <= fastestGazebo) {
		return badinput.Errorf("--speed must be from 0.1 to %d", fastestGazebo)
	}
	return nil
}

func (g *gazeboCommand) Run(c *console) error {
	options := gazebo.Options{Speed: g.Speed, Lidar: g.Lidar, NoRobots: g.NoRobots}
	site, err := g.open(c, &options)
	if err != nil {
		return err
	}
	if options.Plan, err = filepath.Abs(g.Plan); err != nil {
		return err
	}
	if options.Dir, err = filepath.Abs(g.Output); err != nil {
		return err
	}
	names, err := gazebo.Write(site, options)
	if err != nil {
		return fmt.Errorf("%s: %w", g.Plan, err)
	}
	for _, name := range names {
		c.printf("%s\n", filepath.Join(g.Output, name))
	}
	return nil
}

// open reads the plan, and adds to the options what a search needs.
func (g *gazeboCommand) open(c *console, options *gazebo.Options) (layout.Site, error) {
	if isSearchGame(g.Plan) {
		return nil, badinput.Errorf("%s is a search, and not yet a plan: quarry solve makes one", g.Plan)
	}
	if isSearch(g.Plan) {
		plan, err := readSearchPlan(c, g.Plan)
		if err != nil {
			return nil, err
		}
		_, err = furnishSearch(c, plan, *cmp.Or(g.Intruder, new(string(search.Walker))), 1, options)
		return plan.Game(), err
	}
	if g.Intruder != nil {
		return nil, badinput.Errorf("--intruder is for a search, and %s is not the plan of one", g.Plan)
	}
	model, _, err := strategy.ReadPlanGame(g.Plan)
	if err != nil {
		return nil, err
	}
	return arenaOf(g.Plan, model)
}

// furnishSearch gives a world's robots lasers, and puts an intruder where it begins. That is nil if nobody is in.
func furnishSearch(c *console, plan *search.Plan, kind string, seed uint64, options *gazebo.Options) (search.Intruder, error) {
	options.Lidar = true
	newIntruder, err := plan.Intruders(c.ctx, search.IntruderKind(kind))
	if err != nil {
		return nil, err
	}
	intruder := newIntruder()
	if intruder != nil {
		var starts []game.Point
		for _, robot := range plan.Game().Robots {
			starts = append(starts, robot.Start)
		}
		options.Walker = new(intruder.Begin(starts, rand.New(rand.NewPCG(seed, 1))))
	}
	return intruder, nil
}

func arenaOf(path string, model game.Model) (*game.Arena, error) {
	arena, err := game.ArenaOf(model)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return arena, nil
}
