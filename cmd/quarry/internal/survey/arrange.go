package survey

import "math"

// arrange lays places out from nothing, and returns their graph. Wanted says
// whether to spread one more, given how far it would be from the others.
func (l *layout) arrange(wanted func(farthest float64) bool) *graph {
	l.startWithRooms()
	l.spread(wanted)
	l.relax(4)
	l.complete()
	l.relax(2)
	l.cover()
	return l.complete()
}

// arrangeExactly lays out a given number of places, if there is room. Cycles
// and coverage come first, so it spreads fewer until that leaves enough for them.
func (l *layout) arrangeExactly(places int) *graph {
	const mostTries = 3
	spread := places
	wanted := func(float64) bool { return len(l.places) < spread }
	fits := false
	for try := 1; try <= mostTries && spread > len(l.rooms) && !fits; try++ {
		l.arrange(wanted)
		fits, spread = len(l.places) <= places, spread-try*(len(l.places)-places)
	}
	if l.limit = places; !fits {
		l.arrange(wanted)
	}
	l.spread(func(float64) bool { return true })
	return l.complete()
}

// spread adds places where they are farthest from the others, for as long as one is wanted.
func (l *layout) spread(wanted func(farthest float64) bool) {
	for {
		if cell, metres := l.farthest(); !wanted(metres) || !l.add(cell) {
			return
		}
	}
}

// suitsTheFloor wants places well apart, and about as many as can be solved for in a minute.
func (l *layout) suitsTheFloor(pursuers int) func(farthest float64) bool {
	const usual = 24
	spacing := max(1.4*l.apart(), 0.85*math.Sqrt(l.area(len(l.cells))/usual))
	return func(farthest float64) bool {
		return len(l.places) < 2*pursuers+2 || len(l.places) < usual && farthest > spacing || farthest > 2*spacing
	}
}
