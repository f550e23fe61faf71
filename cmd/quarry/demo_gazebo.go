package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"quarry/cmd/quarry/internal/demo"
	"quarry/cmd/quarry/internal/gazebo"
	"quarry/cmd/quarry/internal/gazebo/judge"
	"quarry/cmd/quarry/internal/gazebo/live"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/ros"
	"quarry/search"
	"quarry/strategy"
)

// demoGazebo is the demo's flags for playing in Gazebo.
type demoGazebo struct {
	Gazebo   bool `help:"Play in the Gazebo on PATH, in its window, and judge the game by the true poses. It needs no ROS install."`
	Headless bool `help:"With --gazebo: open no window, and have Gazebo wait for the drivers."`
	Lidar    bool `help:"With --gazebo: give the robots scanners, and compare their scans with the map."`

	install live.Install
	report  judge.Report
}

func (g *demoGazebo) check(speed *float64) error {
	if !g.Gazebo && (g.Headless || g.Lidar) {
		return badinput.Errorf("--headless and --lidar are only for --gazebo")
	}
	if g.Gazebo && !g.Headless && speed != nil && *speed > fastestGazebo {
		return badinput.Errorf("in Gazebo's window, --speed must be at most %d", fastestGazebo)
	}
	return nil
}

// find comes before the solve, so that nobody waits to learn that Gazebo is missing.
func (g *demoGazebo) find(c *console) (err error) {
	if g.Gazebo {
		g.install, err = live.Find(c.ctx, !g.Headless)
	}
	return err
}

func (g *demoGazebo) apply(options *demo.Options) {
	const windowSpeed = 2 // there Gazebo waits for nobody
	if g.Gazebo && !g.Headless {
		options.Speed = windowSpeed
	}
}

// play runs the demo, in Gazebo if that is asked for.
func (g *demoGazebo) play(c *console, plan *strategy.Plan, arena *game.Arena, options demo.Options, scratch string) (demo.Result, error) {
	if !g.Gazebo {
		return demo.Run(c.ctx, plan, options)
	}
	world := gazebo.Options{Dir: filepath.Join(scratch, "gazebo"), Plan: options.PlanFile, Speed: options.Speed, Lidar: g.Lidar}
	watcher := judge.New(arena, plan.Bounds())
	options.Simulator = func(env []string, end func(error)) (func(), error) {
		c.notef("Starting Gazebo %s.\n", g.install.Version)
		stop, err := live.Start(c.ctx, arena, live.Options{Options: world, Install: g.install, Headless: g.Headless, Env: env, Log: c.stderr, Ended: end})
		if err != nil {
			return nil, err
		}
		quiet, _ := ros.ParseArgs([]string{"--ros-args", "--log-level", "warn"})
		node, err := ros.NewNode(ros.Config{Name: judgeNode, Args: quiet, Env: env, Stderr: c.stderr})
		if err != nil {
			stop()
			return nil, err
		}
		watching, enough := context.WithCancel(c.ctx)
		done := make(chan struct{})
		go func() {
			defer close(done)
			if err := cmp.Or(watcher.Watch(watching, node, 0), watcher.Report().Err()); err != nil {
				end(fmt.Errorf("in Gazebo, %w", err))
			}
		}()
		return func() { enough(); <-done; node.Close(); stop() }, nil
	}
	result, err := demo.Run(c.ctx, plan, options)
	if g.report = watcher.Report(); err != nil && c.ctx.Err() != nil {
		return result, errors.New("interrupted")
	}
	result.MinSeparation, result.MinClearance, result.Judge = g.report.MinSeparation, g.report.MinClearance, g.report
	return result, cmp.Or(err, g.report.Err())
}

// search runs one search, in Gazebo if that is asked for.
func (g *demoGazebo) search(c *console, plan *search.Plan, options demo.SearchOptions, scratch string) (demo.SearchResult, error) {
	if !g.Gazebo {
		return demo.Search(c.ctx, plan.Game(), options)
	}
	world := gazebo.Options{Dir: filepath.Join(scratch, "gazebo"), Plan: options.PlanFile, Speed: options.Speed}
	intruder, err := furnishSearch(c, plan, options.Intruder, *cmp.Or(options.Seed, new(rand.Uint64())), &world)
	if err != nil {
		return demo.SearchResult{}, err
	}
	truth := &live.Search{Intruder: intruder}
	options.Simulator = func(env []string, end func(error)) (func(), error) {
		c.notef("Starting Gazebo %s.\n", g.install.Version)
		return live.Start(c.ctx, plan.Game(), live.Options{Options: world, Install: g.install, Headless: g.Headless, Search: truth, Env: env, Log: c.stderr, Ended: end})
	}
	result, err := demo.Search(c.ctx, plan.Game(), options)
	if err != nil && c.ctx.Err() != nil {
		return result, errors.New("interrupted")
	}
	if result.MinClearance = truth.MinClearance; len(plan.Game().Robots) > 1 {
		result.MinSeparation = truth.MinSeparation
	}
	return result, err
}
