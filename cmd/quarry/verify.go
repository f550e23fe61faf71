package main

import (
	"errors"

	"quarry/internal/planarchive"
	"quarry/strategy"
)

func init() {
	register("verify", "Prove a plan's bounds, or a search's promise, again.", &verifyCommand{})
}

type verifyCommand struct {
	Plan string `arg:"" help:"A plan from solve."`
	JSON bool   `name:"json" help:"Print the result as one JSON object."`
}

func (v *verifyCommand) Run(c *console) error {
	if planarchive.HoldsSearch(v.Plan) {
		return v.verifySearch(c)
	}
	bounds, err := strategy.Verify(v.Plan)
	switch {
	case v.JSON && err != nil:
		return errors.Join(err, c.printJSON(map[string]any{"valid": false, "lower": nil, "upper": nil}))
	case v.JSON:
		return c.printJSON(map[string]any{"valid": true, "lower": bounds.Lower, "upper": bounds.Upper})
	case err == nil:
		c.printf("The plan is valid: the value lies in %s.\n", interval(bounds))
	}
	return err
}
