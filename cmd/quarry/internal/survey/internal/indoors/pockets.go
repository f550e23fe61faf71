package indoors

import (
	"cmp"
	"slices"

	"quarry/internal/geometry"
)

// A rim is one outline of the floor, as points a short step apart. It goes round twice, so that any stretch of it is a slice.
type rim []rimPoint

const rimStep = 0.2 // metres

type rimPoint struct {
	at, solid geometry.Vec // on the floor, and in what bounds it there
	sum       tally        // from the rim's first point to here
}

// A tally adds up along a rim.
type tally struct {
	lengths [frontier + 1]float64 // by what the floor ends at
	walls   geometry.Vec          // the sum of the steps along walls
	swept   float64               // twice the area, seen from the origin
}

// seen is the length along which the floor ends at something, and not at the unknown at large.
func (t tally) seen() float64 { return t.lengths[wall] + t.lengths[clutter] }

func (r rim) total() tally { return r[len(r)/2].sum }

// bordersOf returns along how many metres a floor ends at something, and along how many at the frontier.
func bordersOf(rims []rim) (seen, open float64) {
	for _, r := range rims {
		seen, open = seen+r.total().seen(), open+r.total().lengths[frontier]
	}
	return seen, open
}

func (f *finder) rims(kind func(geometry.Vec) border) (rims []rim) {
	const shortest = 8
	g := f.grid
	stride := max(1, int(rimStep/g.Pitch))
	for _, outline := range g.Outlines(g.Mask(f.piece)) {
		var r rim
		var kinds []border
		for i := 0; i < len(outline) && len(outline) >= shortest*stride; i += stride {
			solid := f.wallBeside(outline[i])
			r, kinds = append(r, rimPoint{at: g.Centre(outline[i]), solid: solid}), append(kinds, kind(solid))
		}
		r = append(r, r...)
		for i := 1; i < len(r); i++ {
			r[i].sum = r[i-1].sum
			r[i].sum.lengths[kinds[i%len(kinds)]] += r[i].at.Distance(r[i-1].at)
			if kinds[i%len(kinds)] == wall {
				r[i].sum.walls = r[i].sum.walls.Add(r[i].at.Sub(r[i-1].at))
			}
			r[i].sum.swept += r[i-1].at.Cross(r[i].at)
		}
		if r != nil {
			rims = append(rims, r)
		}
	}
	return rims
}

// A pocket is the floor between a stretch of a rim and the line that joins its ends.
type pocket struct {
	rim         rim
	first, last int
	mouth       geometry.Segment
	area, score float64
	bounds      geometry.Rect
}

// A strictness says how many metres of frontier a pocket needs for each metre of wall.
type strictness float64

const surely, likely, perhaps strictness = 5, 1.3, 0.4

// pockets returns those that look most like leaks, and do not overlap.
func (f *finder) pockets(rims []rim, s strictness) (chosen []pocket) {
	seen, _ := bordersOf(rims)
	for _, r := range rims {
		points := len(r) / 2
		taken := make([]bool, points)
		isTaken := func(i int) bool { return taken[i%points] }
		for _, p := range r.candidates(s, seen/3) {
			if isTaken(p.first) || isTaken(p.last) || isTaken((p.first+p.last)/2) || !f.isOpen(r[p.first].at, r[p.last].at) {
				continue
			}
			outline := p.outline()
			if slices.ContainsFunc(f.named(), func(at geometry.Vec) bool { return encloses(outline, at) }) {
				continue
			}
			for i := p.first; i <= p.last; i++ {
				taken[i%points] = true
			}
			p.bounds = geometry.BoundsOf(outline...)
			chosen = append(chosen, p)
		}
	}
	return chosen
}

// candidates returns the pockets that have frontier enough, the best first. None holds more than so much of what was seen.
func (r rim) candidates(s strictness, mostSeen float64) (found []pocket) {
	const widestMouth, leastScore, leastArea = 8.0, 0.5, 0.15
	points := len(r) / 2
	if r.total().lengths[frontier] < leastScore {
		return nil
	}
	for first, a := range r[:points] {
		for last := first + 2; last < first+points; last++ {
			b := &r[last]
			if b.sum.seen()-a.sum.seen() > mostSeen {
				break
			}
			mouth := geometry.Segment{From: a.solid, To: b.solid}
			if width := mouth.Length(); width > widestMouth {
				last += int((width - widestMouth) / (2 * rimStep))
				continue
			}
			area, score := (b.sum.swept-a.sum.swept+b.at.Cross(a.at))/2, s.score(a.sum, b.sum, mouth)
			if score >= leastScore && area >= leastArea {
				found = append(found, pocket{rim: r, first: first, last: last, mouth: mouth, area: area, score: score})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b pocket) int { return cmp.Compare(b.score, a.score) })
	return found
}

// score says how much like a leak the pocket between two points of a rim is, in metres of frontier. A wall that faces
// the mouth says nothing, for a beam from there ends on it. One that runs away from the mouth was seen from within.
func (s strictness) score(from, to tally, mouth geometry.Segment) float64 {
	along := func(kind border) float64 { return to.lengths[kind] - from.lengths[kind] }
	width := max(mouth.Length(), rimStep)
	facing := max(0, to.walls.Sub(from.walls).Dot(mouth.To.Sub(mouth.From))/width)
	// The wider a mouth is, the likelier it is a line across a room.
	return along(frontier) - float64(s)*(along(wall)-0.8*facing+along(clutter)/3) - width*(1.2+0.2*width)
}

// isOpen reports whether a line crosses no wall.
func (f *finder) isOpen(from, to geometry.Vec) bool {
	line := geometry.Path{from, to}
	for along := 0.0; along < from.Distance(to); along += f.grid.Pitch / 2 {
		if f.grid.Occupied[f.grid.At(line.At(along))] {
			return false
		}
	}
	return true
}

func (p pocket) outline() (points []geometry.Vec) {
	for _, point := range p.rim[p.first : p.last+1] {
		points = append(points, point.solid)
	}
	return points
}

func (p pocket) holds(other pocket) bool {
	return &p.rim[0] == &other.rim[0] && p.first <= other.first && other.last <= p.last
}

func (p pocket) middle() geometry.Vec { return p.bounds.Min.Add(p.bounds.Max).Scale(0.5) }
