// Package roadmap lays viewpoints over all the floor that a team can reach, and joins them with straight legs.
package roadmap

import (
	"context"
	"image"
	"math"
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/search/internal/schedule"
)

const (
	ample  = 0.25 // room on each side beyond which more is no better
	margin = 0.001
	near   = 0.6 // nodes this close are joined wherever the way is clear
)

// A Roadmap fits the bulkiest robot of the team. Its first nodes are the robots' starts, in order.
type Roadmap struct {
	Nodes []Node
	Legs  int     // how many there are; the two ways along one have the same number
	Girth float64 // the clearance that every leg keeps, but those that leave a tight start

	floor   *geometry.Floor
	squares map[image.Point][]int32
}

// A Node is a viewpoint.
type Node struct {
	At    geometry.Vec
	Spare float64 // its clearance beyond the girth, up to what is ample
	Edges []Edge
}

// An Edge leads along a leg.
type Edge struct {
	To, Leg int32
	Length  float64
}

// New picks the roomiest point of each [schedule.TrialSquare], so that the ways pass through the middles of doors.
func New(ctx context.Context, search *game.Search) (*Roadmap, error) {
	r := &Roadmap{floor: search.Layout().Floor, squares: map[image.Point][]int32{}}
	for _, robot := range search.Robots {
		r.Girth = max(r.Girth, robot.Radius+robot.Tolerance+margin)
		r.add(robot.Start)
	}
	l := newLattice(r.floor, r.Girth)
	exits := make([][]int, len(search.Robots))
	for i, robot := range search.Robots {
		r.Nodes[i].Spare = min(r.floor.Clearance(robot.Start)-r.Girth, ample)
		exits[i] = slices.DeleteFunc(l.around(robot.Start, near+r.Girth), func(point int) bool { return !r.leaves(robot.Start, l.at(point)) })
		if len(exits[i]) == 0 {
			return nil, badinput.Errorf("%s cannot leave its start at %s: with its tolerance, a robot needs %.2f m of room on each side",
				robot.Name, geometry.Format(robot.Start), r.Girth)
		}
	}
	reached := l.spread(slices.Concat(exits...))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	seeds := r.pick(l, reached)
	for i := len(search.Robots); i < len(r.Nodes); i++ {
		r.joinNear(int32(i))
	}
	for i, points := range exits {
		r.joinStart(l, int32(i), points, seeds)
	}
	r.bridge(l, seeds)
	return r, ctx.Err()
}

// Square returns the [schedule.TrialSquare] that holds a point.
func (r *Roadmap) Square(p geometry.Vec) image.Point {
	p = p.Sub(r.floor.Bounds().Min).Scale(1 / schedule.TrialSquare)
	return image.Pt(int(math.Floor(p.X)), int(math.Floor(p.Y)))
}

// Near lists the nodes within a distance of a point.
func (r *Roadmap) Near(p geometry.Vec, distance float64) (nodes []int32) {
	low, high := r.Square(p.Sub(geometry.Vec{X: distance, Y: distance})), r.Square(p.Add(geometry.Vec{X: distance, Y: distance}))
	for y := low.Y; y <= high.Y; y++ {
		for x := low.X; x <= high.X; x++ {
			for _, node := range r.squares[image.Pt(x, y)] {
				if r.Nodes[node].At.Sub(p).Len() <= distance {
					nodes = append(nodes, node)
				}
			}
		}
	}
	return nodes
}

// Clear reports whether a robot can drive a leg with some room to spare.
func (r *Roadmap) Clear(leg geometry.Segment, spare float64) bool {
	return r.floor.Clear(leg.From, leg.To, r.Girth+spare)
}

// Insert adds a viewpoint, if a robot can drive to it straight from a node nearby.
func (r *Roadmap) Insert(p geometry.Vec) bool {
	if !slices.ContainsFunc(r.Near(p, near), func(other int32) bool { return r.Clear(geometry.Segment{From: p, To: r.Nodes[other].At}, 0) }) {
		return false
	}
	r.joinNear(r.add(p))
	return true
}

func (r *Roadmap) add(p geometry.Vec) int32 {
	room, _ := r.floor.Nearest(p, r.Girth+ample)
	node := int32(len(r.Nodes))
	r.Nodes = append(r.Nodes, Node{At: p, Spare: room - r.Girth})
	r.squares[r.Square(p)] = append(r.squares[r.Square(p)], node)
	return node
}

