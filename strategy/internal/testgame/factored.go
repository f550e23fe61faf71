package testgame

import (
	"math/rand/v2"
	"slices"

	"quarry/game"
	"quarry/strategy/internal/vector"
)

// A Parted game is a [Game] that is made of two parts, and says so. Its teams come in pairs that play alike.
type Parted struct {
	*Game
	teams, places int
	pursuers      [][][]game.Transition // by team and action
	evader        [][][]game.Transition // by place and action
	blocked       map[[2]int][][2]int   // by the pairs of two teams
}

// RandomParted has slip on both sides, blocked moves, percepts that tell something of the place, and states that end it.
func RandomParted(seed uint64, discount float64) *Parted {
	r := rand.New(rand.NewPCG(seed, 4))
	pairs := 1 + r.IntN(2)
	g := &Parted{Game: &Game{Beta: discount, Steps: map[[3]int]Step{}}, teams: 2 * pairs, places: 3 + r.IntN(2), blocked: map[[2]int][][2]int{}}
	moves := func(parts int, slips bool) []game.Transition {
		if slip := r.Float64() / 2; slips {
			return []game.Transition{{To: r.IntN(parts), Probability: slip}, {To: r.IntN(parts), Probability: 1 - slip}}
		}
		return []game.Transition{{To: r.IntN(parts), Probability: 1}}
	}
	for place := range g.places {
		g.evader = append(g.evader, [][]game.Transition{{{To: place, Probability: 1}}, moves(g.places, seed%2 == 0), {{To: (place + 1) % g.places, Probability: 1}}})
	}
	var rewards []float64
	var classes []int
	for pair := range pairs {
		actions := [][]game.Transition{moves(g.teams, seed%3 == 0), {{To: (2*pair + 1) % g.teams, Probability: 1}}}
		twins := vector.Map(actions, func(ways []game.Transition) []game.Transition {
			return vector.Map(ways, func(w game.Transition) game.Transition { w.To ^= 1; return w })
		})
		slices.Reverse(twins)
		g.pursuers = append(g.pursuers, actions, twins)
		if from := r.IntN(g.places); seed%4 == 1 {
			g.blocked[[2]int{pair, r.IntN(pairs)}] = [][2]int{{from, (from + 1) % g.places}}
		}
		for range g.places {
			rewards, classes = append(rewards, 20*r.Float64()-10), append(classes, r.IntN(5)/4)
		}
	}
	g.tabulate(rewards, classes, r.IntN(2*g.places))
	return g
}

// tabulate writes the steps out. Rewards and classes are by pair of teams, and place. The game ends at one place, if it has it.
func (g *Parted) tabulate(rewards []float64, classes []int, ending int) {
	g.First, g.Pursuer = make([]float64, g.teams*g.places), slices.Repeat([]int{2}, 2*g.teams)
	for s := range g.First {
		team, place := s/g.places, s%g.places
		g.Percepts, g.Evader = append(g.Percepts, 2*team+classes[team/2*g.places+place]), append(g.Evader, len(g.evader[place]))
		if team == 0 {
			g.First[s] = 1 / float64(g.places)
		}
		for pair := range 2 * len(g.evader[place]) {
			step := Step{Reward: rewards[team/2*g.places+place]}
			for _, way := range g.MovePursuers(team, pair%2) {
				for _, flight := range g.MoveEvader(place, pair/2) {
					if slices.Contains(g.Blocked(team, way.To), [2]int{place, flight.To}) {
						flight.To = place
					}
					if place != ending {
						step.Outcomes = append(step.Outcomes, game.Outcome{State: g.State(way.To, flight.To), Probability: way.Probability * flight.Probability})
					}
				}
			}
			g.Steps[[3]int{s, pair % 2, pair / 2}] = step
		}
	}
}

// Factors implements [game.Factored].
func (g *Parted) Factors() game.Factors { return g }

// Parts implements [game.Factors].
func (g *Parted) Parts() (teams, places int) { return g.teams, g.places }

// State implements [game.Factors].
func (g *Parted) State(team, place int) game.State { return State(team*g.places + place) }

// Locate implements [game.Factors].
func (g *Parted) Locate(s game.State) (team, place int, ok bool) {
	return int(s.Env[0]) / g.places, int(s.Env[0]) % g.places, true
}

// MovePursuers implements [game.Factors].
func (g *Parted) MovePursuers(team, action int) []game.Transition { return g.pursuers[team][action] }

// MoveEvader implements [game.Factors].
func (g *Parted) MoveEvader(place, action int) []game.Transition { return g.evader[place][action] }

// Blocked implements [game.Factors].
func (g *Parted) Blocked(from, to int) [][2]int { return g.blocked[[2]int{from / 2, to / 2}] }

// Representative implements [game.Factors].
func (g *Parted) Representative(team int) int { return team &^ 1 }
