package strategy

import (
	"cmp"
	"slices"
)

// symmetries is a group of relabellings that leave a closed game as it is, such
// as the reflections of an empty room. Each entry that the search finds then has
// an image under each, for the price of a copy. A plan holds images as ordinary
// entries, so neither the players nor the proof know of symmetry.
type symmetries struct {
	blocks  []*block
	first   []blockNodes
	blockAt map[int32]*block
	group   [][]int32 // the identity is first
	product [][]uint8 // the place in group of the first after the second
}

// A kinship places an entry among the images of one original.
type kinship[E any] struct {
	family  *[]E  // by symmetry; the original is first
	element uint8 // the symmetry that makes this entry of the original
}

// symmetriesOf returns nil for a game in which it finds none.
func symmetriesOf(sp *space, w *watch) *symmetries {
	const bytesPerPair = 200 // for the graph and its search
	if !sp.closed || len(sp.blocks) == 0 || w.stopped() || !w.hasRoomFor(bytesPerPair*int64(sp.table.pairs)) {
		return nil
	}
	graph := newGameGraph(sp.blocks)
	y := &symmetries{blocks: sp.blocks, first: graph.first, blockAt: map[int32]*block{}, group: findSymmetries(graph, w.stopped)}
	if len(y.group) == 1 {
		return nil
	}
	for i, b := range sp.blocks {
		y.blockAt[y.first[i].block] = b
	}
	for _, outer := range y.group {
		y.product = append(y.product, convert(y.group, func(inner []int32) uint8 { return uint8(composed(y.group, outer, inner)) }))
	}
	y.evenCorners()
	return y
}

// A mapping is one symmetry, as it acts on one block.
type mapping struct {
	nodes        []int32
	from, to     blockNodes
	source, onto *block
}

func (y *symmetries) mapping(element uint8, b *block) mapping {
	nodes, from := y.group[element], y.first[b.number]
	onto := y.blockAt[nodes[from.block]]
	return mapping{nodes, from, y.first[onto.number], b, onto}
}

func (m mapping) state(place int) int { return int(m.nodes[int(m.from.states)+place] - m.to.states) }
func (m mapping) link(l int32) int32  { return m.nodes[m.from.links+l] - m.to.links }

func (m mapping) stageCase(place, evaderAction int) stageCase {
	return m.onto.stage.cases[m.nodes[m.from.cases+m.source.stage.caseOf[place][evaderAction]]-m.to.cases]
}

func (m mapping) action(number int) int {
	return m.onto.stage.actions[m.nodes[int(m.from.actions)+m.source.stage.actionOf[number]]-m.to.actions].number
}

// vector permutes the coordinates that belong to states, and keeps any after them.
func (m mapping) vector(v []float64) []float64 {
	image := slices.Clone(v)
	for place := range m.source.states {
		image[m.state(place)] = v[place]
	}
	return image
}

// evenCorners gives states that are images of each other the least of their corners, which the images' witnesses need.
func (y *symmetries) evenCorners() {
	for _, b := range y.blocks {
		for element := 1; element < len(y.group); element++ {
			m := y.mapping(uint8(element), b)
			for place, s := range b.states {
				if image := m.onto.states[m.state(place)]; s.corner < image.corner {
					image.corner, image.dodge = s.corner, make([]float64, len(m.onto.stage.caseOf[m.state(place)]))
					for action, chance := range s.dodge {
						image.dodge[m.stageCase(place, action).action] += chance
					}
				}
			}
		}
	}
}

// A symmetric entry is one that has images.
type symmetric[E any] interface {
	entry
	home() *block
	kin() *kinship[E]
	// image returns the entry's image, as yet without a witness.
	image(mapping) E
}

func (a *alpha) home() *block          { return a.block }
func (p *point) home() *block          { return p.block }
func (a *alpha) kin() *kinship[*alpha] { return &a.kinship }
func (p *point) kin() *kinship[*point] { return &p.kinship }

func (a *alpha) image(m mapping) *alpha { return &alpha{block: m.onto, values: m.vector(a.values)} }
func (p *point) image(m mapping) *point { return &point{block: m.onto, vector: m.vector(p.vector)} }

// familyOf returns the original of e and its images. Only the thread that owns e may make them.
func familyOf[E symmetric[E]](y *symmetries, e E) []E {
	if y == nil {
		return []E{e}
	}
	if e.kin().family == nil {
		family := make([]E, len(y.group))
		for element := range family {
			if family[element] = e; element > 0 {
				family[element] = e.image(y.mapping(uint8(element), e.home()))
			}
			*family[element].kin() = kinship[E]{&family, uint8(element)}
		}
	}
	return *e.kin().family
}

// distinctImages returns e and those of its images that differ.
func distinctImages[E symmetric[E]](y *symmetries, e E) (list []E) {
	for _, image := range familyOf(y, e) {
		if !slices.ContainsFunc(list, func(other E) bool {
			return other.home() == image.home() && slices.Equal(other.coordinates(), image.coordinates())
		}) {
			list = append(list, image)
		}
	}
	return list
}

// imagesOf returns the shares that the witness of an image has, given those of its original.
func imagesOf[E symmetric[E]](y *symmetries, m mapping, element uint8, shares []share[E]) []share[E] {
	images := convert(shares, func(s share[E]) share[E] {
		family := familyOf(y, s.entry)
		return share[E]{family[y.product[element][s.entry.kin().element]], s.weight, m.link(s.link)}
	})
	slices.SortStableFunc(images, func(a, b share[E]) int { return cmp.Compare(a.link, b.link) })
	return images
}

// laterBytes is the memory that the images of an entry will take for their witnesses, which have this many items each.
func (y *symmetries) laterBytes(items int) int64 {
	const bytesPerItem = 24
	if y == nil {
		return 0
	}
	return int64(bytesPerItem * items * (len(y.group) - 1))
}

// completeAlpha gives an image its witness. The search never needs one, so only the images that reach a plan pay for it.
func (y *symmetries) completeAlpha(a *alpha) {
	if a.element > 0 {
		original := (*a.family)[0]
		m := y.mapping(a.element, original.block)
		a.moves = convert(original.moves, func(played move) move { return move{m.action(played.action), played.weight} })
		a.next = imagesOf(y, m, a.element, original.next)
	}
}

func (y *symmetries) completePoint(p *point) {
	if p.element > 0 {
		original := (*p.family)[0]
		m := y.mapping(p.element, original.block)
		p.replies = convert(original.replies, func(r reply) reply {
			at := m.stageCase(int(r.state), int(r.action))
			return reply{at.state, at.action, r.weight}
		})
		p.next = imagesOf(y, m, p.element, original.next)
	}
}
