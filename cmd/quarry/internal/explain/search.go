package explain

import (
	"fmt"
	"math"
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/scene"
	"quarry/search"
)

// Robots writes a number of robots.
func Robots(count int) string {
	if count == 1 {
		return "1 robot"
	}
	return fmt.Sprintf("%d robots", count)
}

// Duration writes a time to the second, or to the minute if it takes hours.
func Duration(seconds float64) string {
	whole := int(math.Round(seconds))
	switch {
	case whole < 100:
		return fmt.Sprintf("%d s", whole)
	case whole < 3600:
		return fmt.Sprintf("%d min %d s", whole/60, whole%60)
	}
	return fmt.Sprintf("%d h %d min", whole/3600, whole%3600/60)
}

// RobotsUsed counts the robots that leave their starts. If none has to, it counts all, for their scans do the work.
// In a likely plan, all drive to the base.
func RobotsUsed(plan *search.Plan) int {
	movers := map[int]bool{}
	for _, step := range plan.Steps() {
		movers[step.Robot] = true
	}
	if len(movers) == 0 || plan.Promise() == search.Likely {
		return len(plan.Game().Robots)
	}
	return len(movers)
}

// Promise says what a search's plan guarantees, what it takes, and what it leaves out.
func Promise(plan *search.Plan) []string {
	if plan.Promise() == search.Likely {
		return append(likelyPromise(plan), blindSpots(plan))
	}
	promise, kind := "The promise is sure: however the intruder moves, it is seen before the end.", "sweep"
	if plan.Promise() == search.Still {
		promise, kind = "The promise is still: the robots see all the floor, and find whoever stays put. Somebody on the move may slip by.", "tour"
	}
	used, team := RobotsUsed(plan), len(plan.Game().Robots)
	effort := fmt.Sprintf("The %s takes %s, and %.1f m of driving by %s.", kind, Duration(plan.Seconds()), plan.Metres(), Robots(used))
	switch {
	case plan.Metres() == 0:
		effort = "No robot has to move: all the floor is in sight from the start."
	case used < team:
		effort += fmt.Sprintf(" The plan also counts on the scans of the %s that it leaves parked.", Robots(team-used))
	}
	return []string{promise, effort, blindSpots(plan)}
}

func likelyPromise(plan *search.Plan) []string {
	by := func(chance float64) string { return Duration(plan.SecondsTo(chance)) }
	bounds := plan.Bounds()
	return []string{
		fmt.Sprintf("The promise is likely: whatever the intruder does, the chance of having seen it is at least 50%% after %s, 90%% after %s and 99%% after %s.",
			by(0.5), by(0.9), by(search.FinalChance)),
		fmt.Sprintf("If a find is worth 100 at once, and half as much every %s, the team earns at least %.1f. With the plan's own moves it cannot be sure of more than %.1f.",
			Duration(plan.HalfLife()), math.Floor(10*bounds.Lower)/10, math.Ceil(10*bounds.Upper)/10),
		fmt.Sprintf("The plan also holds a tour, which finds whoever stays put. That takes %s, and %.1f m of driving.", Duration(plan.Seconds()), plan.Metres()),
	}
}

func blindSpots(plan *search.Plan) string {
	var boxes []game.Rect
	for _, spot := range plan.BlindSpots() {
		boxes = append(boxes, geometry.Around(geometry.Segment{From: spot.At, To: spot.At}, spot.Radius))
	}
	if boxes == nil {
		return "There are no blind spots."
	}
	return fmt.Sprintf("The promise leaves out %.2f m² of blind spots, which no robot can see: %s.", plan.BlindArea(), whereabouts(boxes))
}

