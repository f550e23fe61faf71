package world

import (
	"slices"

	"quarry/internal/geometry"
)

// Walk moves a walker, a disc of the given radius, by a short step. One that meets a wall, a box or a robot slides along it, or stays.
func (w *World) Walk(walker *Walker, step geometry.Vec, radius float64) {
	for _, try := range []geometry.Vec{step, {X: step.X}, {Y: step.Y}} {
		from, to := walker.At, walker.At.Add(try)
		// Whoever is too near already may still get away.
		bumps := func(before, after float64) bool { return after < radius && after < before }
		hitsBox := slices.ContainsFunc(w.Boxes, func(box geometry.Rect) bool { return bumps(box.Distance(from), box.Distance(to)) })
		hitsRobot := slices.ContainsFunc(w.Bases, func(b *Base) bool { return bumps(b.Pose.At.Distance(from)-b.radius, b.Pose.At.Distance(to)-b.radius) })
		if try.Len() > geometry.Rounding && !hitsBox && !hitsRobot && w.site.Sight.Clear(from, to, radius-geometry.Rounding) {
			walker.StepTo(to)
			return
		}
	}
}
