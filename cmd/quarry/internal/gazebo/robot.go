package gazebo

import (
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/layout"
)

// leastRadius is that of the smallest robot built, in metres. A game's may be a point.
const leastRadius = 0.02

// A robot is a disc on two wheels and two skids, none of which stands out past its rim.
type robot struct {
	Name, Model, Colour string
	At                  geometry.Vec
	Radius              float64
	Halo                float64 // the radius of a flat disc that makes a small robot easy to see, or 0
	HaloColour          string
}

// RadiusOf returns the radius of the body that a game's robot is given.
func RadiusOf(r layout.Robot) float64 { return max(r.Radius, leastRadius) }

func robotOf(r layout.Robot, easyToSee float64) robot {
	body := robot{Name: r.Name, Model: r.Name, Colour: pursuerColour, HaloColour: pursuerHaloColour, At: r.Starts[0], Radius: RadiusOf(r)}
	if r.Name == "world" {
		body.Model = "world-robot" // SDFormat reserves the name
	}
	if r.Evader {
		body.Colour, body.HaloColour = evaderColour, evaderHaloColour
	}
	if easyToSee > 1.3*body.Radius {
		body.Halo = easyToSee
	}
	return body
}

// stand moves the robot aside if its start is too near another: in a game they may share a position.
func (r *robot) stand(floor *geometry.Floor, others []robot) error {
	const gap, step, directions = 0.15, 0.01, 32 // the drivers hold still with less than 0.08 m between rims
	bounds := floor.Bounds()
	for distance := 0.0; distance < bounds.Min.Distance(bounds.Max); distance += max(step, distance/100) {
		for i := range directions {
			p := r.At.Add(geometry.Polar(distance, 2*math.Pi*float64(i)/directions))
			crowded := slices.ContainsFunc(others, func(o robot) bool { return p.Distance(o.At) < r.Radius+o.Radius+gap })
			if !crowded && floor.Clear(p, p, r.Radius) && floor.Clear(r.At, p, 0) {
				r.At = p
				return nil
			}
		}
	}
	return badinput.Errorf("the arena has no room for %s to stand %g m clear of the other robots", r.Name, gap)
}

// Scaled returns lengths that are given in radii.
func (r robot) Scaled(radii ...float64) string {
	for i := range radii {
		radii[i] *= r.Radius
	}
	return numbers(radii...)
}

type inertia struct{ Mass, Moment float64 }

// Ball returns the inertia of a solid ball, of a size that is given in radii.
func (r robot) Ball(mass, radii float64) inertia {
	size := radii * r.Radius
	return inertia{mass, 0.4 * mass * size * size}
}

// Sides says how many radii to the left of the centre each wheel is.
func (robot) Sides() map[string]float64 { return map[string]float64{"left": 0.65, "right": -0.65} }
