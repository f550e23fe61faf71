package gazebo

import (
	"math"

	"quarry/game"
)

// Camera returns the pose from which the arena fills the window, with its longer side across.
func (w world) Camera() string {
	const pitch, aspect, fill = 1.15, 1.2, 0.94 // the window opens a little wider than high
	size, yaw := w.bounds.Size(), math.Pi/2
	if size.Y > aspect*size.X {
		size, yaw = game.Point{X: size.Y, Y: size.X}, math.Pi
	}
	across := fill * math.Tan(w.Release.FieldOfView/2*math.Pi/180)
	sin, cos := math.Sincos(pitch)
	// The near corners are the first to leave the view, by its sides or by its foot.
	distance := size.Y/2*cos + w.height + max(size.X/2/across, size.Y/2*sin*aspect/across)
	return numbers(w.Middle.X-distance*cos*math.Cos(yaw), w.Middle.Y-distance*cos*math.Sin(yaw), distance*sin, 0, pitch, yaw)
}
