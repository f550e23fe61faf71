package game

import (
	"fmt"
	"slices"
	"strconv"

	"quarry/perception"
)

// Network returns the classifier that every pursuer carries.
func (a *Arena) Network() *perception.Network { return a.network }

// Sees reports whether the evader is within a pursuer's sight. In a route game
// the line between them must also be clear.
func (a *Arena) Sees(pursuer, evader Point) bool { return a.rules.sees(pursuer, evader) }

// Classes is how many classes one pursuer can perceive. They are the network's,
// except in a route game with sight: see [Arena.SplitClass].
func (a *Arena) Classes() int { return a.rules.classes() }

// ClassName says in words what one pursuer's class means.
func (a *Arena) ClassName(class int) string { return a.rules.className(class) }

// Classify returns one pursuer's class. The evader's position matters only in
// a game with sight.
func (a *Arena) Classify(pursuer, evader Point) int {
	return a.rules.perceive(pursuer, evader, pursuer, evader)
}

// Perceive is [Arena.Classify] on the floor, where robots stand a little off
// their positions in the game. The network reads the measured positions, and a
// route game's line of sight is judged between the others.
func (a *Arena) Perceive(pursuer, evader, measuredPursuer, measuredEvader Point) int {
	return a.rules.perceive(pursuer, evader, measuredPursuer, measuredEvader)
}

// SplitClass returns what a pursuer's class is made of in a route game: the
// network's class for its own position, and for the evader's or else -1.
func (a *Arena) SplitClass(class int) (own, evader int) {
	return class % a.network.Classes(), class/a.network.Classes() - 1
}

// ClassesArePlaces reports whether this is a route game in which class i should
// be the graph's place i: the network has a class for each place, and names
// them by the places' IDs or not at all.
func (a *Arena) ClassesArePlaces() bool {
	if a.graph == nil || a.network.Classes() != len(a.graph.Places) {
		return false
	}
	names := a.network.Names()
	return names == nil || slices.EqualFunc(names, a.graph.Places, func(name string, p Place) bool { return name == strconv.Itoa(p.ID) })
}

// Percept implements [Model]: it joins the pursuers' classes, as
// [Arena.JoinPercept] does. In a lattice game with one pursuer it is that pursuer's class.
func (a *Arena) Percept(s State) int {
	if !a.fits(s) {
		return 0
	}
	return a.rules.percept(s)
}

// JoinPercept returns the percept made of one class for each pursuer. In a
// route game it is -1, which no state gives, if they disagree about the evader.
func (a *Arena) JoinPercept(classes []int) int { return a.rules.joinPercept(classes) }

// SplitPercept undoes [Arena.JoinPercept].
func (a *Arena) SplitPercept(percept int) (classes []int) { return a.rules.splitPercept(percept) }

func (a *Arena) networkReadsEvader() bool { return a.graph == nil && a.floor.Grid.Sight > 0 }

func (a *Arena) places() (places perception.Places) {
	for _, place := range a.graph.Places {
		places = append(places, place.At)
	}
	return places
}

// train gives an arena the default network.
func (a *Arena) train() error {
	train := a.floor.Grid.Train
	if a.graph != nil {
		train = a.places().Train
	}
	network, err := train()
	if err != nil {
		return err
	}
	return a.useNetwork(network)
}

// useNetwork completes an arena that has been read.
func (a *Arena) useNetwork(network *perception.Network) (err error) {
	switch inputs := network.Inputs(); {
	case a.graph != nil && inputs != 2:
		return fmt.Errorf("in a route game a network reads 2 numbers (a robot's x and y), but this one reads %d", inputs)
	case a.networkReadsEvader() && inputs != 4:
		return fmt.Errorf("with sight a network reads 4 numbers (the pursuer's x and y, then the evader's), but this one reads %d", inputs)
	case !a.networkReadsEvader() && inputs != 2:
		return fmt.Errorf("without sight a network reads 2 numbers (the pursuer's x and y), but this one reads %d", inputs)
	}
	a.network = network
	if a.graph != nil {
		a.layout = a.newLayout()
		a.rules, err = newRoutes(a)
		return err
	}
	// A network may number the cells of all a map's free space, reachable or not. The moves are the same on that floor.
	if a.wholeMap != nil && network.Names() == nil && network.Classes() > a.floor.Grid.Classes() {
		if whole := a.wholeMap(); whole != nil {
			if whole.Grid.Sight = a.floor.Grid.Sight; network.Classes() <= whole.Grid.Classes() {
				a.floor = whole
			}
		}
	}
	a.layout = a.newLayout()
	a.rules, a.wholeMap = lattice{a}, nil
	return nil
}
