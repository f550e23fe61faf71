package survey

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A layout is places on a floor, with their regions kept up to date.
type layout struct {
	*regions
	openness []float32
	standing []int // the cells with room for a place
	rooms    []int // the middle of each
	limit    int   // on the number of places

	places       []int
	roomOf       []int // for each of the first few places, the middle of the room that it stays in
	roomsLeftOut []int
}

func newLayout(v *regions, openness []float32) *layout {
	// Two robots should fit side by side. On a cramped floor, its best fifth must do.
	clearances := make([]float32, len(v.cells))
	for i, cell := range v.cells {
		clearances[i] = v.clearance[cell]
	}
	slices.Sort(clearances)
	least := min(float32(v.passing()), clearances[len(clearances)*4/5])
	nook := v.mask(v.nooks())
	standing := slices.DeleteFunc(slices.Clone(v.cells), func(cell int) bool { return v.clearance[cell] < least || nook[cell] })
	return &layout{regions: v, openness: openness, standing: standing, rooms: v.rooms(openness), limit: MostPlaces}
}

// nooks returns the small parts of the floor that only tight gaps lead to,
// unless much of the floor is like that.
func (f *floor) nooks() (cells []int) {
	const largestNook, greatestShare = 2 * notableArea, 0.1
	pieces := f.pieces(f.radius+3*spare, f.has)
	for _, piece := range pieces {
		if f.area(len(piece)) < largestNook {
			cells = append(cells, piece...)
		}
	}
	if float64(len(cells)) > greatestShare*float64(count(pieces)) {
		return nil
	}
	return cells
}

// passing is the distance between two robots' centres as they pass.
func (f *floor) passing() float64 { return 2*f.radius + 3*spare }

// apart is the least distance between places: a robot can pass between two that stand on them.
func (f *floor) apart() float64 { return 4*f.radius + 4*spare }

// roominess is 1 where a robot can pass another with ample room, and less nearer to obstacles.
func (f *floor) roominess(cell int) float64 {
	return min(1, float64(f.clearance[cell])/(2*f.radius+ample))
}

// choose returns the best of the cells that are apart from all places but one, or -1.
func (l *layout) choose(cells []int, except int, score func(cell int) float64) int {
	highest := math.Inf(-1)
	return best(cells, func(cell int) float64 {
		s := score(cell)
		if s <= highest || slices.ContainsFunc(l.places, func(place int) bool { return place != except && l.distance(place, cell) < l.apart() }) {
			return math.Inf(-1)
		}
		highest = s
		return s
	})
}

// add puts a place on a cell, unless that is -1 or there are enough.
func (l *layout) add(cell int) bool {
	if cell < 0 || len(l.places) >= l.limit {
		return false
	}
	l.grow([]int{cell}, len(l.places))
	l.places = append(l.places, cell)
	return true
}

// roomRadius gives a disc round a room's middle that is well within the room.
func (l *layout) roomRadius(middle int) float64 { return 0.6 * float64(l.openness[middle]) }

// startWithRooms starts again with a place in each room.
func (l *layout) startWithRooms() {
	l.places, l.roomOf, l.roomsLeftOut = nil, nil, nil
	for _, middle := range l.rooms {
		cell := l.choose(l.near(l.centre(middle), l.roomRadius(middle)), -1, func(cell int) float64 {
			return l.roominess(cell) - 0.01*l.distance(cell, middle)
		})
		if cell >= 0 && len(l.places) < l.limit {
			l.places, l.roomOf = append(l.places, cell), append(l.roomOf, middle)
		} else if cell >= 0 {
			l.roomsLeftOut = append(l.roomsLeftOut, middle)
		}
	}
	if l.places == nil {
		l.places = []int{l.middleOf(l.standing)}
	}
	l.divide(l.places)
}

// near returns the floor's cells within a distance of a point.
func (f *floor) near(p r2.Vec, distance float64) (cells []int) {
	at, reach := r2.Scale(1/f.pitch, r2.Sub(p, f.origin)), distance/f.pitch+1
	for y := max(int(at.Y-reach), 0); y < min(int(at.Y+reach)+1, f.height); y++ {
		for x := max(int(at.X-reach), 0); x < min(int(at.X+reach)+1, f.width); x++ {
			if cell := y*f.width + x; f.has[cell] && r2.Norm(r2.Sub(f.centre(cell), p)) <= distance {
				cells = append(cells, cell)
			}
		}
	}
	return cells
}

// farthest returns the roomy cell that is farthest from any place, or -1, and how far that is.
func (l *layout) farthest() (cell int, metres float64) {
	score := func(cell int) float64 { return l.metres(l.routes[cell].cost) * l.roominess(cell) }
	if cell = l.choose(l.standing, -1, score); cell < 0 {
		return -1, 0
	}
	return cell, score(cell)
}

// relax moves each place towards the middle of its region, as Lloyd's method
// does, but favours room to pass, and the open floor of junctions.
func (l *layout) relax(rounds int) {
	const forRoom, forOpenness = 2.0, 0.4
	for range rounds {
		sums, sizes, choices := make([]r2.Vec, len(l.places)), make([]int, len(l.places)), make([][]int, len(l.places))
		for _, cell := range l.cells {
			place := l.routes[cell].place
			sums[place], sizes[place] = r2.Add(sums[place], l.centre(cell)), sizes[place]+1
		}
		for _, cell := range l.standing {
			if place := int(l.routes[cell].place); place >= len(l.roomOf) || l.distance(cell, l.roomOf[place]) <= l.roomRadius(l.roomOf[place]) {
				choices[place] = append(choices[place], cell)
			}
		}
		for i, place := range l.places {
			middle, width := r2.Scale(1/float64(sizes[i]), sums[i]), math.Sqrt(l.area(sizes[i]))
			if cell := l.choose(choices[i], place, func(cell int) float64 {
				return forRoom*l.roominess(cell) + forOpenness*float64(l.openness[cell]) - r2.Norm2(r2.Sub(l.centre(cell), middle))/width
			}); cell >= 0 {
				l.places[i] = cell
			}
		}
		l.divide(l.places)
	}
}
