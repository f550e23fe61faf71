package symmetry

import (
	"slices"

	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A symmetric entry is one that has images.
type symmetric[E any] interface {
	space.Entry
	InOrbit() *space.Orbit[E]
	Moved(to *space.Block, coordinates []float64) E
}

// orbitOf returns the original of e and its images. Only the thread that owns e may make them.
func orbitOf[E symmetric[E]](y *Group, e E) []E {
	if len(y.group) <= 1 {
		return []E{e}
	}
	if e.InOrbit().Images == nil {
		images := make([]E, len(y.group))
		for element := range images {
			if images[element] = e; element > 0 {
				m := y.mapping(uint8(element), e.Home())
				images[element] = e.Moved(m.onto, m.vector(e.Coordinates()))
			}
			*images[element].InOrbit() = space.Orbit[E]{Images: &images, Element: uint8(element)}
		}
	}
	return *e.InOrbit().Images
}

// distinctImages returns e and those of its images that differ.
func distinctImages[E symmetric[E]](y *Group, e E) (list []E) {
	for _, image := range orbitOf(y, e) {
		if !slices.ContainsFunc(list, func(other E) bool {
			return other.Home() == image.Home() && slices.Equal(other.Coordinates(), image.Coordinates())
		}) {
			list = append(list, image)
		}
	}
	return list
}

// AddAlpha puts an alpha and its images in their blocks' pools.
func (y *Group) AddAlpha(a *space.Alpha) {
	y.reserve(len(a.Values), len(a.Moves)+len(a.Next))
	for _, image := range distinctImages(y, a) {
		image.Block.Alphas.Add(image)
	}
}

// AddPoint puts a point and its images in their blocks' pools.
func (y *Group) AddPoint(p *space.Point) {
	y.reserve(0, len(p.Replies)+len(p.Next))
	for _, image := range distinctImages(y, p) {
		image.Block.Points.Add(image)
	}
}

// reserve counts what an entry may take when the plan is made: its images' witnesses, and the bytes of the file.
func (y *Group) reserve(values, witnessItems int) {
	const bytesPerImageItem, bytesPerFileItem = 24, 10
	y.budget.Reserve(int64(bytesPerImageItem*witnessItems*(y.Order()-1) + bytesPerFileItem*(values+witnessItems)*y.Order()))
}

// imagesOf returns the shares that the witness of an image has, given those of its original.
func imagesOf[E symmetric[E]](y *Group, m mapping, element uint8, shares []space.Share[E]) []space.Share[E] {
	images := vector.Map(shares, func(s space.Share[E]) space.Share[E] {
		images := orbitOf(y, s.Entry)
		return space.Share[E]{Entry: images[y.product[element][s.Entry.InOrbit().Element]], Weight: s.Weight, Link: m.link(s.Link)}
	})
	space.SortByLink(images)
	return images
}

// CompleteAlpha gives an image its witness. The search never needs one, so only the images that reach a plan pay for it.
func (y *Group) CompleteAlpha(a *space.Alpha) {
	if a.Element > 0 {
		original := (*a.Images)[0]
		m := y.mapping(a.Element, original.Block)
		a.Moves = vector.Map(original.Moves, func(played space.Move) space.Move {
			return space.Move{Action: m.action(played.Action), Weight: played.Weight}
		})
		a.Next = imagesOf(y, m, a.Element, original.Next)
	}
}

// CompletePoint is like [Group.CompleteAlpha].
func (y *Group) CompletePoint(p *space.Point) {
	if p.Element > 0 {
		original := (*p.Images)[0]
		m := y.mapping(p.Element, original.Block)
		p.Replies = vector.Map(original.Replies, func(r space.Reply) space.Reply {
			at := m.stageCase(int(r.State), int(r.Action))
			return space.Reply{State: at.State, Action: at.Action, Weight: r.Weight}
		})
		p.Next = imagesOf(y, m, p.Element, original.Next)
	}
}