// pick adds a node for each square, and returns the node at each point that it picked.
func (r *Roadmap) pick(l *lattice, reached []int) map[int]int32 {
	const perSquare = int(schedule.TrialSquare / pitch)
	merit := func(point int) float64 {
		offset := l.place(point).Mod(image.Rect(0, 0, perSquare, perSquare)).Sub(image.Pt(perSquare/2, perSquare/2))
		return l.clearance(point) - 1e-4*float64(offset.X*offset.X+offset.Y*offset.Y)
	}
	best, order := map[image.Point]int{}, []image.Point{}
	for _, point := range reached {
		square := l.place(point).Div(perSquare)
		rival, known := best[square]
		if !known {
			order = append(order, square)
		}
		if !known || merit(point) > merit(rival) {
			best[square] = point
		}
	}
	seeds := map[int]int32{}
	for _, square := range order {
		seeds[best[square]] = r.add(l.at(best[square]))
	}
	return seeds
}

func (r *Roadmap) joinNear(node int32) {
	for _, other := range r.Near(r.Nodes[node].At, near) {
		r.join(node, other)
	}
}

// join adds a leg if the way is clear, and reports whether there is one now.
func (r *Roadmap) join(a, b int32) bool {
	if a == b || slices.ContainsFunc(r.Nodes[a].Edges, func(e Edge) bool { return e.To == b }) {
		return true
	}
	leg := geometry.Segment{From: r.Nodes[a].At, To: r.Nodes[b].At}
	if leg.Length() < pitch/10 || !r.Clear(leg, 0) {
		return false
	}
	r.Nodes[a].Edges = append(r.Nodes[a].Edges, Edge{b, int32(r.Legs), leg.Length()})
	r.Nodes[b].Edges = append(r.Nodes[b].Edges, Edge{a, int32(r.Legs), leg.Length()})
	r.Legs++
	return true
}

// joinStart gives a start one-way legs to the nodes that it can drive to, and to a new one at the roomiest of its exits.
func (r *Roadmap) joinStart(l *lattice, start int32, exits []int, seeds map[int]int32) {
	at := r.Nodes[start].At
	exit := slices.MaxFunc(exits, func(a, b int) int {
		return int(1e4 * (l.clearance(a) - l.clearance(b) + math.Abs(l.at(b).Distance(at)-near/2)/4 - math.Abs(l.at(a).Distance(at)-near/2)/4))
	})
	if _, known := seeds[exit]; !known {
		seeds[exit] = r.add(l.at(exit))
		r.joinNear(seeds[exit])
	}
	for _, node := range r.Near(at, near+r.Girth) {
		to := r.Nodes[node]
		joined := slices.ContainsFunc(r.Nodes[start].Edges, func(e Edge) bool { return e.To == node })
		if !joined && to.Spare > 0 && to.At.Distance(at) >= pitch/10 && r.leaves(at, to.At) {
			r.Nodes[start].Edges = append(r.Nodes[start].Edges, Edge{node, int32(r.Legs), at.Distance(to.At)})
			r.Legs++
		}
	}
}

// leaves reports whether a leg keeps the girth from every wall, but for those that it starts nearer to and drives away from.
func (r *Roadmap) leaves(from, to geometry.Vec) bool {
	leg := geometry.Segment{From: from, To: to}
	if r.Clear(leg, 0) {
		return true
	}
	for wall := range r.floor.Parts(geometry.Around(leg, r.Girth)) {
		nearest := geometry.Vec{X: min(max(from.X, wall.Min.X), wall.Max.X), Y: min(max(from.Y, wall.Min.Y), wall.Max.Y)}
		alone := geometry.NewFloor(geometry.Around(leg, 2*r.Girth), []geometry.Rect{wall})
		if !Leaves(leg, nearest) && !alone.Clear(from, to, r.Girth) {
			return false
		}
	}
	return true
}

// Leaves reports whether a leg plainly leads away from a point.
func Leaves(leg geometry.Segment, p geometry.Vec) bool {
	return leg.To.Sub(leg.From).Dot(leg.From.Sub(p)) > margin
}
