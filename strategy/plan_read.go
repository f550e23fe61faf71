package strategy

import (
	"cmp"
	"fmt"
	"slices"

	"quarry/game"
	"quarry/internal/badinput"
	"quarry/strategy/internal/planfile"
)

// ReadPlan reads a plan file that holds its game. It checks that the file is
// whole; [Verify] checks that it is right.
func ReadPlan(path string) (*Plan, error) {
	file, m, err := readWithGame(path)
	if err != nil {
		return nil, err
	}
	return planFrom(file, m, path)
}

// ReadPlanFor reads a plan for a model of the caller's own. The file cannot
// show that the model is still the same, so the plan is verified against it.
func ReadPlanFor(path string, m game.Model) (*Plan, error) {
	file, err := planfile.Read(path)
	if err != nil {
		return nil, err
	}
	if _, err := prove(file, m, path); err != nil {
		return nil, err
	}
	return planFrom(file, m, path)
}

func readWithGame(path string) (*planfile.Plan, game.Model, error) {
	file, err := planfile.Read(path)
	if err != nil {
		return nil, nil, err
	}
	if file.Manifest.Game == "" {
		return nil, nil, badinput.Errorf("%s: the plan's game is a Go model, which only its own program can open, with strategy.ReadPlanFor", path)
	}
	m, err := game.Restore(game.Source{Kind: file.Manifest.Game, Files: file.Files})
	if err != nil {
		return nil, nil, badinput.Errorf("%s: %w", path, err)
	}
	return file, m, nil
}

func planFrom(file *planfile.Plan, m game.Model, name string) (*Plan, error) {
	sp, err := newSpace(m)
	if err != nil {
		return nil, err
	}
	manifest := file.Manifest
	sp.closed = manifest.Closed
	p := &Plan{
		space: sp, bounds: Bounds{manifest.Lower, manifest.Upper}, ending: Ending(manifest.Ending),
		history: convert(manifest.History, func(at planfile.Progress) Progress { return Progress(at) }),
	}
	for _, load := range []func(*planfile.Plan) error{p.loadStates, p.loadBlocks, p.loadEntries, p.loadRoots} {
		if err := load(file); err != nil {
			return nil, badinput.Errorf("%s: the plan does not fit its game: %w", name, err)
		}
	}
	sp.table.sealed, p.unit = true, sp.unit()
	return p, nil
}

func (p *Plan) loadStates(file *planfile.Plan) error {
	states, err := file.Reach(p.Model())
	if err != nil {
		return err
	}
	t := p.space.table
	for i, record := range file.States.All {
		if t.find(states[i]) != nil || record.Dodge != nil && len(record.Dodge) != t.model.EvaderActions(states[i]) {
			return fmt.Errorf("state %d", i)
		}
		from := origin{pursuerAction: record.PursuerAction, evaderAction: record.EvaderAction, outcome: record.Outcome}
		if record.Parent >= 0 {
			from.parent = t.list[record.Parent]
		}
		s := t.add(states[i], from)
		s.settled, s.corner, s.dodge = record.Settled, record.Corner, record.Dodge
	}
	p.states = t.list
	return nil
}

func (p *Plan) loadBlocks(file *planfile.Plan) error {
	sp := p.space
	for i, record := range file.Blocks.All {
		b := sp.addBlock(convert(record.States, func(s int) *state { return p.states[s] }))
		agent := b.states[0].agent
		if slices.ContainsFunc(b.states, func(s *state) bool { return s.agent != agent || sp.closed && len(s.holders) > 1 }) ||
			record.SameAs != nil && len(record.SameAs) != sp.model.PursuerActions(agent) {
			return fmt.Errorf("block %d", i)
		}
	}
	for i, record := range file.Blocks.All {
		sp.blocks[i].sameAs = record.SameAs
		sp.blocks[i].links = convert(record.Links, func(l planfile.Link) link { return link{l.Action, l.Observation, sp.blocks[l.Target]} })
	}
	return nil
}

func sharesFrom[E entry](records []planfile.Share, entries []E) []share[E] {
	shares := convert(records, func(s planfile.Share) share[E] { return share[E]{entries[s.Entry], s.Weight, int32(s.Link)} })
	slices.SortStableFunc(shares, func(a, b share[E]) int { return cmp.Compare(a.link, b.link) })
	return shares
}

func (p *Plan) loadEntries(file *planfile.Plan) error {
	blocks := p.space.blocks
	for i, record := range file.Alphas.All {
		a := &alpha{label: label{int32(i), record.Retired}, block: blocks[record.Block], values: record.Values}
		a.moves = convert(record.Moves, func(m planfile.Move) move { return move{m.Action, m.Weight} })
		if p.alphas = append(p.alphas, a); !a.retired {
			a.block.alphas.add(a)
		}
	}
	for i, record := range file.Points.All {
		b := blocks[record.Block]
		pt := &point{label: label{int32(i), record.Retired}, block: b, vector: make([]float64, len(b.states)+1)}
		pt.vector[len(b.states)] = record.Value
		for _, r := range record.Replies {
			if r.Action >= p.Model().EvaderActions(b.states[r.State].State) {
				return fmt.Errorf("point %d", i)
			}
			pt.vector[r.State] += r.Weight
		}
		pt.replies = convert(record.Replies, func(r planfile.Reply) reply { return reply{int32(r.State), int32(r.Action), r.Weight} })
		if p.points = append(p.points, pt); !pt.retired {
			b.points.add(pt)
		}
	}
	for i, record := range file.Alphas.All {
		p.alphas[i].next = sharesFrom(record.Next, p.alphas)
	}
	for i, record := range file.Points.All {
		p.points[i].next = sharesFrom(record.Next, p.points)
	}
	return nil
}

func (p *Plan) loadRoots(file *planfile.Plan) error {
	sp := p.space
	if err := sp.findRoots(); err != nil {
		return err
	}
	if len(sp.roots) != len(file.Roots) || len(sp.table.list) != file.States.Len || len(sp.blocks) != file.Blocks.Len {
		return fmt.Errorf("the game does not start where the plan does")
	}
	for i, record := range file.Roots {
		r := sp.roots[i]
		if r.block.number != record.Block {
			return fmt.Errorf("root %d", i)
		}
		if r.cover = sharesFrom(record.Cover, p.points); record.Alpha >= 0 {
			r.alpha = p.alphas[record.Alpha]
		}
	}
	return nil
}
