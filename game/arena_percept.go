package game

import (
	"slices"

	"quarry/perception"
)

// Network returns the classifier that every pursuer carries.
func (a *Arena) Network() *perception.Network { return a.network }

// Classify returns one pursuer's class. The evader's position matters only in
// a game with sight.
func (a *Arena) Classify(pursuer, evader Point) int {
	if a.grid.Sight > 0 {
		return a.network.Classify(pursuer.X, pursuer.Y, evader.X, evader.Y)
	}
	return a.network.Classify(pursuer.X, pursuer.Y)
}

// Percept implements [Model]: it joins the pursuers' classes, as
// [Arena.JoinPercept] does. With one pursuer it is that pursuer's class.
func (a *Arena) Percept(s State) (percept int) {
	if !a.fits(s) {
		return 0
	}
	evader := position(s, a.Pursuers())
	for pursuer := a.Pursuers() - 1; pursuer >= 0; pursuer-- {
		percept = percept*a.network.Classes() + a.Classify(position(s, pursuer), evader)
	}
	return percept
}

// JoinPercept returns the percept made of one class for each pursuer.
func (a *Arena) JoinPercept(classes []int) (percept int) {
	for _, class := range slices.Backward(classes) {
		percept = percept*a.network.Classes() + class
	}
	return percept
}

// SplitPercept undoes [Arena.JoinPercept].
func (a *Arena) SplitPercept(percept int) (classes []int) {
	for range a.Pursuers() {
		classes = append(classes, percept%a.network.Classes())
		percept /= a.network.Classes()
	}
	return classes
}
