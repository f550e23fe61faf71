package scene

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/layout"
)

// room is 6 m by 4 m, with a block in the middle and a keep-out zone under it.
func room() *layout.Layout {
	floor := geometry.NewFloor(geometry.Rect{Max: XY(6, 4)}, []geometry.Rect{{Min: XY(2, 1.5), Max: XY(4, 2.5)}})
	l := &layout.Layout{Floor: floor, Sight: floor, Range: 3, Keepout: []geometry.Rect{{Min: XY(2, 0), Max: XY(3, 1)}}}
	l.Robots = []layout.Robot{{Name: "pursuer1", Starts: []geometry.Vec{XY(1, 0.5)}}}
	l.Places = []layout.Place{{At: XY(1, 1), Edges: []int{0}}, {At: XY(1, 3), Edges: []int{1, 2}}, {At: XY(5, 3)}}
	for _, ends := range [][2]int{{0, 1}, {1, 0}, {1, 2}} {
		l.Edges = append(l.Edges, layout.Edge{From: ends[0], To: ends[1], Path: []geometry.Vec{l.Places[ends[0]].At, l.Places[ends[1]].At}})
	}
	return l
}

// painted counts the triangles of a colour that hold a position.
func painted(s *Scene, colour Colour, position geometry.Vec) (count int) {
	for _, shape := range s.Shapes() {
		if shape.Fill != colour {
			continue
		}
		for _, t := range Triangles(Mapped(s.Metres, shape.Paths...)...) {
			left := func(i int) bool { return t[(i+1)%3].Sub(t[i]).Cross(position.Sub(t[i])) > 0 }
			if left(0) && left(1) && left(2) {
				count++
			}
		}
	}
	return count
}

func TestAGroundDrawsEachEdgeOnce(t *testing.T) {
	if g := NewGround(room()); len(g.twoWay) != 1 || len(g.oneWay) != 1 || len(g.walls) != 2 || g.Spacing != 2 {
		t.Errorf("got %+v", g)
	}
}

func TestShapesAgreeWithTheLayout(t *testing.T) {
	l, random := room(), rand.New(rand.NewPCG(1, 2))
	s, from := NewGround(l).Scene(40), XY(1, 0.5)
	s.Light([]geometry.Vec{from})
	for range 300 {
		p := XY(6*random.Float64(), 4*random.Float64())
		if (painted(s, SolidColour, p) == 1) == l.Sight.Clear(p, p, 0) || (painted(s, KeepoutFill, p) == 1) != l.Keepout[0].Contains(p) {
			t.Fatalf("%v is on the wrong side of a wall or a zone", p)
		}
		seen := l.Sight.Clear(from, p, 0) && from.Distance(p) < l.Range // across the zone too
		marginal := math.Abs(from.Distance(p)-l.Range) < 0.03 || l.Sight.Clear(from, p, 0) != l.Sight.Clear(from, p, 0.03)
		if (painted(s, SightColour, p) == 1) != seen && !marginal {
			t.Fatalf("that %v is seen is drawn as %t", p, !seen)
		}
	}
}

func TestARasterIsPaintedOnceWhereItIsSet(t *testing.T) {
	s, random := NewGround(room()).Overlay(40), rand.New(rand.NewPCG(1, 2))
	var set [8][12]bool
	for i := range 8 * 12 {
		set[i/12][i%12] = random.IntN(3) > 0
	}
	s.Raster(Layer{"unseen", ShadeLevel}, BeliefColour, s.Bounds, 12, 8, func(column, row int) bool { return set[row][column] })
	for i := range 8 * 12 {
		p := XY(0.5*float64(i%12)+0.213, 0.5*float64(i/12)+0.271)
		if count := painted(s, BeliefColour, p); count > 1 || (count == 1) != set[i/12][i%12] {
			t.Errorf("%v is painted %d times", p, count)
		}
	}
}

func TestPinsAtOneSpotStandApart(t *testing.T) {
	s := NewGround(room()).Scene(40)
	s.Pin("notes", Ink, XY(1, 2), "1")
	s.Pin("notes", Ink, XY(1, 2), "2")
	texts := slices.DeleteFunc(s.Shapes(), func(s Shape) bool { return s.Text == "" })
	if texts[0].At != s.At(XY(1, 2)) || texts[0].At.Distance(texts[1].At) < 13 {
		t.Errorf("the pins are %+v", texts)
	}
}
