package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/game"
	"quarry/internal/badinput"
	"quarry/internal/safefile"
	"quarry/strategy"
)

func init() {
	register("gazebo", "Write a plan's arena as a Gazebo world, with the bridge's topics and the nodes' parameters.", &gazeboCommand{})
}

type gazeboCommand struct {
	Plan   string  `arg:"" help:"A plan from solve, for an arena game."`
	Output string  `short:"o" required:"" placeholder:"DIR" help:"The directory to write in. It is made if need be."`
	Speed  float64 `default:"1" placeholder:"X" help:"Have Gazebo run up to X times as fast as real time (${default})."`
}

func (g *gazeboCommand) Validate() error {
	if !(g.Speed >= 0.1 && g.Speed <= 10) {
		return badinput.Errorf("--speed must be from 0.1 to 10")
	}
	return nil
}

func (g *gazeboCommand) Run(c *console) error {
	plan, err := strategy.ReadPlan(g.Plan)
	if err != nil {
		return err
	}
	arena, ok := plan.Model().(*game.Arena)
	if !ok {
		return badinput.Errorf("%s: only an arena game, from a .yaml file, has a world", g.Plan)
	}
	options := gazebo.Options{Speed: g.Speed}
	if options.Plan, err = filepath.Abs(g.Plan); err != nil {
		return err
	}
	files, err := gazebo.Files(arena, options)
	if err != nil {
		return fmt.Errorf("%s: %w", g.Plan, err)
	}
	if err := os.MkdirAll(g.Output, 0o777); err != nil {
		return badinput.Errorf("--output: %w", err)
	}
	for _, file := range files {
		path := filepath.Join(g.Output, file.Name)
		if err := safefile.Write(path, func(w io.Writer) error { _, err := w.Write(file.Text); return err }); err != nil {
			return err
		}
		c.printf("%s\n", path)
	}
	return nil
}
