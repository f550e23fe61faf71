package explain

import (
	"fmt"
	"math"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/strategy"
)

// A TurtleBot 3's pace, in metres and radians a second. A game with two sides has none of its own.
const usualSpeed, usualTurnRate = 0.22, 1.5

// A Deadline is the least chance of a capture within so many moves.
type Deadline struct {
	Moves   int     `json:"moves"`
	Seconds float64 `json:"seconds"` // if each move is as slow as the slowest
	Chance  float64 `json:"chance"`
}

// CaptureBy returns what a lower bound proves against any evader, at a few rising deadlines. It is nil if that is nothing.
//
// Let v be the bound as a share of the reward, and p the chance of a capture within k moves. Such a capture is worth
// at most 1, and a later one at most d = discountᵏ⁺¹. So v ≤ p + (1 − p)·d, and p ≥ (v − d)/(1 − d).
func CaptureBy(m game.Model, b strategy.Bounds) (deadlines []Deadline) {
	v, ok := CaptureChance(m, b)
	if !ok || v == 0 {
		return nil
	}
	pace := slowestMove(m)
	for _, share := range []float64{0.6, 0.8, 0.95} {
		wanted := share * v
		moves := max(1, math.Ceil(math.Log((v-wanted)/(1-wanted))/math.Log(m.Discount()))-1)
		if len(deadlines) == 0 || int(moves) > deadlines[len(deadlines)-1].Moves {
			d := math.Pow(m.Discount(), moves+1)
			deadlines = append(deadlines, Deadline{int(moves), moves * pace, (v - d) / (1 - d)})
		}
	}
	return deadlines
}

// slowestMove returns the seconds that a robot takes for it, if it must first turn right round, and stops to turn at each corner.
func slowestMove(m game.Model) (seconds float64) {
	a, err := game.ArenaOf(m)
	if err != nil {
		return 0
	}
	drive := func(path geometry.Path) {
		turns := math.Pi
		for i := 1; i+1 < len(path); i++ {
			turns += math.Abs(path.Corner(i))
		}
		seconds = max(seconds, path.Length()/usualSpeed+turns/usualTurnRate)
	}
	for _, edge := range a.Layout().Edges {
		drive(edge.Path)
	}
	for _, robot := range a.Robots() {
		for _, step := range robot.Moves {
			drive(geometry.Path{{}, step})
		}
	}
	return seconds
}

// minutes rounds up.
func minutes(seconds float64) string { return count(int(math.Ceil(seconds/60)), "minute") }

func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
