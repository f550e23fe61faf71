package navmap

import (
	"image"
	"slices"
)

// HasFree reports whether any pixel is free.
func (m *Map) HasFree() bool { return slices.Contains(m.pixels, free) }

// WhyNoFloor names the likely cause, and its cure, for a map that has little or no free space.
// It is empty if the image suggests none.
func (m *Map) WhyNoFloor() string {
	var count [masked + 1]int
	whole := image.Rect(0, 0, m.Width, m.Height)
	within := m.boundsOf(occupied, whole).Union(m.boundsOf(free, whole)) // a wide grey margin says nothing
	if within.Empty() {
		within = whole
	}
	for row := within.Min.Y; row < within.Max.Y; row++ {
		for column := within.Min.X; column < within.Max.X; column++ {
			count[m.at(column, row)]++
		}
	}
	const mostly = 4 // times the free pixels
	switch {
	case m.transparent > mostly*count[free] && 2*m.transparent > count[unknown]:
		return "the floor is transparent, and a transparent pixel is unknown space: flatten the image on to white, and save it with no alpha channel"
	case count[unknown] > mostly*count[free] && count[unknown] > count[occupied]:
		return "the floor is unknown space, which counts as an obstacle: paint it white in an image editor, or make the map " +
			"again with ray tracing on (in RTAB-Map, Grid/RayTracing). If it is drawn in a light grey, raise free_thresh"
	case count[occupied] > mostly*count[free]:
		return "nearly all of it reads as occupied: check its negate and free_thresh"
	}
	return ""
}
