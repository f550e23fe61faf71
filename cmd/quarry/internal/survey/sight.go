package survey

// look calls see for each cell whose centre is in a clear line from that of
// the given free cell; twice for those on an axis or a diagonal.
func (g *grid) look(from int, see func(cell int)) {
	see(from)
	for _, x := range []int{1, -1} {
		for _, y := range []int{g.width, -g.width} {
			g.lookInOctant(from, x, y, see)
			g.lookInOctant(from, y, x, see)
		}
	}
}

// lookInOctant casts shadows outward, and keeps the slopes that are still lit.
func (g *grid) lookInOctant(from, forward, aside int, see func(cell int)) {
	type slopes struct{ low, high float64 } // an open interval
	const beyond = 1e-9
	lit, next := []slopes{{-beyond, 1 + beyond}}, []slopes(nil)
	if g.solid[from+aside] { // its corner touches the diagonal
		lit[0].high = 1
	}
	for depth := 1; len(lit) > 0; depth++ {
		d := float64(depth)
		for _, s := range lit {
			for across := int(s.low*(d-0.5) + 0.5); s.low < s.high; across++ {
				a := float64(across)
				first, last := (a-0.5)/(d+0.5), (a+0.5)/(d-0.5)
				if first >= s.high {
					break
				}
				cell := from + depth*forward + across*aside
				if !g.solid[cell] {
					if slope := a / d; s.low < slope && slope < s.high {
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
