package roadmap

import "slices"

// A thinner wears a floor away from its borders, the narrowest parts first. It never splits the floor, and lets
// no two large obstacles meet. What is left is the widest loop round each, and the ways that join those loops.
type thinner struct {
	*terrain
	ring      []int
	left      []bool
	obstacles []*obstacle
	of        []int32   // for each cell that is not left, its obstacle
	queue     [][]int32 // by level of clearance
	queued    []bool
	level     int
}

// thin returns the cells of the loops, or one cell if there are none. It gives the terrain its rays.
func (t *terrain) thin() []bool {
	w := &thinner{terrain: t, ring: t.Ring(), left: slices.Clone(t.has), queued: make([]bool, len(t.has))}
	w.obstacles, w.of = t.obstacles()
	for _, post := range t.posts {
		w.left[post] = false
	}
	w.wearDown()
	var large []int
	for _, o := range w.obstacles {
		if o.joined == nil && o.large {
			large = append(large, o.cell)
		}
	}
	t.rays = t.raysFrom(large)
	return w.left
}

func (w *thinner) wearDown() {
	for cell, left := range w.left {
		if left && slices.ContainsFunc(w.ring, func(step int) bool { return !w.left[cell+step] }) {
			w.push(cell)
		}
	}
	for ; w.level < len(w.queue); w.level++ {
		for len(w.queue[w.level]) > 0 { // wearing a cell queues more
			cells := w.queue[w.level]
			w.queue[w.level] = nil
			for _, cell := range cells {
				w.wear(int(cell))
			}
		}
	}
}

func (w *thinner) push(cell int) {
	const levelsToACell = 4
	level := max(w.level, int(levelsToACell*float64(w.withPosts(w.Clearance, cell))/w.Pitch))
	for len(w.queue) <= level {
		w.queue = append(w.queue, nil)
	}
	w.queue[level], w.queued[cell] = append(w.queue[level], int32(cell)), true
}

// wear removes a cell if it may.
func (w *thinner) wear(cell int) {
	w.queued[cell] = false
	var buffer [4]int32
	sides := w.sides(cell, buffer[:0])
	if len(sides) == 0 || len(sides) > 1 && !w.joinAcross(cell, sides) {
		return
	}
	w.left[cell], w.of[cell] = false, sides[0]
	for _, step := range w.ring {
		if w.left[cell+step] && !w.queued[cell+step] {
			w.push(cell + step)
		}
	}
}

// sides lists an obstacle for each gap between the branches that leave a cell. They are as many as Yokoi's number.
func (w *thinner) sides(cell int, sides []int32) []int32 {
	for k := 0; k < len(w.ring); k += 2 {
		corner, next := cell+w.ring[k+1], cell+w.ring[(k+2)%len(w.ring)]
		switch {
		case !w.left[cell+w.ring[k]]:
		case !w.left[corner]:
			sides = append(sides, w.of[corner])
		case !w.left[next]:
			sides = append(sides, w.of[next])
		}
	}
	return sides
}

// bearsLoop reports whether a gap is wide enough for an edge. An aisle may be tighter than a gap between specks.
func (w *thinner) bearsLoop(cell int) bool {
	return !w.isTight(cell) || w.room(cell) >= spare/2 && w.isStraightAisle(cell)
}

// isStraightAisle reports whether walls or large furniture run along both sides of a cell for half a metre.
func (w *thinner) isStraightAisle(cell int) bool {
	const half = 0.5
	inAisle := slices.DeleteFunc(w.Near(w.Centre(cell), half), func(near int) bool { return !w.aisle[near] || w.openness[near] > w.Clearance[cell]+spare })
	return len(inAisle) > 0 && w.Diagonal(inAisle) >= half
}

// joinAcross joins the obstacles round a cell, unless that would split the floor or cut a loop that must stay.
func (w *thinner) joinAcross(cell int, sides []int32) bool {
	var around []*obstacle
	var kept *obstacle
	cutsLoop := false
	for _, index := range sides {
		o := w.obstacles[index].whole()
		if slices.Contains(around, o) {
			return false
		}
		around = append(around, o)
		if kept == nil || !kept.large {
			kept = o
		} else if o.large && (o.group == nil || o.group != kept.group) {
			cutsLoop = true
		}
	}
	if cutsLoop && w.bearsLoop(cell) {
		return false
	}
	if cutsLoop {
		w.tightLoops = append(w.tightLoops, w.Centre(cell))
	}
	for _, other := range without(around, kept) {
		other.joined = kept
	}
	return true
}
