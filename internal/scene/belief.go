package scene

import (
	"math"

	"quarry/internal/geometry"
)

// A Shading is a way to show one side's belief.
type Shading struct {
	Layer     string
	Side      Side
	Bounds    bool // it shows the pursuer's lower bounds, and not the weights
	Fill, Rim Colour
	Meaning   string
}

// The shadings.
var (
	Belief   = Shading{"pursuer_belief", Pursuer, false, ChanceColour, EvaderColour, "where the evader may be"}
	Bounds   = Shading{"pursuer_bounds", Pursuer, true, BoundColour.Faded(0.45), BoundColour, "lower bound if the evader is here"}
	Inferred = Shading{"evader_belief", Evader, false, BeliefColour.Faded(0.6), RGB("inferred", 0x9a7d10), "inferred belief"}
)

// A View is what one map shows of a stage: some sides' moves, over one of some shadings.
type View struct {
	Sides    []Side
	Shadings []Shading
}

// Views returns the maps that show a stage. Shaded cells fill the floor, so each side then has its own.
func (g *Ground) Views() []View {
	if g.Cells != nil {
		return []View{{[]Side{Pursuer}, []Shading{Bounds}}, {[]Side{Evader}, []Shading{Inferred}}}
	}
	return []View{{[]Side{Pursuer, Evader}, []Shading{Belief, Bounds, Inferred}}}
}

// DotColour is that of a position within a cell at which the evader may be.
var DotColour = EvaderColour.Faded(0.55)

// Shade shows where the evader may be, in its cells or else as discs, with numbers where they have room.
// A second shading of one scene is hollow, which leaves the first in sight.
func (s *Scene) Shade(how Shading, panel Panel) {
	font, rim := Small, Stroke{Colour: how.Rim.Faded(0.6), Width: 0.4}
	if s.shaded {
		how.Fill, font.Colour, rim = Colour{}, how.Rim, Stroke{Colour: how.Rim, Width: 1}
	}
	s.shaded = true
	for _, dot := range panel.Pursuers {
		s.On(how.Layer, MarkLevel).Ring(Stroke{Colour: PursuerColour, Width: 0.7}, s.At(dot.At), dotRadius(dot))
	}
	if s.Cells != nil {
		s.shadeCells(how, font, panel)
		return
	}
	font.Size = 7
	radii := s.discRadii(panel.Evaders)
	var outside []int // the discs whose numbers must stand beside them
	for i, dot := range panel.Evaders {
		at, number := s.At(dot.At), how.label(font, dot)
		s.On(how.Layer, WallLevel).Patch(how.Fill, rim, Circle(at, radii[i]))
		_, covered := s.freest(number.half(), []geometry.Vec{at})
		switch {
		case !how.Bounds && (dot.Weight <= Negligible || len(panel.Evaders) == 1):
		case covered == 0 && radii[i] > number.half().X-0.5:
			s.write(number, []geometry.Vec{at})
		default:
			outside = append(outside, i)
		}
	}
	for i, dot := range panel.Evaders {
		s.cover(s.At(dot.At), radii[i])
	}
	for _, i := range outside {
		number := how.label(font, panel.Evaders[i])
		places := s.around(number.half(), s.At(panel.Evaders[i].At), math.Pi/2, radii[i]+0.2)
		if _, covered := s.freest(number.half(), places); i == 0 || covered == 0 {
			s.write(number, places)
		}
	}
}

// discRadii makes the likelier discs larger, but none so large that it overlaps the next.
func (s *Scene) discRadii(dots []Dot) (radii []float64) {
	if len(dots) == 1 { // there is nothing to compare it with
		return []float64{leastBadge + 6}
	}
	for i, dot := range dots {
		radius := s.placeRadius() + 0.8 + min(max(0.55*s.Scale*s.Spacing, 15), 19)*math.Sqrt(dot.Weight)
		for j, other := range dots {
			if i != j {
				radius = min(radius, s.Scale*dot.At.Distance(other.At)/2)
			}
		}
		radii = append(radii, radius)
	}
	return radii
}

