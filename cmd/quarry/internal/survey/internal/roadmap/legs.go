package roadmap

import (
	"cmp"
	"image"
	"math"
	"slices"

	"quarry/internal/geometry"
)

// A laser sees a bench, a shelf or a line of desks as a row of legs. A row is one large obstacle, so the aisles beside it get edges.
const (
	widestStep = 0.9  // from one leg to the next, in metres
	offTheLine = 0.15 // how far a leg may stand from where the row points
	leastLegs  = 4
)

// legs finds small obstacles by the square, of side widestStep, that they stand in.
type legs map[image.Point][]*obstacle

func squareOf(p geometry.Vec) image.Point {
	return image.Pt(int(math.Floor(p.X/widestStep)), int(math.Floor(p.Y/widestStep)))
}

func (l legs) near(o *obstacle) (near []*obstacle) {
	at := o.spread.middle()
	for i := range 9 {
		for _, other := range l[squareOf(at).Add(image.Pt(i%3-1, i/3-1))] {
			if other != o && other.spread.middle().Distance(at) <= widestStep {
				near = append(near, other)
			}
		}
	}
	return near
}

// extend adds to a row of two or more each leg that goes on in its direction, at about its own step.
func (l legs) extend(row []*obstacle) []*obstacle {
	const uneven = 0.4 // of a step
	for {
		last := row[len(row)-1]
		step := last.spread.middle().Sub(row[0].spread.middle()).Scale(1 / float64(len(row)-1))
		near := l.near(last)
		next := slices.IndexFunc(near, func(o *obstacle) bool {
			to := o.spread.middle().Sub(last.spread.middle())
			return math.Abs(to.Cross(step)) < offTheLine*step.Len() && math.Abs(to.Dot(step)/step.Dot(step)-1) < uneven
		})
		if next < 0 {
			return row
		}
		row = append(row, near[next])
	}
}

func lengthOf(row []*obstacle) float64 {
	return row[0].spread.middle().Distance(row[len(row)-1].spread.middle())
}

// groupLegs makes one large obstacle of each row or cluster of small ones that has some length.
func groupLegs(all []*obstacle, shortest float64) {
	small := slices.DeleteFunc(slices.Clone(all), func(o *obstacle) bool { return o.large || o.spread.count == 0 })
	l := legs{}
	for _, o := range small {
		l[squareOf(o.spread.middle())] = append(l[squareOf(o.spread.middle())], o)
	}
	l.findRows(small, shortest)
	l.findClusters(small, shortest)
}

// findRows takes the closest rows first, for legs in a grid line up both ways.
func (l legs) findRows(small []*obstacle, shortest float64) {
	var rows [][]*obstacle
	for _, first := range small {
		for _, second := range l.near(first) {
			row := l.extend([]*obstacle{first, second})
			// The shadows between two beams line up too, so the legs at the ends must have been seen.
			if first.seen && row[len(row)-1].seen && len(row) >= leastLegs && lengthOf(row) >= shortest {
				rows = append(rows, row)
			}
		}
	}
	// Of a row and a part of it, the whole comes first.
	looseness := func(row []*obstacle) float64 { return lengthOf(row) / (float64(len(row)) - 2) }
	slices.SortStableFunc(rows, func(a, b []*obstacle) int { return cmp.Compare(looseness(a), looseness(b)) })
	for _, row := range rows {
		if !slices.ContainsFunc(row, func(o *obstacle) bool { return o.large }) {
			group(row)
		}
	}
}

// findClusters marks the legs that stand close together over some length, as under a table with its chairs.
func (l legs) findClusters(small []*obstacle, shortest float64) {
	const closeTogether, leastInACluster = 0.6, 8
	met := map[*obstacle]bool{}
	for _, first := range small {
		if met[first] || first.large || !first.seen {
			continue
		}
		met[first] = true
		cluster, points := []*obstacle{first}, []geometry.Vec(nil)
		for i := 0; i < len(cluster); i++ {
			points = append(points, cluster[i].spread.middle())
			for _, o := range l.near(cluster[i]) {
				if !met[o] && !o.large && o.seen && o.spread.middle().Distance(points[i]) <= closeTogether {
					met[o], cluster = true, append(cluster, o)
				}
			}
		}
		if len(cluster) >= leastInACluster && geometry.BoundsOf(points...).Size().Len() >= shortest {
			group(cluster)
		}
	}
}

func group(legs []*obstacle) {
	for _, o := range legs {
		o.large, o.group = true, legs[0]
	}
}
