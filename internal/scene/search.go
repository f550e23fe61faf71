package scene

import (
	"quarry/internal/geometry"
)

// The colours and lines of a search.
var (
	UnseenColour    = RGB("unseen", 0x9f8fd0)
	NeverSeenColour = RGB("never_seen", 0x5b47a0)
	SightingColour  = EvaderColour
	FoundColour     = RGB("stop", 0xb3141f)
	TrackLine       = Stroke{Colour: PursuerColour, Width: 1.3}
)

// A Search is what the robots have done and seen, in metres. Any part may be empty.
type Search struct {
	Robots            []geometry.Vec  // from which they see
	Unseen, NeverSeen []geometry.Path // polygons
	Tracks            []geometry.Path
	Sightings         []geometry.Vec
	Found             *geometry.Vec
}

// Search draws a search, but for the robots themselves.
func (s *Scene) Search(search Search) {
	const sightingRadius, foundRadius = 3, 11 // in points
	s.Light(search.Robots)
	s.MakeRoom(search.Robots)
	s.Area(Layer{"unseen", ShadeLevel}, UnseenColour, Stroke{}, search.Unseen...)
	s.Area(Layer{"never_seen", ShadeLevel}, NeverSeenColour, Stroke{}, search.NeverSeen...)
	s.Ways("tracks", TrackLine, search.Tracks...)
	for _, at := range search.Sightings {
		s.On("sightings", MarkLevel).Fill(SightingColour, Circle(s.At(at), sightingRadius))
	}
	if at := search.Found; at != nil {
		s.On("found", LabelLevel).Ring(Stroke{Colour: FoundColour, Width: 2.5}, s.At(*at), foundRadius)
	}
}