func dotRadius(d Dot) float64 { return 1 + 4*math.Sqrt(min(d.Weight, 1)) }

func (how Shading) label(font Font, dot Dot) label {
	if how.Bounds {
		return label{how.Layer, font, AtLeast(dot.Value)}
	}
	return label{how.Layer, font, Percent(dot.Weight)}
}

func (s *Scene) shadeCells(how Shading, font Font, panel Panel) {
	const inset = 1.5
	cellOf := func(at geometry.Vec) geometry.Rect { return s.Cells.CellBounds(s.Cells.CellAt(at)) }
	for _, dot := range panel.Evaders {
		s.On(how.Layer, MarkLevel).Fill(DotColour, Circle(s.At(dot.At), dotRadius(dot)))
	}
	for _, dot := range merged(panel.Evaders, func(at geometry.Vec) geometry.Vec { return Middle(cellOf(at)) }) {
		cell, share, number := cellOf(dot.At), dot.Weight, how.label(font, dot)
		if how.Bounds {
			share = dot.Value / panel.ceiling
		}
		if how.Fill.A > 0 {
			s.Area(Layer{how.Layer, ShadeLevel}, how.Fill.Faded(opacity(share)), Stroke{}, Box(cell.Min, cell.Max))
		}
		if room := cell.Size().Scale(s.Scale / 2).Sub(number.half()).Sub(XY(inset, inset)); min(room.X, room.Y) >= 0 {
			s.write(number, Box(s.At(dot.At).Sub(room), s.At(dot.At).Add(room)))
		}
	}
}

// opacity is visible at the least, and light enough to write on at the most. It
// takes a root, as most shares are small and must still be told apart.
func opacity(share float64) float64 {
	const least, most = 0.08, 0.75
	if !(share > 0) {
		return least
	}
	return least + (most-least)*math.Sqrt(min(share, 1))
}

// Middle returns the centre of a rectangle.
func Middle(r geometry.Rect) geometry.Vec { return r.Min.Add(r.Max).Scale(0.5) }

// Moves draws each option as an arrow, or a ring for staying, with its chance. Call it before [Scene.Shade], as those need room most.
func (s *Scene) Moves(options []Option) {
	var labels []func() // they wait until every arrow has taken its room
	for _, o := range options {
		colour, _ := s.Livery(o.Robot)
		chance := label{colour.Name + "_strategy", Font{Size: 8, Bold: true, Colour: colour}, Percent(o.Chance)}
		p, rim, way := s.On(chance.layer, MarkLevel), s.RobotRadius(o.Robot), Mapped(s.At, o.Path)[0]
		tip, heading, clearance := way[0], math.Pi/2, rim+4.5
		s.cover(tip, rim)
		if o.From == o.To {
			p.Ring(StayRing(colour, o.Drawn), tip, rim+2.8)
			s.cover(tip, rim+3)
		} else {
			heading, clearance = s.At(o.To).Sub(tip).Angle(), 1.5
			length := max(0.56*way.Length(), rim+9)
			if length > way.Length() {
				way = geometry.Path{tip, tip.Add(geometry.Polar(length, heading))}
			}
			way, tip = way.Between(rim+1.5, length), way.At(length)
			p.Arrow(colour, o.Drawn, 1.2+3*o.Chance, way)
			s.coverLine(way, 2.5)
		}
		if o.Chance < 1-Negligible { // a lone arrow says as much
			labels = append(labels, func() { s.write(chance, s.around(chance.half(), tip, heading, clearance)) })
		}
	}
	for _, write := range labels {
		write()
	}
}

// StayRing is the line of the ring round a robot that may stay put.
func StayRing(colour Colour, drawn bool) Stroke {
	if drawn {
		return Stroke{Colour: colour, Width: 1.8}
	}
	return Stroke{Colour: colour, Width: 0.8, Dash: 1.5}
}
