package pixelcheck

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"quarry/internal/geometry"
	"quarry/search"
)

// A drive is one way in which the robots may go through a plan's steps.
type drive struct {
	*world
	steps  []search.Step
	random *rand.Rand

	at    []vec
	along []float64 // how far each step has come
	over  []bool
	held  []bool // of each robot: it waits until no other can go on
}

// unseenAfter drives the steps, and returns the square metres on which the intruder may then be.
// Every so many scans, on average, a robot is held up wherever it is.
func (w *world) unseenAfter(steps []search.Step, heldEvery int, random *rand.Rand) (float64, error) {
	d := drive{world: w, steps: steps, random: random, along: make([]float64, len(steps)), over: make([]bool, len(steps))}
	for _, robot := range w.game.Robots {
		d.at, d.held = append(d.at, robot.Start), append(d.held, false)
	}
	s := newScan(w)
	s.place(d.at, random)
	u := newUnseen(s)
	for slices.Contains(d.over, false) {
		if random.IntN(heldEvery) == 0 {
			d.held[random.IntN(len(d.held))] = true
		}
		if !d.advance() {
			d.held[random.IntN(len(d.held))] = false
			continue
		}
		if err := d.checkRoom(); err != nil {
			return 0, err
		}
		s.place(d.at, random)
		u.look()
	}
	return float64(u.count) * w.Resolution * w.Resolution, nil
}

// advance moves each robot that may, as far as it gets between two scans. It loses no time at a corner or between steps.
func (d *drive) advance() (moved bool) {
	over := slices.Clone(d.over)
	for robot := range d.at {
		metres := d.game.Robots[robot].Speed / d.game.ScanRate
		for i := 0; i < len(d.steps) && metres > 0 && !d.held[robot]; i++ {
			step, path := d.steps[i], geometry.Path(d.steps[i].Path)
			if step.Robot != robot || d.over[i] {
				continue
			}
			if slices.ContainsFunc(step.After, func(earlier int) bool { return !over[earlier] }) {
				break
			}
			d.along[i] += metres
			metres = d.along[i] - path.Length()
			d.at[robot], d.over[i], moved = path.At(d.along[i]), metres >= 0, true
		}
	}
	return moved
}

// checkRoom fails if any poses within the tolerance would have a robot touch something.
func (d *drive) checkRoom() error {
	const rounding = 1e-6
	for i, robot := range d.game.Robots {
		room := robot.Radius + robot.Tolerance - rounding
		if d.touches(d.solid, d.at[i], room) {
			return fmt.Errorf("%s may touch a wall or the mask at %s", robot.Name, geometry.Format(d.at[i]))
		}
		for j, other := range d.game.Robots[:i] {
			if d.at[i].Distance(d.at[j]) < room+other.Radius+other.Tolerance {
				return fmt.Errorf("%s may touch %s at %s", robot.Name, other.Name, geometry.Format(d.at[i]))
			}
		}
	}
	return nil
}
