package intruder

import (
	"slices"

	"quarry/internal/geometry"
)

// unseen is the set of nodes that an intruder can have reached without being seen. It works at the set's edge
// alone, so a scan costs little however large the floor is.
type unseen struct {
	floor  *Floor
	routes *routes
	views  views
	alive  []bool
	count  int
	edge   []node // alive, and next to one that is not
	flips  []node

	scan    int32
	checked []int32 // the scan at which a node was last found out of sight
}

func newUnseen(f *Floor, robots []geometry.Vec, among []bool) *unseen {
	u := &unseen{floor: f, routes: newRoutes(f), views: f.newViews(len(robots)), scan: 1}
	u.alive, u.checked = make([]bool, len(f.open)), make([]int32, len(f.open))
	for i, robot := range robots {
		u.views[i].moveTo(robot)
	}
	for _, n := range f.nodes {
		if (among == nil || among[n]) && u.hidden(n) {
			u.flip(n)
		}
	}
	u.findEdge(f.nodes)
	return u
}

func (u *unseen) hidden(n node) bool {
	if u.checked[n] != u.scan && !u.views.show(u.floor.position(n), u.floor.Body+beamGap/2) {
		u.checked[n] = u.scan
	}
	return u.checked[n] == u.scan
}

func (u *unseen) flip(n node) {
	u.alive[n], u.flips = !u.alive[n], append(u.flips, n)
	if u.alive[n] {
		u.count++
	} else {
		u.count--
	}
}

// advance lets the intruder go a stride, and the robots scan. It returns the nodes that have changed.
func (u *unseen) advance(robots []geometry.Vec, stride int32) []node {
	u.scan, u.flips = u.scan+1, nil
	suspects := slices.Clone(u.edge)
	for i, robot := range robots {
		if u.views[i].moveTo(robot) {
			suspects = u.appendLit(suspects, &u.views[i])
		}
	}
	for n := range u.routes.spread(u.edge, stride, func(_, to node) bool { return !u.alive[to] }) {
		if !u.alive[n] && u.hidden(n) {
			u.flip(n)
			suspects = append(suspects, n)
		}
	}
	for i := 0; i < len(suspects); i++ {
		n := suspects[i]
		if !u.alive[n] || u.hidden(n) {
			continue
		}
		u.flip(n)
		for _, offset := range u.floor.offsets {
			if u.alive[n+offset] {
				suspects = append(suspects, n+offset)
			}
		}
	}
	u.findEdge(suspects)
	return u.flips
}

// appendLit adds the live nodes under a few of a view's beams, for sight through a gap may fall far from the edge.
func (u *unseen) appendLit(nodes []node, v *view) []node {
	const every = 11
	for beam := int(u.scan) * 4 % every; beam < len(v.depths); beam += every {
		heading := geometry.Polar(1, v.angleOf(beam))
		for along := v.depth(beam); along > 0; along -= 2 * spacing {
			if n := u.floor.nearest(v.from.Add(heading.Scale(along))); u.alive[n] {
				nodes = append(nodes, n)
			}
		}
	}
	return nodes
}

func (u *unseen) findEdge(among []node) {
	u.edge = u.edge[:0]
	for _, n := range among {
		for way, offset := range u.floor.offsets {
			if u.alive[n] && u.floor.open[n]&(1<<way) != 0 && !u.alive[n+offset] {
				u.edge = append(u.edge, n)
				break
			}
		}
	}
	slices.Sort(u.edge)
	u.edge = slices.Compact(u.edge)
}
