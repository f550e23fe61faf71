package viewer

import (
	"cmp"
	"fmt"
	"slices"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/msgs"
)

// A layout is what never changes in a game.
type layout struct {
	Plan      string
	Bounds    game.Rect
	Lines     [][2]game.Point
	Obstacles []game.Rect
	Robots    []body          // the pursuers, then the evader
	Moves     []game.Point    // the evader's
	Building  *scene.Building // in place of Lines, Obstacles and Moves, in a route game
	Sight     float64
}

// bounds are the plan's, on the return of an episode.
type bounds struct {
	Lower, Upper         float64
	LowerText, UpperText string
}

type body struct {
	Name, Initial string
	Radius        float64
}

func (b *Board) layout() layout {
	l := layout{
		Plan: b.plan, Bounds: b.arena.Grid().Bounds, Lines: scene.GridLines(b.arena), Building: b.building,
		Sight: b.arena.Grid().Sight,
	}
	if b.building == nil {
		l.Obstacles = b.arena.Obstacles()
	}
	for i, robot := range b.arena.Robots() {
		l.Robots, l.Moves = append(l.Robots, body{robot.Name, scene.Initial(b.arena, i), robot.Radius}), robot.Moves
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
	Sight          []sight

	Episodes, Captures uint32
	MeanReturn         string
	Score              []mark
	Bounds             *bounds // once a side has decided

	CanStart, CanPause, CanRelease, CanPlace bool

	Person    bool
	Choosing  bool
	Committed bool
	Offer     *offer // while a person chooses
}

// A sight is the floor that one pursuer of a route game sees.
type sight struct {
	From    game.Point
	Polygon []game.Point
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
		CanPlace: heard && b.misplaced,
		Person:   b.person, Choosing: b.person && b.choosing(), Committed: b.committed(),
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
	for side, r := range b.revealed {
		if r != nil {
			v.Sides[side] = b.thought(Side(side), r)
		}
	}
	for _, p := range b.percepts {
		name := ""
		if p != nil && p.Game == s.Stage.Game && p.Episode == s.Stage.Episode {
			name = scene.ClassName(b.arena, int(p.ClassID))
		}
		v.Percepts = append(v.Percepts, name)
	}
	if v.Choosing {
		v.Offer = b.offer()
	}
	if b.building != nil && b.arena.Grid().Sight > 0 && s.Stage.Phase > msgs.StagePlacing {
		v.Sight = b.sight()
	}
	return v
}

// sight is from the places at which the stage began, as the game's rule is.
func (b *Board) sight() (sights []sight) {
	for _, robot := range b.state.Robots[:b.arena.Pursuers()] {
		from := point(robot.Position)
		if i := slices.IndexFunc(b.sights, func(s sight) bool { return s.From == from }); i >= 0 {
			sights = append(sights, b.sights[i])
		} else {
			sights = append(sights, sight{from, b.building.Sight(from)})
		}
	}
	b.sights = sights
	return sights
}

func (b *Board) thought(side Side, r *revelation) *thought {
	d := r.decision
	seen := scene.Decision{Action: int(d.Action), Strategy: d.Strategy}
	for _, robot := range r.state.Robots {
		seen.Positions = append(seen.Positions, point(robot.Position))
	}
	for _, p := range d.Belief {
		particle := scene.Particle{Weight: p.Weight, Value: p.Value}
		for _, at := range p.Positions {
			particle.Positions = append(particle.Positions, point(at))
		}
		seen.Belief = append(seen.Belief, particle)
	}
	t := &thought{
		Stage: d.Stage, Current: d.Stage == b.state.Stage.Number, States: d.BeliefSize, Seconds: d.SolveSeconds, Caveat: caveat(d),
	}
	if side == Pursuer {
		t.Panel, t.Bound = scene.Pursuer(b.arena, seen), scene.AtLeast(d.Bound)
	} else {
		t.Panel, t.Bound = scene.Evader(b.arena, seen), scene.AtMost(d.Bound)
	}
	if !d.GuaranteeHolds {
		t.Bound = ""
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
