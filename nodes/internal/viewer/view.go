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
	Plan    string
	Bounds  game.Rect
	Robots  []body // the pursuers, then the evader
	Places  []game.Place
	Spacing float64
	Sight   float64
	Views   int // how many maps show a stage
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

func (b *Board) layout() layout {
	g := b.ground
	l := layout{Plan: b.plan, Bounds: g.Bounds, Places: g.Places, Spacing: g.Spacing, Sight: g.Range, Views: len(g.Views())}
	for i, robot := range g.Robots {
		colour, initial := g.Livery(i)
		l.Robots = append(l.Robots, body{robot.Name, initial, colour.Name, robot.Radius})
	}
	return l
}

// A view is the game at one moment. It holds nothing that either side must not know.
type view struct {
	Plan           string
	Turn           turn
	Status, Detail string
	Tone           string // idle, playing, capture, warning or stopped
	Robots         []pose
	Identified     int // the robot that turns to show which it is, or -1
	Sides          [2]*thought
	Percepts       []string
	Edition        int // of the overlay
	overlay

	Episodes, Captures uint32
	MeanReturn         string
	Score              []mark
	Bounds             *bounds // once a side has decided

	CanStart, CanPause, CanRelease, CanPlace bool

	Unavailable  map[string]string // why not, by button
	Disobedience string
	Stops        int      // how often the page's stop has been pressed
	Stopped      bool     // and it still is
	Unstopped    []string // the robots that have not confirmed it
	Ending       string
	Over         bool // the last episode has ended

	Person    bool
	Choosing  bool
	Committed bool
	Offer     *offer // while a person chooses
}

type pose struct {
	At      game.Point
	Yaw     float64
	Error   float64 // how far from At it may be
	Located bool    // if not, At is where the referee wants the robot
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
	v := view{
		Plan: b.plan, Turn: turnOf(s), Identified: b.identified, Bounds: b.bounds, Episodes: s.Episodes, Captures: s.Captures,
		MeanReturn: scene.Number(b.score.latest.Mean), Score: b.score.history(),
		CanStart: heard && !s.Running && !b.stopped(), CanPause: s.Running, CanRelease: b.stop != untouched && b.stopped(),
		CanPlace: heard && b.hold.Code == msgs.ReasonPoseLost,
		Person:   b.person, Choosing: b.person && b.choosing(), Committed: b.committed(),
		Unavailable: b.unavailable(), Disobedience: b.disobedience(), Stops: b.stops, Stopped: b.stop == pressed, Unstopped: b.unstopped(),
		Ending: b.ending, Over: s.Stage.Phase == msgs.StageFinished && heard && !b.stopped(),
	}
	v.Tone, v.Status, v.Detail = b.status()
	for i, robot := range s.Robots {
		p := pose{At: point(robot.Spot)}
		if d := b.drivers[i]; d != nil && d.Located {
			p = pose{At: point(d.Position), Yaw: d.Yaw, Located: true}
			if b.poseErrors[i].Session == d.Session {
				p.Error = b.poseErrors[i].Metres
			}
		}
		v.Robots = append(v.Robots, p)
	}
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
