// Package plan turns a space into the content of a plan file, and that content into a space again.
package plan

import (
	"quarry/game"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A Plan is a plan file, laid out for play. It never changes, and is safe for concurrent use.
type Plan struct {
	Space *space.Space
	Unit  float64 // the value that is 1 in the players' LPs
	// Every entry, by its number.
	Alphas []*space.Alpha
	Points []*space.Point
	// ID returns the file's.
	ID func() string

	catalogue catalogue
	fitting   func() map[game.AgentState][]int32
}

// A catalogue is the states of a plan file.
type catalogue struct {
	*planfile.Directory
	records planfile.List[planfile.State]
}

func (c catalogue) Len() int                          { return c.records.Len }
func (c catalogue) Record(number int) *planfile.State { return c.records.At(number) }

// Fitting returns the plan's states that the pursuer perceives as agent, and in which play still matters.
func (p *Plan) Fitting(agent game.AgentState) []game.State {
	return vector.Map(p.fitting()[agent], func(number int32) game.State { return p.catalogue.State(int(number)) })
}

func (p *Plan) statesByAgent() map[game.AgentState][]int32 {
	byAgent := map[game.AgentState][]int32{}
	for i, record := range p.catalogue.records.All {
		if !record.Settled {
			agent := game.AgentStateOf(p.Space.Model, p.catalogue.State(i))
			byAgent[agent] = append(byAgent[agent], int32(i))
		}
	}
	return byAgent
}

// RootOf returns the root for a first agent state, or nil.
func (p *Plan) RootOf(agent game.AgentState) *space.Root {
	for i, r := range p.Space.Roots {
		if r.Block.States[0].Agent == agent {
			return &p.Space.Roots[i]
		}
	}
	return nil
}
