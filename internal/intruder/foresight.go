package intruder

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"quarry/internal/geometry"
)

// A Foresight is all that a hider can work out from a timetable: for each moment, where it can be without having
// been seen so far. It never changes, so hiders may share it.
type Foresight struct {
	floor  *Floor
	beat   float64          // seconds between two of the moments: one scan, unless the intruder gets too little far in one
	robots [][]geometry.Vec // at each moment
	tracks []geometry.Path  // of each robot, in points about a lattice's spacing apart
	// alive holds the nodes that can be reached unseen at the last moment that has any. Going back in time,
	// flips lists those that were otherwise the moment before.
	alive     []bool
	flips     [][]node
	endsEarly bool      // there is nowhere left to be before the timetable ends
	until     []float32 // for each node, the last second at which it is alive
}

// Foresee follows a timetable to its end, or until there is nowhere left to be. The first scan is at 0 seconds.
func Foresee(ctx context.Context, f *Floor, robotsAt func(seconds float64) []geometry.Vec, seconds float64) (*Foresight, error) {
	return foresee(ctx, f, robotsAt, seconds, nil)
}

// beat is the seconds between two moments of a foresight.
func (f *Floor) beat() float64 {
	const leastStride, longestBeat = 3 * spacing, 2.0
	if ticks(f.Speed*longestBeat) < straight {
		return 1 / f.ScanRate // it can as good as not move
	}
	return max(math.Ceil(min(leastStride/f.Speed, longestBeat)*f.ScanRate-1e-6), 1) / f.ScanRate
}

// foresee is Foresee for an intruder who begins on one of some nodes, or anywhere if they are nil.
func foresee(ctx context.Context, f *Floor, robotsAt func(seconds float64) []geometry.Vec, seconds float64, among []bool) (*Foresight, error) {
	s := &Foresight{floor: f, beat: f.beat(), until: make([]float32, len(f.open))}
	u := newUnseen(f, robotsAt(0), among)
	s.robots = append(s.robots, robotsAt(0))
	for now := s.beat; now < seconds+s.beat-1e-6; now += s.beat {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		robots := robotsAt(now)
		flips := u.advance(robots, ticks(f.Speed*s.beat))
		for _, n := range flips {
			s.until[n] = float32(now)
		}
		if u.count == 0 {
			flip(u.alive, flips)
			s.endsEarly = true
			break
		}
		s.robots, s.flips = append(s.robots, robots), append(s.flips, flips)
	}
	s.alive = u.alive
	s.traceTracks()
	for _, n := range f.nodes {
		if s.alive[n] {
			s.until[n] = float32(s.beat) * float32(len(s.robots))
		}
	}
	return s, nil
}

func (s *Foresight) traceTracks() {
	for i, start := range s.robots[0] {
		track := geometry.Path{start}
		for _, robots := range s.robots {
			for last := track[len(track)-1]; last.Distance(robots[i]) > spacing; last = track[len(track)-1] {
				track = append(track, last.Add(robots[i].Sub(last).Limit(spacing)))
			}
		}
		s.tracks = append(s.tracks, track)
	}
}

func flip(set []bool, nodes []node) {
	for _, n := range nodes {
		set[n] = !set[n]
	}
}

// escape draws one of the tracks that stay unseen longest, from its end backwards. It has a node for each moment.
func (s *Foresight) escape(r *routes, random *rand.Rand) []node {
	ends := slices.DeleteFunc(slices.Clone(s.floor.nodes), func(n node) bool { return !s.alive[n] })
	if len(ends) == 0 {
		ends = s.floor.nodes
	}
	return s.trackTo(r, ends[random.IntN(len(ends))])
}

func (s *Foresight) trackTo(r *routes, at node) []node {
	f, alive, track := s.floor, slices.Clone(s.alive), make([]node, len(s.robots))
	for moment := len(track) - 1; moment >= 0; moment-- {
		for n := range r.spread([]node{at}, ticks(f.Speed*s.beat), nil) {
			if alive[n] && !f.Seen(s.robots[moment], f.position(n)) {
				at = n
				break
			}
		}
		track[moment] = at
		if moment > 0 {
			flip(alive, s.flips[moment-1])
		}
	}
	return track
}

// holds reports whether the robots are where the timetable has them at a moment.
func (s *Foresight) holds(moment int, robots []geometry.Vec) bool {
	const near = 0.02
	same := func(a, b geometry.Vec) bool { return a.Sub(b).Len() < near }
	return moment < len(s.robots) && slices.EqualFunc(s.robots[moment], robots, same)
}
