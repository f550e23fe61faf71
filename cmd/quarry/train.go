package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"quarry/cmd/quarry/internal/poselog"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/safefile"
	"quarry/perception"
)

func init() {
	register("train", "Train a game's classifier and write it as ONNX.", &trainCommand{})
}

type trainCommand struct {
	Game   string `arg:"" help:"An arena file."`
	Output string `short:"o" required:"" placeholder:"NET.onnx" help:"Where to write the network."`
	CSV    string `name:"csv" placeholder:"FILE" help:"Learn these logged poses and labels, in place of the arena's cells or places."`
	JSON   bool   `name:"json" help:"Print the result as one JSON object."`
}

type trainResult struct {
	Accuracy   float64             `json:"accuracy"`
	Classes    int                 `json:"classes"`
	Names      []string            `json:"names,omitzero"`
	HeldOut    int                 `json:"held_out,omitzero"`
	Confusions []poselog.Confusion `json:"confusions,omitzero"`
}

func (t *trainCommand) Run(c *console) error {
	if err := t.checkOutput(); err != nil {
		return err
	}
	network, result, err := t.train(c)
	if err != nil {
		return err
	}
	if err := safefile.Write(t.Output, func(w io.Writer) error { _, err := w.Write(network.ONNX()); return err }); err != nil {
		return err
	}
	result.Classes, result.Names = network.Classes(), network.Names()
	if t.JSON {
		return c.printJSON(result)
	}
	t.describe(c, result)
	return nil
}

func isONNXName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".onnx") }

func (t *trainCommand) checkOutput() error {
	// A slip of -o must not cost a game, a map, a log or a plan.
	if old, err := os.Stat(t.Output); err == nil && old.Mode().IsRegular() && old.Size() > 0 && !isONNXName(t.Output) {
		if _, err := perception.Load(t.Output); err != nil {
			return badinput.Errorf("%s: the network would overwrite this file, which is not a network: give -o another name", t.Output)
		}
	}
	if err := safefile.Check(t.Output); err != nil {
		return badinput.Errorf("cannot write the network: %w", err)
	}
	return nil
}

func (t *trainCommand) train(c *console) (*perception.Network, trainResult, error) {
	arena, err := game.TrainArena(t.Game)
	if err != nil {
		return nil, trainResult{}, err
	}
	showWarnings(c, arena)
	if t.CSV == "" {
		mistakes, _ := arena.Mistakes()
		return arena.Network(), trainResult{Accuracy: 1 - mistakes.Area/mistakes.FreeArea}, nil
	}
	log, err := poselog.Read(t.CSV, poselog.Arena{
		Inputs: arena.Network().Inputs(), Bounds: arena.Grid().Bounds, Free: func(p game.Point) bool { return arena.Clear(p, p, 0) },
	})
	if err != nil {
		return nil, trainResult{}, err
	}
	for _, warning := range log.Warnings {
		c.notef("%s\n", warning)
	}
	log.NumberByPlace(&arena.Layout().Graph)
	network, trial, err := log.Learn()
	for _, label := range trial.Rare {
		c.notef("%s: this label has too few poses to hold any out: %q\n", t.CSV, label)
	}
	return network, trainResult{Accuracy: trial.Accuracy, HeldOut: trial.HeldOut, Confusions: trial.Confusions}, err
}

func (t *trainCommand) describe(c *console, result trainResult) {
	const shownConfusions = 10
	c.printf("Wrote %s, with %d classes.\n", t.Output, result.Classes)
	if t.CSV == "" {
		c.printf("It is right on %.2f%% of the free floor.\n", 100*result.Accuracy)
		return
	}
	for class, name := range result.Names {
		c.printf("  class %d is %q\n", class, name)
	}
	c.printf("It is right on %.2f%% of %d held-out poses.\n", 100*result.Accuracy, result.HeldOut)
	for i, confusion := range result.Confusions {
		if i == shownConfusions {
			c.printf("  and %d more kinds of mistake, which --json lists\n", len(result.Confusions)-i)
			break
		}
		c.printf("  %d of %q taken for %q\n", confusion.Count, confusion.Label, confusion.Predicted)
	}
}
