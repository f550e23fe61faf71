package explain

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"quarry/game"
)

// point writes a position to the centimetre.
func point(p game.Point) string {
	return fmt.Sprintf("[%g, %g]", math.Round(100*p.X)/100+0, math.Round(100*p.Y)/100+0)
}

// called names a pursuer after the word "the".
func called(r game.Robot) string {
	if r.Name == "pursuer" {
		return r.Name
	}
	return fmt.Sprintf("pursuer %q", r.Name)
}

// spots names positions as the game's files do: by a place's id, or a cell's column and row.
func spots(a *game.Arena, positions []game.Point) string {
	const mostNamed = 8
	kind, names := "cell", []string{}
	for _, p := range positions {
		column, row := a.Grid().CellAt(p)
		name := fmt.Sprintf("[%d, %d]", column, row)
		if place, found := a.Layout().PlaceNear(p); found {
			kind, name = "place", fmt.Sprint(place.ID)
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 1 {
		return kind + " " + names[0]
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed-1], fmt.Sprintf("%d more", len(names)-mostNamed+1))
	}
	return kind + "s " + list(names)
}

func list(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

func middle(positions []game.Point) (mean game.Point) {
	for _, p := range positions {
		mean = mean.Add(game.Point{X: p.X / float64(len(positions)), Y: p.Y / float64(len(positions))})
	}
	return mean
}

// encircled returns the middle of the largest obstacle that a round of positions goes about.
func encircled(a *game.Arena, round []game.Point) (centre game.Point, found bool) {
	largest := 0.0
	for _, r := range a.Obstacles() {
		if p, area := middle([]game.Point{r.Min, r.Max}), r.Size().X*r.Size().Y; area > largest && inside(p, round) {
			centre, largest, found = p, area, true
		}
	}
	return centre, found
}

// inside counts the sides of a polygon that a ray from a point crosses.
func inside(p game.Point, polygon []game.Point) (odd bool) {
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		if (from.Y > p.Y) != (to.Y > p.Y) && p.X < from.X+(p.Y-from.Y)*(to.X-from.X)/(to.Y-from.Y) {
			odd = !odd
		}
	}
	return odd
}
