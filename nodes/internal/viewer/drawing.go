package viewer

import (
	"errors"
	"reflect"

	"quarry/internal/geometry"
	"quarry/internal/scene"
)

// An overlay is all that the page and RViz lay over the ground, but for the robots, which move too often.
type overlay struct {
	lit    []geometry.Vec // where the stage began: the game's rule of sight is from there
	panels [2]scene.Panel // by side
	moving [2]bool
}

// draw lays a view's moves and shadings over a scene.
func (o overlay) draw(s *scene.Scene, view scene.View) {
	s.Light(o.lit)
	s.MakeRoom(o.lit)
	var options []scene.Option
	for _, side := range view.Sides {
		options = append(options, o.panels[side].Options...)
	}
	s.Moves(options)
	for _, shading := range view.Shadings {
		s.Shade(shading, o.panels[shading.Side])
	}
}

// shown returns what of a game goes with a shading.
func (v view) shown(g *scene.Ground, shading string) (shown scene.View) {
	for _, whole := range g.Views() {
		for _, how := range whole.Shadings {
			if how.Layer == shading {
				return scene.View{Sides: whole.Sides, Shadings: []scene.Shading{how}}
			}
			if shading == everyShading {
				shown.Shadings = append(shown.Shadings, how)
			}
		}
	}
	for side, moving := range v.moving {
		if moving && shading == everyShading { // later the robots have left the places that the arrows start from
			shown.Sides = append(shown.Sides, scene.Side(side))
		}
	}
	return shown
}

func (b *Board) snapshot() snapshot {
	v := b.view()
	now := snapshot{standing: v.standing, view: v, draw: func(s *scene.Scene, shading string) { v.draw(s, v.shown(b.ground, shading)) }}
	if v.Episodes > 0 && v.Bounds != nil {
		now.caption = "mean return " + v.MeanReturn + ", bounds " + v.Bounds.LowerText + " to " + v.Bounds.UpperText
	}
	return now
}

// editionOf returns a number that changes when the overlay does, so that nobody draws the same one twice.
func (b *Board) editionOf(o overlay) int {
	if b.edition == 0 || !reflect.DeepEqual(o, b.drawn) {
		b.edition, b.drawn = b.edition+1, o
	}
	return b.edition
}

// A drawing is a scene for the page.
type drawing struct {
	Scale  float64
	Size   geometry.Vec
	Shapes []scene.Shape
	Radii  []float64 // the robots'
}

// drawingOf draws the view that has a shading, at a scale in points to the metre.
func drawingOf(subject Subject, shading string, scale float64) (drawing, error) {
	const greatest = 1e6
	if !(scale > 1/greatest && scale < greatest) {
		return drawing{}, errors.New("the scale is out of range")
	}
	s := subject.base().ground.Scene(scale)
	subject.snapshot().draw(s, shading)
	s.NamePlaces()
	d := drawing{Scale: scale, Size: s.Size, Shapes: s.Shapes()}
	for robot := range s.Robots {
		d.Radii = append(d.Radii, s.RobotRadius(robot))
	}
	return d, nil
}
