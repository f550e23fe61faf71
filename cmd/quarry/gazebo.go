package main

import (
	"fmt"
	"path/filepath"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy"
)

func init() {
	register("gazebo", "Write a plan's arena as a Gazebo world, with the bridge's topics and the nodes' parameters.", &gazeboCommand{})
}

// Unless it waits for the drivers, Gazebo runs no more than so many times as fast as real time.
const fastestGazebo = 10

type gazeboCommand struct {
	Plan     string  `arg:"" help:"A plan from solve, for an arena game."`
	Output   string  `short:"o" required:"" placeholder:"DIR" help:"The directory to write in. It is made if need be."`
	Speed    float64 `default:"1" placeholder:"X" help:"Have Gazebo run up to X times as fast as real time (${default})."`
	Lidar    bool    `help:"Give the robots scanners and drifting odometry, and write the map and the parameters for Nav2's AMCL."`
	NoRobots bool    `help:"Write only the world and the start poses, for robots of your own."`
}

func (g *gazeboCommand) Validate() error {
	if !(g.Speed >= 0.1 && g.Speed <= fastestGazebo) {
		return badinput.Errorf("--speed must be from 0.1 to %d", fastestGazebo)
	}
	return nil
}

func (g *gazeboCommand) Run(c *console) error {
	model, _, err := strategy.ReadPlanGame(g.Plan)
	if err != nil {
		return err
	}
	arena, err := arenaOf(g.Plan, model)
	if err != nil {
		return err
	}
	options := gazebo.Options{Speed: g.Speed, Lidar: g.Lidar, NoRobots: g.NoRobots}
	if options.Plan, err = filepath.Abs(g.Plan); err != nil {
		return err
	}
	if options.Dir, err = filepath.Abs(g.Output); err != nil {
		return err
	}
	names, err := gazebo.Write(arena, options)
	if err != nil {
		return fmt.Errorf("%s: %w", g.Plan, err)
	}
	for _, name := range names {
		c.printf("%s\n", filepath.Join(g.Output, name))
	}
	return nil
}

func arenaOf(path string, model game.Model) (*game.Arena, error) {
	arena, err := game.ArenaOf(model)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return arena, nil
}