// Shortfall says why a plan that was just solved is not sure, and how many robots would do.
func Shortfall(plan *search.Plan) (sentences []string) {
	shortfall, team := plan.Shortfall(), Robots(len(plan.Game().Robots))
	switch {
	case shortfall == nil:
		return nil
	case shortfall.Glimpsed:
		return []string{
			fmt.Sprintf("No team can sweep %.1f m² of the floor: %s.", Area(shortfall.Unseen), whereabouts(shortfall.Unseen)),
			"The robots cannot get near it, and see it only through gaps that the intruder can dash out of between two scans.",
			"Let the robots in, shut that floor off with arena.walls, raise perception.scan_rate or lower intruder.speed.",
		}
	case len(shortfall.Unseen) == 0:
		sentences = []string{fmt.Sprintf("No sweep was found for %s.", team)}
	default:
		sentences = []string{
			fmt.Sprintf("No sweep was found for %s. The best attempt left %.1f m² unseen: %s.", team, Area(shortfall.Unseen), whereabouts(shortfall.Unseen)),
			whatDefeats(plan.Game(), shortfall),
		}
	}
	if shortfall.Enough == 0 {
		return append(sentences, "No larger team was found to be enough in the time: quarry size tries for longer.")
	}
	return append(sentences, fmt.Sprintf("%s would do.", Robots(shortfall.Enough)))
}

// Defeat says in a few words what floor kept a team from a sweep. It is empty if none did, or none is known.
func Defeat(plan *search.Plan) string {
	shortfall := plan.Shortfall()
	if shortfall == nil || len(shortfall.Unseen) == 0 {
		return ""
	}
	return fmt.Sprintf("%.1f m² %s", Area(shortfall.Unseen), whereabouts(shortfall.Unseen))
}

// Teams sums up the plans of [search.Size].
func Teams(plans []*search.Plan) string {
	largest := plans[len(plans)-1]
	team := Robots(len(largest.Game().Robots))
	if largest.Promise() != search.Sure {
		return fmt.Sprintf("No sweep was found for %s or fewer.", team)
	}
	return fmt.Sprintf("A sweep by %s is sure to find anybody, in %s.", team, Duration(largest.Seconds()))
}

// whatDefeats tells floor that is too wide for the sight from floor that has too many ways round.
func whatDefeats(g *game.Search, shortfall *search.Shortfall) string {
	const notable = 0.2
	walls := g.Layout().Sight
	tooFar := slices.DeleteFunc(slices.Clone(shortfall.Unseen), func(r game.Rect) bool {
		return !slices.ContainsFunc(shortfall.Guards, func(guard game.Point) bool {
			return guard.Distance(scene.Middle(r)) > g.Sight && walls.Clear(guard, scene.Middle(r), 0)
		})
	})
	if Area(tooFar) > notable*Area(shortfall.Unseen) {
		return fmt.Sprintf("The floor there is too wide for a sight of %g m: while a robot looks at one side, the intruder passes on the other.", g.Sight)
	}
	return "That floor has more ways out than the team can watch: when a robot goes in to look, the intruder gets round a wall or an obstacle, back to floor that was cleared."
}

// Area is that of rectangles which do not overlap.
func Area(rects []game.Rect) (area float64) {
	for _, r := range rects {
		area += r.Size().X * r.Size().Y
	}
	return area
}

// whereabouts names a point in the thick of some rectangles, and says if others lie far from it.
func whereabouts(rects []game.Rect) string {
	const around, mostTried = 2.0, 200
	var best game.Rect
	most := 0.0
	for i := 0; i < len(rects); i += len(rects)/mostTried + 1 {
		window, near := geometry.Around(geometry.Segment{From: scene.Middle(rects[i]), To: scene.Middle(rects[i])}, around), 0.0
		for _, r := range rects {
			if part, meets := geometry.Overlap(r, window); meets {
				near += Area([]game.Rect{part})
			}
		}
		if near > most {
			best, most = rects[i], near
		}
	}
	if most < 0.8*Area(rects) {
		return "round " + geometry.Format(scene.Middle(best)) + " and elsewhere"
	}
	return "round " + geometry.Format(scene.Middle(best))
}
