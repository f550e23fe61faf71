package scene

import (
	"cmp"
	"slices"

	"quarry/internal/geometry"
)

// Rules are what a picture needs of a game with two sides. An Arena has them.
type Rules interface {
	ReturnCeiling() float64
	Classify(pursuer, evader geometry.Vec) int
	JoinPercept(classes []int) int
	SplitActionAt(percept, action int) []int
	Path(robot int, from geometry.Vec, move int) []geometry.Vec
}

// A Side is the pursuers or the evader.
type Side int

// The two sides.
const (
	Pursuer Side = iota
	Evader
)

// A Decision is one side's decision at one stage.
type Decision struct {
	Side      Side
	Positions []geometry.Vec // the true ones, when the stage began; the evader's is the last
	Action    int
	Strategy  []float64
	Belief    []Particle
}

// A Particle is one state of a belief.
type Particle struct {
	Positions []geometry.Vec
	Weight    float64
	Value     float64 // the pursuer's lower bound in this state
}

// A Panel is what is shown of a [Decision].
type Panel struct {
	Evaders  []Dot // where the evader may be, the likeliest first
	Pursuers []Dot // where a pursuer may be, apart from where it is
	Options  []Option

	ceiling float64 // the greatest that a bound can be
}

// A Dot is a position with its probability.
type Dot struct {
	At     geometry.Vec
	Weight float64
	Value  float64 // the least of the pursuer's lower bounds in the states that it stands for
}

// An Option is one place to which a robot's strategy may take it. Moves that
// end alike are one option, and To is From for those that wait or are blocked.
type Option struct {
	Robot    int
	From, To geometry.Vec
	Path     geometry.Path // with both ends
	Chance   float64
	Drawn    bool
}

// Panel gathers the belief by position, and the strategy by robot.
func (d Decision) Panel(rules Rules) (panel Panel) {
	const negligible = 1e-9
	panel.ceiling = rules.ReturnCeiling()
	evader := len(d.Positions) - 1
	for _, p := range d.Belief {
		if d.Side == Evader && p.Weight < negligible { // the pursuer's bound counts however unlikely a state is
			continue
		}
		panel.Evaders = append(panel.Evaders, Dot{p.Positions[evader], p.Weight, p.Value})
		for robot, at := range p.Positions[:evader] {
			if at != d.Positions[robot] {
				panel.Pursuers = append(panel.Pursuers, Dot{at, p.Weight, p.Value})
			}
		}
	}
	same := func(at geometry.Vec) geometry.Vec { return at }
	panel.Evaders, panel.Pursuers = merged(panel.Evaders, same), merged(panel.Pursuers, same)
	if d.Side == Evader {
		panel.Options = d.options(rules, evader, func(action int) int { return action })
		return panel
	}
	percept := d.percept(rules)
	for robot := range evader {
		panel.Options = append(panel.Options, d.options(rules, robot, func(action int) int { return rules.SplitActionAt(percept, action)[robot] })...)
	}
	return panel
}

// percept is the one that the pursuers decided on, which numbers their actions.
func (d Decision) percept(rules Rules) int {
	believed, evader := d.Positions, len(d.Positions)-1
	if len(d.Belief) > 0 {
		believed = d.Belief[0].Positions
	}
	var classes []int
	for _, at := range believed[:evader] {
		classes = append(classes, rules.Classify(at, believed[evader]))
	}
	return rules.JoinPercept(classes)
}

// merged makes one dot of all those that have the same site, and puts the likeliest first.
func merged(dots []Dot, siteOf func(geometry.Vec) geometry.Vec) (sites []Dot) {
	index := map[geometry.Vec]int{}
	for _, dot := range dots {
		dot.At = siteOf(dot.At)
		if i, known := index[dot.At]; known {
			sites[i] = Dot{dot.At, sites[i].Weight + dot.Weight, min(sites[i].Value, dot.Value)}
		} else {
			index[dot.At], sites = len(sites), append(sites, dot)
		}
	}
	slices.SortStableFunc(sites, func(a, b Dot) int { return cmp.Compare(b.Weight, a.Weight) })
	return sites
}

func (d Decision) options(rules Rules, robot int, moveOf func(action int) int) (list []Option) {
	from := d.Positions[robot]
	for action, chance := range d.Strategy {
		path := rules.Path(robot, from, moveOf(action))
		to := path[len(path)-1]
		i := slices.IndexFunc(list, func(o Option) bool { return o.To == to })
		if i < 0 {
			i, list = len(list), append(list, Option{Robot: robot, From: from, To: to, Path: path})
		}
		list[i].Chance += chance
		list[i].Drawn = list[i].Drawn || action == d.Action
	}
	return slices.DeleteFunc(list, func(o Option) bool { return o.Chance < Negligible && !o.Drawn })
}
