package proof

import (
	"context"
	"fmt"
	"image"

	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

// trialRoom is what a robot must have to spare on each side, on its way to a square, for a pose to be owed there.
const trialRoom = 600

// withoutBlind returns the floor less the blind cells, if each of them, or a neighbour that is listed too, is seen from no tried pose.
func (g *Ground) withoutBlind(ctx context.Context, blind schedule.Blind) (*bitmap, error) {
	listed := g.floor.empty()
	for _, cell := range blind.Cells {
		if !g.floor.Has(cell) || listed.Has(cell) {
			return nil, fmt.Errorf("the blind cell at %s is not on the floor, or is listed twice", geometry.Format(g.grid.Centre(cell)))
		}
		listed.add(cell)
	}
	if len(blind.Cells) == 0 {
		return g.floor, nil
	}
	eyes, err := g.trials(blind.Tried, listed)
	if err != nil {
		return nil, err
	}
	unseen := listed.clone()
	err = g.eachLit(ctx, eyes, listed, func(_ int, lit *bitmap) {
		for cell := range lit.cells() {
			unseen.remove(cell)
		}
	})
	if err != nil {
		return nil, err
	}
	for cell := range listed.without(unseen.dilated()).cells() {
		return nil, fmt.Errorf("the plan calls %s blind, but a robot can see it", g.format(g.centre(cell)))
	}
	return g.floor.without(listed), nil
}

// trials returns the eyes of the tried poses, if all can be reached, and one lies in each square that a listed cell may be seen from.
func (g *Ground) trials(tried []geometry.Vec, listed *bitmap) ([]eye, error) {
	var girth, doubt int64
	for _, r := range g.robots {
		girth, doubt = max(girth, r.girth), max(doubt, r.doubt)
	}
	doubt += doubt/10 + 50 // a planner's views may fall this far short of the proof's
	square, part := units(schedule.TrialSquare), g.fineSide()
	squareOf := func(p point) image.Point { return image.Pt(int(p.x/square), int(p.y/square)) }
	squares := image.Rect(0, 0, g.grid.Columns, g.grid.Rows)
	squares.Max = squareOf(g.centre(squares.Max)).Add(image.Pt(1, 1))
	inSight, covered := newBitmap(squares), newBitmap(squares)
	for cell := range listed.cells() {
		inSight.add(squareOf(g.centre(cell)))
	}
	for range ceilDiv(g.sight, square) {
		inSight = inSight.dilated()
	}
	var eyes []eye
	reachable := g.reach(girth)
	for _, pose := range tried {
		p, ok := g.onMap(pose)
		if !ok || !reachable.Has(image.Pt(int(p.x/part), int(p.y/part))) {
			return nil, fmt.Errorf("the blind spots rest on a pose at %s, which no robot can reach", geometry.Format(pose))
		}
		if covered.Has(squareOf(p)) {
			return nil, fmt.Errorf("the blind spots rest on two poses in the square of %s", g.format(p))
		}
		covered.add(squareOf(p))
		eyes = append(eyes, eye{segment{p, p}, doubt})
	}
	for cell := range g.reach(girth + trialRoom).cells() {
		if p := (point{int64(cell.X) * part, int64(cell.Y) * part}); inSight.Has(squareOf(p)) && !covered.Has(squareOf(p)) {
			return nil, fmt.Errorf("the blind spots were not tried from %s, where a robot can stand", g.format(p))
		}
	}
	return eyes, nil
}
