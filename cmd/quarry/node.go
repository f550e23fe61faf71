package main

import "quarry/nodes"

func init() { register("node", "Run one ROS 2 node.", &nodeCommand{}) }

type nodeCommand struct {
	Name string   `arg:"" help:"perception, pursuer, evader, referee, coordinator, driver, sim or viewer."`
	Args []string `arg:"" optional:"" passthrough:"all" help:"--ros-args and what follows it, such as -p plan:=FILE. docs/reference/nodes.md lists the parameters."`
}

func (n *nodeCommand) Run(c *console) error {
	mostGarbagePercent.Store(50) // a robot runs several nodes, in little memory
	c.windsDown.Store(true)
	return nodes.Run(c.ctx, n.Name, n.Args, c.stdout, c.stderr)
}
