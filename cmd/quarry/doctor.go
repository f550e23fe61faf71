package main

import (
	"errors"
	"strings"
	"time"

	"quarry/cmd/quarry/internal/doctor"
	"quarry/internal/input/badinput"
)

func init() { register("doctor", "Say why a live set-up does not move.", &doctorCommand{}) }

type doctorCommand struct {
	Wait time.Duration `default:"4s" help:"How long to watch the graph, at least."`
	JSON bool          `help:"Print one JSON object."`
	Args []string      `arg:"" optional:"" passthrough:"all" help:"--ros-args and what follows it, such as -p plan:=FILE or -r __ns:=/lab."`
}

func (d *doctorCommand) Run(c *console) error {
	if d.Wait <= 0 {
		return badinput.Errorf("--wait must be above zero")
	}
	c.windsDown.Store(true)
	report, err := doctor.Run(c.ctx, doctor.Options{Wait: d.Wait, Args: d.Args, Stderr: c.stderr})
	if err != nil {
		return err
	}
	if d.JSON {
		err = c.printJSON(report)
	} else {
		printDiagnosis(c, report)
	}
	if err == nil && len(report.Problems) > 0 {
		err = errors.New("the set-up is not ready to play")
	}
	return err
}

func printDiagnosis(c *console, report doctor.Report) {
	if len(report.Nodes) > 0 {
		c.printf("nodes:   %s\n", strings.Join(report.Nodes, " "))
	}
	for _, problem := range report.Problems {
		c.printf("problem: %s\n", problem)
	}
	for _, note := range report.Notes {
		c.printf("note:    %s\n", note)
	}
	for _, advice := range report.Advice {
		c.printf("advice:  %s\n", advice)
	}
	if len(report.Problems) == 0 {
		c.printf("Nothing is wrong.\n")
	}
}
