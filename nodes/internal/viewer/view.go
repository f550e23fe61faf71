package viewer

import (
	"cmp"
	"fmt"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/msgs"
)

// A layout is what never changes in a game.
type layout struct {
	Plan, Page string
	Bounds     game.Rect
	Robots     []body // the pursuers, then the evader
	Places     []game.Place
	Spacing    float64
	Sight      float64
	Views      int // how many maps show a stage
}

// bounds are the plan's, on the return of an episode.
type bounds struct {
	Lower, Upper         float64
	LowerText, UpperText string
}

type body struct {
	Name, Initial, Colour string
	Radius                float64
}

func layoutOf(subject Subject) layout {
	g := subject.base().ground
	l := layout{Plan: subject.base().plan, Page: subject.page(), Bounds: g.Bounds, Places: g.Places, Spacing: g.Spacing, Sight: g.Range, Views: len(g.Views())}
	for i, robot := range g.Robots {
		colour, initial := g.Livery(i)
		l.Robots = append(l.Robots, body{robot.Name, initial, colour.Name, robot.Radius})
	}
	return l
}

// A view is the game at one moment. It holds nothing that either side must not know.
type view struct {
	standing
	Turn     turn
	Sides    [2]*thought
	Percepts []string
	overlay

	Episodes, Captures uint32
	MeanReturn         string
	Score              []mark
	Bounds             *bounds // once a side has decided

	CanStart, CanPause, CanRelease, CanPlace bool

	Over bool // the last episode has ended

	Choosing  bool
	Committed bool
	Offer     *offer // while a person chooses
}

// A thought is a side's latest decision that may be shown.
type thought struct {
	scene.Panel
	Stage   uint32
	Current bool // its move is under way
	Bound   string
	States  uint32
	Seconds float64
	Caveat  string
}

func point(p msgs.Point) game.Point { return game.Point{X: p.X, Y: p.Y} }

func (b *Board) view() view {
	b.mu.Lock()
	defer b.mu.Unlock()
	s, heard := b.state, b.trouble == ""
	var spots []game.Point
	for _, robot := range s.Robots {
		spots = append(spots, point(robot.Spot))
	}
	v := view{
		standing: b.standing(spots), Turn: turnOf(s), Bounds: b.bounds, Episodes: s.Episodes, Captures: s.Captures,
		MeanReturn: scene.Number(b.score.latest.Mean), Score: b.score.history(),
		CanStart: heard && !s.Running && !b.stopped(), CanPause: s.Running, CanRelease: b.stop != untouched && b.stopped(),
		CanPlace: heard && b.hold.Code == msgs.ReasonPoseLost, Choosing: b.person && b.choosing(), Committed: b.committed(),
		Over: s.Stage.Phase == msgs.StageFinished && heard && !b.stopped(),
	}
	v.Tone, v.Status, v.Detail = b.status()
	v.Ending = b.ending
	for side, revealed := range b.revealed {
		if revealed != nil {
			t := *revealed
			t.Current = t.Stage == s.Stage.Number
			v.Sides[side], v.panels[side], v.moving[side] = &t, t.Panel, t.Current
		}
	}
	for _, p := range b.percepts {
		name := ""
		if p != nil && p.Game == s.Stage.Game && p.Episode == s.Stage.Episode {
			name = b.arena.ClassName(int(p.ClassID))
		}
		v.Percepts = append(v.Percepts, name)
	}
	if v.Choosing {
		v.Offer = b.offer()
	}
	if s.Stage.Phase > msgs.StagePlacing {
		v.lit = positionsIn(s)
	}
	v.Edition = b.editionOf(v.overlay)
	return v
}

func positionsIn(s *msgs.State) (positions []game.Point) {
	for _, robot := range s.Robots {
		positions = append(positions, point(robot.Position))
	}
	return positions
}

// thoughtOf pictures a decision that was made in a state.
func (b *Board) thoughtOf(side Side, d *msgs.Decision, s *msgs.State) *thought {
	seen := scene.Decision{Side: side, Positions: positionsIn(s), Action: int(d.Action), Strategy: d.Strategy}
	for _, p := range d.Belief {
		particle := scene.Particle{Weight: p.Weight, Value: p.Value}
		for _, at := range p.Positions {
			particle.Positions = append(particle.Positions, point(at))
		}
		seen.Belief = append(seen.Belief, particle)
	}
	t := &thought{Panel: seen.Panel(b.arena), Stage: d.Stage, States: d.BeliefSize, Seconds: d.SolveSeconds, Caveat: caveat(d)}
	if d.GuaranteeHolds {
		t.Bound = [...]string{Pursuer: scene.AtLeast(d.Bound), Evader: scene.AtMost(d.Bound)}[side]
	}
	return t
}

func caveat(d *msgs.Decision) string {
	switch {
	case !d.GuaranteeHolds:
		return "No guarantee: " + cmp.Or(d.Reason, "its node gives none") + "."
	case d.GuaranteeRestarted:
		return "The guarantee restarts here: " + d.Reason + "."
	case d.GuaranteeSince > 0:
		return fmt.Sprintf("The guarantee restarted at stage %d.", d.GuaranteeSince)
	case int(d.BeliefSize) > len(d.Belief):
		return fmt.Sprintf("Only the %d heaviest states are shown.", len(d.Belief))
	case d.Fallback:
		return "It played the plan's stored strategy. The guarantee holds."
	}
	return ""
}
