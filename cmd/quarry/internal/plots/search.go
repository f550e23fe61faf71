package plots

import (
	"context"
	"fmt"
	"math"
	"slices"

	"quarry/cmd/quarry/internal/explain"
	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/search"
)

var blindColour = scene.RGB("blind", 0x1f262e)

// Sweep draws the floor that a search's plan leaves unseen, at so many moments from its start to its end.
func Sweep(ctx context.Context, plan *search.Plan, panels int) (paper.Figure, error) {
	steps := plan.Steps()
	moments := momentsOf(steps, panels)
	unseen, err := plan.Unseen(ctx, moments...)
	if err != nil {
		return paper.Figure{}, err
	}
	g := scene.NewGround(plan.Game().Layout())
	scale, columns := panelsFor(g, len(moments))
	positions, done := startsOf(plan.Game()), 0
	var figures []paper.Figure
	for i, moment := range moments {
		s := g.Scene(scale)
		for _, step := range steps[done:moment] {
			s.Ways("tracks", scene.TrackLine, step.Path)
			positions[step.Robot] = step.Path[len(step.Path)-1]
		}
		done = moment
		s.Light(positions)
		shadeUnseen(s, unseen[i])
		markBlind(s, plan)
		s.Team(positions)
		title := fmt.Sprintf("After step %d", moment)
		if moment == 0 {
			title = "At the start"
		}
		figures = append(figures, paper.Captioned(title, fmt.Sprintf("%.1f m² unseen", explain.Area(unseen[i])), paper.Map(s)))
	}
	title, meaning := "A sure sweep", "where the intruder may still be"
	switch plan.Promise() {
	case search.Likely:
		title, meaning = "The tour that a likely plan also holds, for whoever stays put", "not seen yet"
	case search.Still:
		title, meaning = "A tour that finds whoever stays put", "not seen yet"
	}
	keys := []paper.Key{paper.Swatch(meaning, scene.UnseenColour, scene.Stroke{}), paper.LineKey("driven since the last picture", scene.TrackLine)}
	keys = slices.Concat(keys, searchKeys(g, plan, "in sight"))
	explanation := fmt.Sprintf("%s, %d steps, %.0f m, %s.", explain.Robots(len(positions)), len(steps), plan.Metres(), explain.Duration(plan.Seconds()))
	return paper.Titled(title, explanation, paper.WithLegend(paper.Grid(columns, 14, figures...), 480, keys)), nil
}

// momentsOf returns numbers of steps done, spread evenly over the metres, with the start and the end among them.
func momentsOf(steps []search.Step, count int) (moments []int) {
	driven := []float64{0}
	for i, step := range steps {
		driven = append(driven, driven[i]+geometry.Path(step.Path).Length())
	}
	count = min(count, len(driven))
	for i, least := 0, 0; i < count-1; i++ {
		moment, _ := slices.BinarySearch(driven, driven[len(steps)]*float64(i)/float64(count-1))
		moment = min(max(moment, least), len(driven)-count+i)
		moments, least = append(moments, moment), moment+1
	}
	return append(moments, len(steps))
}

// panelsFor sizes panels by the floor, and sets as many in a row as make the sheet a little wider than high.
func panelsFor(g *scene.Ground, count int) (scale float64, columns int) {
	size := g.Bounds.Size()
	side := min(max(9*max(size.X, size.Y), 260), 480)
	columns = min(max(int(math.Ceil(math.Sqrt(1.1*float64(count)*size.Y/size.X))), 1), count)
	rows := (count + columns - 1) / columns
	return g.Fit(side, side), (count + rows - 1) / rows
}

func startsOf(g *game.Search) (starts []geometry.Vec) {
	for _, robot := range g.Robots {
		starts = append(starts, robot.Start)
	}
	return starts
}

func shadeUnseen(s *scene.Scene, unseen []game.Rect) {
	var boxes []geometry.Path
	for _, r := range unseen {
		boxes = append(boxes, scene.Box(r.Min, r.Max))
	}
	s.Area(scene.Layer{Name: "unseen", Level: scene.ShadeLevel}, scene.UnseenColour, scene.Stroke{}, boxes...)
}

// markBlind draws even the smallest blind spot large enough to be found.
func markBlind(s *scene.Scene, plan *search.Plan) {
	const leastRadius = 1.6 // points
	var discs []geometry.Path
	for _, spot := range plan.BlindSpots() {
		discs = append(discs, scene.Circle(s.At(spot.At), max(spot.Radius*s.Scale, leastRadius)))
	}
	s.On("blind_spots", scene.MarkLevel).Fill(blindColour, discs...)
}

func searchKeys(g *scene.Ground, plan *search.Plan, inSight string) []paper.Key {
	keys := paper.GroundKeys(g, inSight)
	if plan != nil && plan.BlindArea() > 0 {
		keys = append(keys, paper.Swatch(fmt.Sprintf("blind spots, %.2f m²", plan.BlindArea()), blindColour, scene.Stroke{}))
	}
	colour, mark := g.Livery(0)
	return append(keys, paper.BadgeKey("a robot", colour, mark))
}

// SearchFloor draws a search's floor and starts, and its blind spots unless the plan is nil.
func SearchFloor(searched *game.Search, plan *search.Plan) paper.Figure {
	g, starts := scene.NewGround(searched.Layout()), startsOf(searched)
	size := g.Bounds.Size()
	side := min(max(20*max(size.X, size.Y), 520), 1100)
	s := g.Scene(g.Fit(side, side))
	s.Light(starts)
	if plan != nil {
		markBlind(s, plan)
	}
	s.Team(starts)
	explanation := fmt.Sprintf("A search by %s with a sight of %g m, on %.1f m by %.1f m.", explain.Robots(len(starts)), searched.Sight, size.X, size.Y)
	return paper.Titled("The floor", explanation, paper.WithLegend(paper.MapWithAxes(s), 300, searchKeys(g, plan, "in sight at the start")))
}
