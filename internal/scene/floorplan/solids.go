package floorplan

import "quarry/game"

// Solids returns rectangles that do not overlap, and cover all within the bounds that is not floor.
func (p *Plan) Solids() (solids []game.Rect) {
	below := map[[2]int]int{} // the solids that reach this row, by their first and last columns
	for row := range p.rows() {
		here := map[[2]int]int{}
		for left := 0; left < p.columns(); left++ {
			right := left
			for right < p.columns() && !p.isFloor(cell{right, row}) {
				right++
			}
			if run := [2]int{left, right}; right > left {
				i, grows := below[run]
				if !grows {
					i, solids = len(solids), append(solids, game.Rect{Min: game.Point{X: p.xs[left], Y: p.ys[row]}})
				}
				solids[i].Max, here[run] = game.Point{X: p.xs[right], Y: p.ys[row+1]}, i
			}
			left = right
		}
		below = here
	}
	return solids
}

// Holds reports whether a point is on the floor.
func (p *Plan) Holds(at game.Point) bool { return p.isFloor(p.cellAt(at)) }
