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
	for _, image := range distinctImages(y, a) {
		image.Block.AddAlpha(image)
	}
}

// AddPoint puts a point and its images in their blocks' pools.
func (y *Group) AddPoint(p *space.Point) {
	for _, image := range distinctImages(y, p) {
		image.Block.Points.Add(image)
	}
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

// AlphaWitness returns the witness of an alpha. The searches never need that of an image, so it is made only for a plan.
func (y *Group) AlphaWitness(a *space.Alpha) ([]space.Move, []space.Share[*space.Alpha]) {
	if a.Element == 0 {
		return a.Moves, a.Next
	}
	original := (*a.Images)[0]
	m := y.mapping(a.Element, original.Block)
	return vector.Map(original.Moves, func(played space.Move) space.Move {
			return space.Move{Action: m.action(played.Action), Weight: played.Weight}
		}),
		imagesOf(y, m, a.Element, original.Next)
}

// PointWitness is like [Group.AlphaWitness].
func (y *Group) PointWitness(p *space.Point) ([]space.Reply, []space.Share[*space.Point]) {
	if p.Element == 0 {
		return p.Witness()
	}
	original := (*p.Images)[0]
	m := y.mapping(p.Element, original.Block)
	replies, next := original.Witness()
	return vector.Map(replies, func(r space.Reply) space.Reply {
		at := m.stageCase(int(r.State), int(r.Action))
		return space.Reply{State: at.State, Action: at.Action, Weight: r.Weight}
	}), imagesOf(y, m, p.Element, next)
}
