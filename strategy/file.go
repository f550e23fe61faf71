package strategy

import (
	"bytes"
	"fmt"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/safefile"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
)

// ErrUnproved marks a plan that can be read, but whose entries do not prove its bounds.
var ErrUnproved = proof.ErrUnproved

// Write stores the plan in one file, with its game if that came from
// [game.Load]. An earlier file at path stays whole until the new one is.
func (p *Plan) Write(path string) error {
	if err := safefile.Write(path, p.file.Encode); err != nil {
		return fmt.Errorf("cannot write the plan: %w", err)
	}
	return nil
}

// ReadPlan reads a plan file that holds its game. It proves the plan as [Verify] does, so its bounds can be trusted.
func ReadPlan(path string) (*Plan, error) {
	file, m, err := readWithGame(path)
	if err != nil {
		return nil, err
	}
	return proved(file, m, path)
}

// ReadPlanFor is like [ReadPlan], for a model of the caller's own. The proof shows that the plan still fits it.
func ReadPlanFor(path string, m game.Model) (*Plan, error) {
	file, err := planfile.Read(path)
	if err != nil {
		return nil, err
	}
	return proved(file, m, path)
}

// MarshalBinary returns what [Plan.Write] stores, for a plan that is kept inside another file.
func (p *Plan) MarshalBinary() ([]byte, error) {
	var out bytes.Buffer
	err := p.file.Encode(&out)
	return out.Bytes(), err
}

// UnmarshalPlanFor is like [ReadPlanFor], for what [Plan.MarshalBinary] returned.
func UnmarshalPlanFor(data []byte, m game.Model) (*Plan, error) {
	file, err := planfile.Decode(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, badinput.Errorf("%w", err)
	}
	return proved(file, m, "plan")
}

// ReadPlanGame returns the game of a plan file, and the plan's ID. It is quick
// and takes little memory, as it neither loads nor proves the bounds.
func ReadPlanGame(path string) (m game.Model, id string, err error) {
	file, id, err := planfile.ReadGame(path)
	if err != nil {
		return nil, "", err
	}
	m, err = gameOf(file, path)
	return m, id, err
}

// Verify proves the bounds of a plan file again, with plain arithmetic, and checks that the players can load it. What it
// returns is a little wider than the plan's own bounds, by as much as rounding could hide, and holds in exact arithmetic.
func Verify(path string) (Bounds, error) {
	file, m, err := readWithGame(path)
	if err != nil {
		return Bounds{}, err
	}
	return verify(file, m, path)
}

// Verify is like the function [Verify], for a plan in memory.
func (p *Plan) Verify() (Bounds, error) { return verify(p.file, p.model, "plan") }

func verify(file *planfile.Plan, m game.Model, name string) (Bounds, error) {
	_, exact, err := load(file, m, name)
	return exact, err
}

func proved(file *planfile.Plan, m game.Model, name string) (*Plan, error) {
	p, _, err := load(file, m, name)
	if err != nil {
		return nil, badinput.Errorf("%w", err)
	}
	return p, nil
}

// load is the one way in for a plan file, so what is verified can be played. It also returns the bounds that hold in exact arithmetic.
func load(file *planfile.Plan, m game.Model, name string) (*Plan, Bounds, error) {
	result, err := proof.Check(file, m)
	if err != nil {
		return nil, Bounds{}, fmt.Errorf("%s: %w", name, err)
	}
	p, exact := newPlan(file, m, result.States), Bounds{result.Lower, result.Upper}
	if _, err := p.playable(); err != nil {
		return nil, Bounds{}, fmt.Errorf("%s: %w: %s", name, ErrUnproved, err.Error())
	}
	if !result.Narrow {
		p.bounds = exact
	}
	return p, exact, nil
}

func readWithGame(path string) (*planfile.Plan, game.Model, error) {
	file, err := planfile.Read(path)
	if err != nil {
		return nil, nil, err
	}
	m, err := gameOf(file, path)
	return file, m, err
}

func gameOf(file *planfile.Plan, path string) (game.Model, error) {
	if file.Manifest.Game == "" {
		return nil, badinput.Errorf("%s: the plan's game is a Go model, which only its own program can open, with strategy.ReadPlanFor", path)
	}
	m, err := game.Restore(game.Source{Kind: file.Manifest.Game, Files: file.Files})
	if err != nil {
		return nil, badinput.Errorf("%s: %w", path, err)
	}
	return m, nil
}
