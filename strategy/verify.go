package strategy

import (
	"errors"
	"fmt"

	"quarry/game"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
)

// ErrUnproved marks a plan that can be read, but whose entries do not prove its bounds.
var ErrUnproved = errors.New("the plan does not prove its bounds")

// Verify proves the bounds of a plan file again, with plain arithmetic. What it
// returns is a little wider than the plan's own bounds, to allow for rounding.
func Verify(path string) (Bounds, error) {
	file, m, err := readWithGame(path)
	if err != nil {
		return Bounds{}, err
	}
	return prove(file, m, path)
}

// Verify is like the function [Verify], for a plan in memory.
func (p *Plan) Verify() (Bounds, error) { return prove(p.file().Stored(), p.Model(), "plan") }

func prove(file *planfile.Plan, m game.Model, name string) (Bounds, error) {
	lower, upper, err := proof.Check(file, m)
	if err != nil {
		return Bounds{}, fmt.Errorf("%s: %w: %w", name, ErrUnproved, err)
	}
	return Bounds{lower, upper}, nil
}
