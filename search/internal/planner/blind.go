package planner

import (
	"context"
	"image"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
	"quarry/search/internal/schedule"
)

// setBlindAside takes the blind spots out of the open floor. The proof allows whatever one pose in each square
// fails to light, and a rim of one cell. Of that it takes only what no node lights, and what keeps floor from being watched.
func (p *Planner) setBlindAside(ctx context.Context) error {
	const farthestCause = 4 // cells, from one that cannot be watched
	floor, unlit, tried := p.open.Clone(), p.open.Clone(), p.oneInEachSquare()
	for _, node := range tried {
		unlit.Subtract(p.lit[node])
	}
	allowed := p.widened(unlit, 1)
	for blind := p.missedBy(p.lit); ; {
		rim := blind.Clone()
		rim.Subtract(unlit.Patch())
		p.open.Subtract(blind.Patch())
		p.open.Subtract(within(p.widened(rim, 1).Patch(), unlit)) // a rim needs the cells that it is the rim of
		if err := p.narrow(ctx); err != nil {
			return err
		}
		p.unwatchable = p.missedBy(p.watched)
		allowed.Intersect(p.open)
		for _, reach := range [...]int{0, farthestCause} {
			blind = p.widened(p.unwatchable, reach)
			blind.Intersect(allowed)
			if blind.Count() > 0 {
				break
			}
		}
		if blind.Count() == 0 {
			break
		}
	}
	floor.Subtract(p.open.Patch())
	p.blind = schedule.Blind{Cells: slices.Collect(floor.Cells())}
	p.blind.Tried = p.inRangeOf(p.blind.Cells, tried)
	return nil
}

// widened returns a set with the cells that are within some steps of it, walls or no.
func (p *Planner) widened(set tiles.Set, steps int) tiles.Set {
	wide, grid := set.NewSet(), image.Rect(0, 0, p.grid.Columns, p.grid.Rows)
	for cell := range set.Cells() {
		around := image.Rectangle{Min: cell, Max: cell.Add(image.Pt(1, 1))}.Inset(-steps).Intersect(grid)
		for y := around.Min.Y; y < around.Max.Y; y++ {
			for x := around.Min.X; x < around.Max.X; x++ {
				wide.Add(image.Pt(x, y))
			}
		}
	}
	return wide
}

// oneInEachSquare returns the roomiest node of each square.
func (p *Planner) oneInEachSquare() (nodes []int32) {
	done := map[image.Point]bool{}
	for node := len(p.search.Robots); node < len(p.roads.Nodes); node++ {
		if square := p.roads.Square(p.roads.Nodes[node].At); !done[square] {
			nodes, done[square] = append(nodes, int32(node)), true
		}
	}
	return nodes
}

// inRangeOf returns the places of those of some nodes that may see any of some cells.
func (p *Planner) inRangeOf(cells []image.Point, nodes []int32) (places []geometry.Vec) {
	reach := int(math.Ceil(p.search.Sight/schedule.TrialSquare)) + 1
	done, inRange := map[image.Point]bool{}, map[image.Point]bool{}
	for _, cell := range cells {
		square := p.roads.Square(p.grid.Centre(cell))
		for y := -reach; y <= reach && !done[square]; y++ {
			for x := -reach; x <= reach; x++ {
				inRange[square.Add(image.Pt(x, y))] = true
			}
		}
		done[square] = true
	}
	for _, node := range nodes {
		if at := p.roads.Nodes[node].At; inRange[p.roads.Square(at)] {
			places = append(places, at)
		}
	}
	return places
}
