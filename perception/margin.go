package perception

import (
	"cmp"
	"slices"
)

// roundingMargin is taken off every margin, in metres, to cover rounding error.
const roundingMargin = 1e-9

// Margins says how far the positions that a network reads may move before
// their class changes. It is safe for concurrent use.
type Margins struct {
	network  *Network
	farthest float64
	bounds   Rect
	regions  *regionTree // nil if margins can only be bounded
}

// Margins prepares to measure margins at positions within a rectangle. None
// is given as more than the rectangle's longer side.
func (n *Network) Margins(bounds Rect) *Margins {
	m := &Margins{network: n, bounds: bounds, farthest: max(bounds.Size().X, bounds.Size().Y)}
	// A measured pose may lie outside the rectangle, and the network still answers.
	rim := Point{X: m.farthest, Y: m.farthest}
	if regions, err := n.Preimage(Rect{Min: bounds.Min.Sub(rim), Max: bounds.Max.Add(rim)}); err == nil && len(regions) > 0 {
		m.regions = newRegionTree(regions)
	}
	return m
}

// Exact reports whether margins come from the preimage. If not, as with more
// than two inputs, they are proved lower bounds.
func (m *Margins) Exact() bool { return m.regions != nil }

// At returns a distance, at most limit, such that moving each of the positions
// by less leaves their class as it is. A lower limit makes it quicker. It
// returns 0 unless the positions make up the network's inputs.
func (m *Margins) At(limit float64, positions ...Point) float64 {
	input := make([]float64, 0, 2*len(positions))
	for _, p := range positions {
		input = append(input, p.X, p.Y)
	}
	class := m.network.Classify(input...)
	if class < 0 {
		return 0
	}
	limit = min(limit, m.farthest)
	if !m.Exact() || !m.bounds.Contains(positions[0]) {
		return m.network.provedMargin(input, class, limit)
	}
	return max(0, min(limit, m.regions.nearest(positions[0], class, limit+2*roundingMargin)-roundingMargin))
}

// A regionTree is regions sorted by place, for finding the nearest.
type regionTree struct {
	bounds Rect
	class  int // that of all its regions, or -1
	leaf   polygon
	halves [2]*regionTree
}

func newRegionTree(regions []Region) *regionTree {
	leaves := make([]*regionTree, len(regions))
	for i, r := range regions {
		leaves[i] = &regionTree{bounds: r.Bounds(), class: r.Class, leaf: r.Polygon}
	}
	return treeOf(leaves, true)
}

func treeOf(leaves []*regionTree, byX bool) *regionTree {
	if len(leaves) == 1 {
		return leaves[0]
	}
	slices.SortFunc(leaves, func(a, b *regionTree) int {
		if byX {
			return cmp.Compare(a.bounds.Min.X, b.bounds.Min.X)
		}
		return cmp.Compare(a.bounds.Min.Y, b.bounds.Min.Y)
	})
	low, high := treeOf(leaves[:len(leaves)/2], !byX), treeOf(leaves[len(leaves)/2:], !byX)
	t := &regionTree{bounds: widened(low.bounds, high.bounds), class: -1, halves: [2]*regionTree{low, high}}
	if low.class == high.class {
		t.class = low.class
	}
	return t
}

// nearest returns the distance from p to a region of another class, or limit if that is less.
func (t *regionTree) nearest(p Point, class int, limit float64) float64 {
	switch {
	case t.class == class || t.bounds.Distance(p) >= limit:
		return limit
	case t.leaf != nil:
		return min(limit, t.leaf.distance(p))
	}
	first, second := t.halves[0], t.halves[1]
	if second.bounds.Distance(p) < first.bounds.Distance(p) {
		first, second = second, first
	}
	return second.nearest(p, class, first.nearest(p, class, limit))
}
