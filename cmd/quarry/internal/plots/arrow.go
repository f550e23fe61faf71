package plots

import (
	"image/color"
	"math"
	"slices"
)

// arrow draws a solid arrow or a hollow one along a line, with a shaft of the given width.
func (p pen) arrow(colour color.Color, solid bool, width float64, line ...xy) {
	shaft, barb := width/2, width/2+2.2
	tip := line[len(line)-1]
	for len(line) > 2 && line[len(line)-2].distance(tip) < 2*barb { // the head is straight
		line = line[:len(line)-1]
	}
	last := line[len(line)-2]
	neck := tip.towards(last, min(1.7*barb, 0.99*tip.distance(last)))
	line = append(slices.Clone(line[:len(line)-1]), neck)
	side := func(sign float64) (points []xy) {
		for i, at := range line {
			points = append(points, aside(at, line[max(i-1, 0)], line[min(i+1, len(line)-1)], sign*shaft))
		}
		return append(points, aside(neck, neck, tip, sign*barb))
	}
	back := side(-1)
	slices.Reverse(back)
	shape := slices.Concat(side(1), []xy{tip}, back)
	if solid {
		p.fill(colour, shape)
	} else {
		p.fill(white, shape)
	}
	p.outline(stroke{colour: colour, width: 0.7}, shape)
}

// arrowhead draws a head alone, with its base at one place, pointing to another.
func (p pen) arrowhead(colour color.Color, at, to xy, barb float64) {
	if at != to {
		p.fill(colour, []xy{aside(at, at, to, barb), at.towards(to, 2*barb), aside(at, at, to, -barb)})
	}
}

// aside returns the place that lies a distance to one side of a line, where it passes from before through at to after.
func aside(at, before, after xy, distance float64) xy {
	unit := func(from, to xy) xy {
		length := math.Max(from.distance(to), 1e-9)
		return xy{(to.x - from.x) / length, (to.y - from.y) / length}
	}
	in, out := unit(before, at), unit(at, after)
	along := unit(xy{}, in.plus(out.x, out.y))
	return at.plus(-distance*along.y, distance*along.x)
}
