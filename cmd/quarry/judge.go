package main

import (
	"cmp"
	"time"

	"quarry/cmd/quarry/internal/gazebo/judge"
	"quarry/internal/input/badinput"
	"quarry/internal/ros"
	"quarry/strategy"
)

func init() {
	register("judge", "Follow a simulated game by its true poses, and fail after a contact.", &judgeCommand{})
}

const judgeNode = "judge"

type judgeCommand struct {
	Plan     string        `arg:"" help:"The plan that the nodes play."`
	Patience time.Duration `default:"1m" help:"Give up on a game that is held for this long. 0 waits for ever."`
	JSON     bool          `help:"Print one JSON object."`
	Args     []string      `arg:"" optional:"" passthrough:"all" help:"--ros-args and what follows it, such as -r __ns:=/lab."`
}

func (j *judgeCommand) Run(c *console) error {
	if j.Patience < 0 {
		return badinput.Errorf("--patience must not be below zero")
	}
	plan, err := strategy.ReadPlan(j.Plan)
	if err != nil {
		return err
	}
	arena, err := arenaOf(j.Plan, plan.Model())
	if err != nil {
		return err
	}
	args, err := ros.ParseArgs(j.Args)
	if err != nil {
		return err
	}
	node, err := ros.NewNode(ros.Config{Name: judgeNode, Args: args, Params: &ros.Params{Onlooker: true}, Stderr: c.stderr})
	if err != nil {
		return err
	}
	defer node.Close()
	watcher := judge.New(arena, plan.Bounds())
	c.windsDown.Store(true)
	err = watcher.Watch(c.ctx, node, j.Patience)
	report := watcher.Report()
	if j.JSON {
		return cmp.Or(c.printJSON(report), report.Err(), err)
	}
	c.printf("%s%s", report.Score(), report.Driving())
	return cmp.Or(report.Err(), err)
}
