package pixelcheck

import "slices"

// unseen is every pixel on which the intruder may be. Only its edge is looked at, so a patch in its midst that is
// seen through a slit stays in. That changes nothing, for the intruder could walk back onto it from all round.
type unseen struct {
	*scan
	holds []bool
	count int
	edge  []int

	turn, walk int32
	judged     []int32 // the turn in which a pixel was last looked at; negative if it was seen
	reached    []struct{ walk, length int32 }
	byLength   [][]int
}

// Lengths are in twelfths of a pixel, and rounded up.
const perPixel, perDiagonal, perKnight = 12, 17, 27

func newUnseen(s *scan) *unseen {
	u := &unseen{scan: s, holds: make([]bool, len(s.floor)), judged: make([]int32, len(s.floor)), turn: 1}
	u.reached = make([]struct{ walk, length int32 }, len(s.floor))
	u.byLength = make([][]int, int(s.game.Intruder.Speed/s.game.ScanRate/s.Resolution*perPixel)+1)
	var all []int
	for i, floor := range s.floor {
		if floor && !u.seen(i) {
			u.holds[i], u.count, all = true, u.count+1, append(all, i)
		}
	}
	u.edge = u.edgeAmong(all)
	return u
}

func (u *unseen) seen(i int) bool {
	if u.judged[i] != u.turn && u.judged[i] != -u.turn {
		u.judged[i] = u.turn
		if u.sees(i) {
			u.judged[i] = -u.turn
		}
	}
	return u.judged[i] < 0
}

// look lets the intruder go a stride, and takes a scan. Then the robots wait there for as long as it gains by that.
func (u *unseen) look() {
	u.turn++
	gained := u.stride(u.edge)
	changed := slices.Concat(u.edge, gained)
	for next := 0; next < len(changed); next++ {
		i := changed[next]
		if !u.holds[i] || !u.seen(i) {
			continue
		}
		u.holds[i], u.count = false, u.count-1
		for _, offset := range u.nearby {
			if u.holds[i+offset] {
				changed = append(changed, i+offset)
			}
		}
	}
	for len(gained) > 0 {
		gained = u.stride(u.edgeAmong(gained))
		changed = append(changed, gained...)
	}
	u.edge = u.edgeAmong(changed)
}

// edgeAmong also takes the pixels beside a blind spot, which may be all the edge that a pocket has.
// A pixel with no floor beside it is its own edge, or no later scan would be asked about it.
func (u *unseen) edgeAmong(pixels []int) (edge []int) {
	u.walk++
	for _, i := range pixels {
		if !u.holds[i] || u.reached[i].walk == u.walk {
			continue
		}
		u.reached[i].walk = u.walk
		alone := !slices.ContainsFunc(u.nearby[:], func(offset int) bool { return u.floor[i+offset] })
		for _, offset := range u.nearby {
			if alone || !u.holds[i+offset] && (u.floor[i+offset] || u.blind[i+offset]) {
				edge = append(edge, i)
				break
			}
		}
	}
	return edge
}

// stride adds the pixels that the intruder can walk to between two scans, and on which the second does not see it.
func (u *unseen) stride(from []int) (gained []int) {
	u.walk++
	for _, i := range from {
		u.reached[i].walk, u.reached[i].length = u.walk, 0
	}
	u.byLength[0] = append(u.byLength[0], from...)
	for length := range u.byLength {
		for _, i := range u.byLength[length] {
			if int(u.reached[i].length) != length {
				continue
			}
			if !u.holds[i] && !u.seen(i) {
				u.holds[i], u.count, gained = true, u.count+1, append(gained, i)
			}
			u.leave(i, length)
		}
		u.byLength[length] = u.byLength[length][:0]
	}
	return gained
}

// leave tries the straight, the diagonal and the knight's moves that pass over nothing but floor.
func (u *unseen) leave(i, length int) {
	for _, along := range u.nearby[:2] {
		u.arrive(i+along, length+perPixel)
		u.arrive(i+along*u.Columns, length+perPixel)
		for _, across := range u.nearby[2:] {
			if !u.floor[i+along+across] || !u.floor[i+along] && !u.floor[i+across] {
				continue
			}
			u.arrive(i+along+across, length+perDiagonal)
			if u.floor[i+along] && u.floor[i+across] {
				u.arrive(i+2*along+across, length+perKnight)
				u.arrive(i+along+2*across, length+perKnight)
			}
		}
	}
}

func (u *unseen) arrive(i, length int) {
	if length >= len(u.byLength) || !u.floor[i] || u.holds[i] {
		return
	}
	if r := &u.reached[i]; r.walk != u.walk || int32(length) < r.length {
		r.walk, r.length = u.walk, int32(length)
		u.byLength[length] = append(u.byLength[length], i)
	}
}
