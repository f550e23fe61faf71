package plan

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// Load lays a plan file out for play. states is what file.Reach gives, or nil if that is still to do.
func Load(file *planfile.Plan, m game.Model, states *planfile.Directory) (*Plan, error) {
	// The players share a closed plan's stages, which must find every state in place.
	return load(file, m, states, file.Manifest.Closed)
}

// Reopen returns a plan file's space, for a search to go on in.
func Reopen(file *planfile.Plan, m game.Model, states *planfile.Directory) (*space.Space, error) {
	p, err := load(file, m, states, true)
	if err != nil {
		return nil, err
	}
	sp := p.Space
	for i, record := range file.States.All {
		origin := space.Origin{PursuerAction: record.PursuerAction, EvaderAction: record.EvaderAction, Outcome: record.Outcome}
		if record.Parent >= 0 {
			origin.Parent = sp.Index.List[record.Parent]
		}
		sp.Index.List[i].Origin = origin
	}
	for i := 0; sp.Closed && i < len(sp.Blocks); i++ {
		if _, err := sp.StageOf(sp.Blocks[i], nil); err != nil {
			return nil, err
		}
	}
	sp.Index.Catalogue, sp.Index.Sealed, sp.Index.OnlyEnds = nil, false, false
	return sp, nil
}

func load(file *planfile.Plan, m game.Model, states *planfile.Directory, everyState bool) (*Plan, error) {
	sp, err := space.New(m)
	if err == nil && states == nil {
		states, err = file.Reach(m)
	}
	if err != nil {
		return nil, err
	}
	p := &Plan{Space: sp, ID: sync.OnceValue(file.ID), catalogue: catalogue{states, file.States}}
	sp.Closed, sp.Index.Catalogue, p.fitting = file.Manifest.Closed, p.catalogue, sync.OnceValue(p.statesByAgent)
	for i := 0; everyState && i < file.States.Len; i++ {
		sp.Index.Add(states.State(i), space.Origin{})
	}
	p.loadBlocks(file)
	p.loadEntries(file)
	if err := p.loadRoots(file); err != nil {
		return nil, badinput.Errorf("the plan does not fit its game: %w", err)
	}
	// Where the end depends on the state alone, one step tells it, however many the actions.
	parted, isFactored := m.(game.Factored)
	sp.Index.OnlyEnds = isFactored && parted.Factors() != nil
	sp.Index.Sealed, p.Unit = true, sp.Unit()
	return p, nil
}

// loadBlocks does not take the manifest's word that the plan is closed. An open one is played more slowly, but as well.
func (p *Plan) loadBlocks(file *planfile.Plan) {
	sp := p.Space
	for _, record := range file.Blocks.All {
		sp.Closed = sp.Closed && record.SameAs != nil
		sp.AddBlock(vector.Map(record.States, func(number int) *space.State {
			s := p.catalogue.State(number)
			if met := sp.Index.Find(s); met != nil {
				return met
			}
			return sp.Index.Add(s, space.Origin{})
		}))
	}
	sp.Closed = sp.Closed && !slices.ContainsFunc(sp.Index.List, func(s *space.State) bool { return !s.Settled && len(s.Memberships) != 1 })
	for i, record := range file.Blocks.All {
		sp.Blocks[i].SameAs = record.SameAs
		sp.Blocks[i].Links = vector.Map(record.Links, func(l planfile.Link) space.Link {
			return space.Link{Action: l.Action, Observation: l.Observation, Target: sp.Blocks[l.Target]}
		})
	}
}

func sharesFrom[E space.Entry](records []planfile.Share, entries []E) []space.Share[E] {
	shares := vector.Map(records, func(s planfile.Share) space.Share[E] {
		return space.Share[E]{Entry: entries[s.Entry], Weight: s.Weight, Link: int32(s.Link)}
	})
	space.SortByLink(shares)
	return shares
}

// numbered returns count empty entries, so that each can name the others as it is filled in.
func numbered[T any](count int) []*T {
	items, list := make([]T, count), make([]*T, count)
	for i := range list {
		list[i] = &items[i]
	}
	return list
}

func (p *Plan) loadEntries(file *planfile.Plan) {
	p.Alphas, p.Points = numbered[space.Alpha](file.Alphas.Len), numbered[space.Point](file.Points.Len)
	for i, record := range file.Alphas.All {
		a := p.Alphas[i]
		a.Number, a.Block, a.Values, a.Next = int32(i), p.Space.Blocks[record.Block], record.Values, sharesFrom(record.Next, p.Alphas)
		if a.Moves = record.Moves; !record.Retired {
			a.Block.Alphas.Add(a)
		}
	}
	for i, record := range file.Points.All {
		point, b := p.Points[i], p.Space.Blocks[record.Block]
		point.Number, point.Block, point.Vector = int32(i), b, make([]float64, len(b.States)+1)
		for _, r := range counted(record.Replies) {
			point.Vector[r.State] += r.Weight
		}
		// Witnesses are most of a large plan, and play meets few of them.
		point.Deferred = func() ([]space.Reply, []space.Share[*space.Point]) {
			record := file.Points.At(i)
			return counted(record.Replies), sharesFrom(record.Next, p.Points)
		}
		if point.Vector[len(b.States)] = record.Value; !record.Retired {
			b.Points.Add(point)
		}
	}
}

func counted(replies []planfile.Reply) []planfile.Reply {
	return slices.DeleteFunc(replies, func(r planfile.Reply) bool { return r.Weight < planfile.LeastWeight })
}

func (p *Plan) loadRoots(file *planfile.Plan) error {
	sp := p.Space
	if err := sp.FindRoots(nil); err != nil {
		return err
	}
	if len(sp.Roots) != len(file.Roots) || len(sp.Blocks) != file.Blocks.Len ||
		slices.ContainsFunc(sp.Index.List, func(s *space.State) bool { return !s.Catalogued }) {
		return errors.New("the game does not start where the plan does")
	}
	for i, record := range file.Roots {
		r := &sp.Roots[i]
		if r.Block.Number != record.Block {
			return fmt.Errorf("root %d is not the earliest block that holds its first states", i)
		}
		if r.Cover = sharesFrom(record.Cover, p.Points); record.Alpha >= 0 {
			r.Alpha = p.Alphas[record.Alpha]
		}
	}
	return nil
}
