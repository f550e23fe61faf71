package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"quarry/internal/scene"
)

// hunt draws an episode of a route game, with one map for each stage. Of a
// longer one than most it draws stages at even steps, and the ways between them.
func (f floor) hunt(stages episode, most int, seed uint64) Figure {
	const gap, tallest = 14, 510
	shown := spread(len(stages), most)
	f = f.legible(20, 225, stripWidth)
	f = f.fit(f.width, tallest)
	columns := min(max(int((stripWidth+gap)/(max(f.width, 150)+gap)), 1), len(shown))
	rows := (len(shown) + columns - 1) / columns
	columns = (len(shown) + rows - 1) / rows
	f = f.fit(min((stripWidth+gap)/float64(columns)-gap, 2*f.width), min(tallest, 2*f.height))
	pitch := xy{max(f.width, 150) + gap, stageHead + f.height + gap}
	maps := Figure{float64(columns)*pitch.x - gap, float64(rows)*pitch.y - gap, func(p pen) {
		for i, number := range shown {
			panel := p.moved(float64(i%columns)*pitch.x, float64(i/columns)*pitch.y)
			panel.write(label, xy{0, 8}, alignLeft, stages.title(f.Arena, number))
			panel.write(note, xy{0, 21}, alignLeft, note.shorten(f.knowledge(stages, number), pitch.x-gap))
			if panel = panel.moved(0, stageHead); stages[number].Final {
				f.drawPaths(panel, stages, 0, f.Pursuers()+1)
			} else {
				f.drawStage(panel, stages[shown[max(i-1, 0)]:number+1])
			}
		}
	}}
	keys := append(f.robotKeys(""), f.graphKeys("in sight")...)
	keys = append(keys, key{"where the evader may be", func(p pen, at xy) { drawChance(p, at, 5) }})
	keys = append(keys, moveKeys()...)
	if len(shown) < len(stages) {
		keys = append(keys, lineKey("the way since the last map", trail(grey)))
	}
	return titled("A hunt, by minimax play", stages.summary(f.Arena, seed), withLegend(maps, 480, keys))
}

// spread picks at most so many of the numbers below count, at even steps, and always the last.
func spread(count, most int) (numbers []int) {
	most = min(most, count)
	for i := range most - 1 {
		numbers = append(numbers, int(math.Round(float64(i*(count-1))/float64(most-1))))
	}
	return append(numbers, count-1)
}

// knowledge says what the pursuers know at a stage.
func (f floor) knowledge(stages episode, number int) string {
	stage := stages[number]
	if stage.Final {
		return "the paths taken"
	}
	places := len(scene.Pursuer(f.Arena, decisionOf(f.Arena, stage.State, stage.Pursuer)).Evaders)
	known := fmt.Sprintf("at one of %d places", places)
	if slices.ContainsFunc(f.SplitPercept(stage.Agent.Percept), func(class int) bool { _, evader := f.SplitClass(class); return evader >= 0 }) {
		known = "in sight"
	} else if places == 1 {
		known = "unseen, but known"
	}
	return fmt.Sprintf("evader %s; worth at least %s", known, scene.AtLeast(stage.Pursuer.Bound))
}

func drawChance(p pen, at xy, radius float64) {
	p.disc(scene.ChanceColour, at, radius)
	p.ring(stroke{colour: scene.Faded(scene.EvaderColour, 0.6), width: 0.4}, at, radius)
}

// drawStage draws the last of some stages, with the ways by which the robots came there from the first.
func (f floor) drawStage(p pen, stages episode) {
	stage := stages[len(stages)-1]
	positions := f.Positions(stage.State)
	pursuer := scene.Pursuer(f.Arena, decisionOf(f.Arena, stage.State, stage.Pursuer))
	evader := scene.Evader(f.Arena, decisionOf(f.Arena, stage.State, stage.Evader))
	f.drawGround(p)
	f.drawSight(p, positions)
	f.drawWalls(p)
	f.drawGraph(p)
	for robot := range positions {
		if len(stages) > 2 {
			p.lines(trail(scene.RobotColour(f.Arena, robot)), f.line(stages.way(f.Arena, robot)))
		}
	}
	radius := func(d scene.Dot) float64 {
		if len(pursuer.Evaders) == 1 { // there is nothing to compare it with
			return f.robotRadius(f.Pursuers()) + 6
		}
		return f.placeRadius() + 0.8 + min(max(0.55*f.scale*f.spacing(), 15), 19)*math.Sqrt(d.Weight)
	}
	slices.SortStableFunc(pursuer.Evaders, func(a, b scene.Dot) int { return cmp.Compare(b.Weight, a.Weight) })
	for _, dot := range pursuer.Evaders {
		drawChance(p, f.at(dot.At), radius(dot))
	}
	for _, dot := range pursuer.Pursuers {
		p.ring(stroke{colour: scene.PursuerColour, width: 0.7}, f.at(dot.At), radius(dot))
	}
	options := slices.Concat(pursuer.Options, evader.Options)
	taken, tips := f.drawOptions(p, options, positions)
	for i, option := range options {
		if option.Chance < 1-scene.Negligible { // a lone arrow says as much
			f.labelOption(p, option, tips[i], &taken)
		}
	}

	// Only the likeliest places have a number if it must stand beside the disc.
	const leastLabelled = 0.095
	style := lettering{size: 7, colour: ink}
	for _, dot := range pursuer.Evaders {
		fits := 2*radius(dot) > style.width(dot.Chance)+1
		if (fits || dot.Weight >= leastLabelled) && len(pursuer.Evaders) > 1 {
			places := f.around(style, dot.Chance, f.at(dot.At), math.Pi/2, radius(dot))
			if fits {
				places = slices.Insert(places, 0, f.at(dot.At))
			}
			p.write(style, taken.claim(style, dot.Chance, places...), alignCentre, dot.Chance)
		}
	}
}
