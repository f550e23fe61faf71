package game

import "fmt"

// maxRouteClasses keeps a percept of four pursuers within 59 bits.
//
// From its lowest bits up, a route game's percept holds for each pursuer the
// network's class for its position, and one bit that is set if it sees the
// evader. Above those is the class for the evader's position, which is the
// same for all that see it, or 0 if none does.
const maxRouteClasses = 2048

func (r *routes) sees(pursuer, evader Point) bool {
	if i, j := r.index.Place(pursuer), r.index.Place(evader); i >= 0 && j >= 0 {
		return r.visible.has(i, j)
	}
	return r.inSight(pursuer, evader)
}

func (r *routes) classes() int {
	if r.floor.Grid.Sight > 0 {
		return len(r.offered) * (1 + len(r.offered))
	}
	return len(r.offered)
}

func (r *routes) className(class int) string {
	own, evader := r.SplitClass(class)
	switch {
	case evader >= 0:
		return r.placeName(own) + ", evader at " + r.placeName(evader)
	case r.floor.Grid.Sight > 0:
		return r.placeName(own) + ", evader out of sight"
	}
	return r.placeName(own)
}

// placeName says what one of the network's classes stands for.
func (r *routes) placeName(class int) string {
	switch {
	case r.network.Names() != nil:
		return r.network.Name(class)
	case r.ClassesArePlaces() && class >= 0 && class < len(r.at):
		return fmt.Sprint("place ", r.graph.Places[class].ID)
	}
	return fmt.Sprint("class ", class)
}

// joinClass undoes [Arena.SplitClass].
func (r *routes) joinClass(own, evader int) int { return own + len(r.offered)*(1+evader) }

func (r *routes) perceive(pursuer, evader, measuredPursuer, measuredEvader Point) int {
	seen := -1
	if r.sees(pursuer, evader) {
		seen = r.network.Classify(measuredEvader.X, measuredEvader.Y)
	}
	return r.joinClass(r.network.Classify(measuredPursuer.X, measuredPursuer.Y), seen)
}

// share is one pursuer's bits of a percept, given the evader's class or -1.
func (r *routes) share(pursuer, own, evader int) int {
	width := r.classBits + 1
	if evader < 0 {
		return own << (pursuer * width)
	}
	return (own|1<<r.classBits)<<(pursuer*width) | evader<<(r.Pursuers()*width)
}

// shareOf undoes share.
func (r *routes) shareOf(pursuer, percept int) (own, evader int) {
	width := r.classBits + 1
	bits := percept >> (pursuer * width)
	if own = bits & (1<<r.classBits - 1); bits>>r.classBits&1 == 0 {
		return own, -1
	}
	return own, percept >> (r.Pursuers() * width)
}

func (r *routes) percept(s State) (percept int) {
	places, ok := r.placesIn(s)
	if !ok {
		return 0
	}
	evader := places[r.Pursuers()]
	for pursuer, place := range places[:r.Pursuers()] {
		seen := -1
		if r.visible.has(place, evader) {
			seen = r.class[evader]
		}
		percept |= r.share(pursuer, r.class[place], seen)
	}
	return percept
}

func (r *routes) joinPercept(classes []int) (percept int) {
	agreed := -1
	for pursuer, class := range classes {
		own, evader := r.SplitClass(class)
		if class < 0 || class >= r.classes() || evader >= 0 && agreed >= 0 && evader != agreed {
			return -1
		}
		percept, agreed = percept|r.share(pursuer, own, evader), max(agreed, evader)
	}
	return percept
}

func (r *routes) splitPercept(percept int) (classes []int) {
	for pursuer := range r.Pursuers() {
		classes = append(classes, r.joinClass(r.shareOf(pursuer, percept)))
	}
	return classes
}

func (r *routes) pursuerMoves(pursuer, percept int) int {
	if own, _ := r.shareOf(pursuer, percept); percept >= 0 && own < len(r.offered) {
		return r.offered[own]
	}
	return 1
}
