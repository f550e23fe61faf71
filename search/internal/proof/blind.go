package proof

import (
	"context"
	"fmt"
	"image"

	"quarry/internal/geometry"
	"quarry/search/internal/schedule"
)

// trialRoom is what a robot must have to spare on each side, on its way to a square, for a pose to be owed there.
// It covers a fine cell's diagonal and the way to the nearest point that a planner tries.
const trialRoom = 750

// withoutBlind returns the floor less the blind cells, if each of them, or a neighbour that is listed too, is seen from no start and no tried pose.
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

// trials returns the eyes of the starts and the tried poses, if all can be reached, and one lies in each square that a listed cell may be seen from.
func (g *Ground) trials(tried []geometry.Vec, listed *bitmap) ([]eye, error) {
	girth, doubt := g.bulkiest(), int64(0)
	for _, r := range g.robots {
		doubt = max(doubt, r.doubt)
	}
	doubt += doubt/10 + 50 // a planner's views may fall this far short of the proof's
	square, part := units(schedule.TrialSquare), g.fineSide()
	squareOf := func(p point) image.Point { return image.Pt(int(p.x/square), int(p.y/square)) }
	squares := image.Rect(0, 0, g.grid.Columns, g.grid.Rows)
	squares.Max = squareOf(g.centre(squares.Max)).Add(image.Pt(1, 1))
	inSight, covered, cramped := newBitmap(squares), newBitmap(squares), newBitmap(squares)
	for cell := range listed.cells() {
		inSight.add(squareOf(g.centre(cell)))
	}
	for range ceilDiv(g.sight, square) {
		inSight = inSight.dilated()
	}
	var eyes []eye
	for _, r := range g.robots {
		eyes = append(eyes, eye{segment{r.start, r.start}, doubt})
	}
	reachable := g.reach(girth)
	sighted, roomy := g.roomToSee(girth, doubt)
	for _, pose := range tried {
		p, ok := g.onMap(pose)
		cell := image.Pt(int(p.x/part), int(p.y/part))
		if !ok || !reachable.Has(cell) {
			return nil, fmt.Errorf("the blind spots rest on a pose at %s, which no robot can reach", geometry.Format(pose))
		}
		if covered.Has(squareOf(p)) {
			return nil, fmt.Errorf("the blind spots rest on two poses in the square of %s", g.format(p))
		}
		covered.add(squareOf(p))
		if !sighted.Has(cell) {
			cramped.add(squareOf(p))
		}
		eyes = append(eyes, eye{segment{p, p}, doubt})
	}
	for cell := range g.reach(girth + trialRoom).cells() {
		p := point{int64(cell.X) * part, int64(cell.Y) * part}
		switch {
		case !inSight.Has(squareOf(p)):
		case !covered.Has(squareOf(p)):
			return nil, fmt.Errorf("the blind spots were not tried from %s, where a robot can stand", g.format(p))
		case cramped.Has(squareOf(p)) && roomy.Has(cell):
			return nil, fmt.Errorf("the blind spots rest on a pose that is too near a wall to see, though there is room at %s", g.format(p))
		}
	}
	return eyes, nil
}

// roomToSee returns the fine cells on which an eye is clear of the walls, and those on which it is so with room to spare.
// Nothing is lit from an eye that touches a wall, so such a pose would show any floor to be blind.
func (g *Ground) roomToSee(girth, doubt int64) (sighted, roomy *bitmap) {
	const most = 2000                                         // a planner may seek no more room beyond the girth
	corners := doubt + doubt/12 + (g.fatten+g.fineSide())*3/2 // of the eye, of a thickened wall and of the fine cell
	needed := min(max(corners, girth), girth+most)
	return g.roomFor(g.limits, needed), g.roomFor(g.limits, needed+trialRoom)
}
