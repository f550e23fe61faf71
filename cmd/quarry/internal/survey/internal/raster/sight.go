package raster

import "slices"

// Look calls see for each cell whose centre is within reach of a free cell's, along a clear line;
// twice for those on an axis or a diagonal.
func (g *Grid) Look(from int, reach float64, see func(cell int)) {
	see(from)
	reach /= g.Pitch
	for _, x := range []int{1, -1} {
		for _, y := range []int{g.Width, -g.Width} {
			g.lookInOctant(from, x, y, reach, see)
			g.lookInOctant(from, y, x, reach, see)
		}
	}
}

// lookInOctant casts shadows outward, and keeps the slopes that are still lit.
func (g *Grid) lookInOctant(from, forward, aside int, reach float64, see func(cell int)) {
	type slopes struct{ low, high float64 } // an open interval
	const beyond = 1e-9
	lit, next := []slopes{{-beyond, 1 + beyond}}, []slopes(nil)
	if g.Solid[from+aside] { // its corner touches the diagonal
		lit[0].high = 1
	}
	for depth := 1; len(lit) > 0 && float64(depth) <= reach; depth++ {
		d := float64(depth)
		for _, s := range lit {
			for across := int(s.low*(d-0.5) + 0.5); s.low < s.high; across++ {
				a := float64(across)
				first, last := (a-0.5)/(d+0.5), (a+0.5)/(d-0.5)
				if first >= s.high {
					break
				}
				cell := from + depth*forward + across*aside
				if !g.Solid[cell] {
					if slope := a / d; s.low < slope && slope < s.high && a*a+d*d <= reach*reach {
						see(cell)
					}
					continue
				}
				if first > s.low {
					next = append(next, slopes{s.low, first})
				}
				s.low = max(s.low, last)
			}
			if s.low < s.high {
				next = append(next, s)
			}
		}
		lit, next = next, lit[:0]
	}
}

// Seen marks the cells that some viewpoint has within reach, along a clear line.
func (g *Grid) Seen(viewpoints []int, reach float64) []bool {
	seen := make([]bool, len(g.Solid))
	for _, from := range viewpoints {
		if !g.Solid[from] {
			g.Look(from, reach, func(cell int) { seen[cell] = true })
		}
	}
	return seen
}

// Hidden returns those of the cells that are not [Grid.Seen].
func (g *Grid) Hidden(cells, viewpoints []int, reach float64) []int {
	seen := g.Seen(viewpoints, reach)
	return slices.DeleteFunc(slices.Clone(cells), func(cell int) bool { return seen[cell] })
}
