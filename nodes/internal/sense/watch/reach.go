package watch

import "math"

// A reach is how far a laser has shown that it measures.
//
// +Inf may mean that a beam met nothing, that it failed, or that the laser reaches less far than it claims. So such a
// beam counts only where the map has no wall, and as far as the laser has had an echo. If the laser writes +Inf
// for a failed beam, it does not count beside an echo either.
type reach struct {
	claimed float64
	spacing float64
	proven  float64 // its farthest echo
	short   bool    // it misses the walls beyond that

	echoes, holes int // of all its scans. A hole is +Inf in the middle of a wall

	strikes  int     // scans in a row that missed the far walls
	farthest float64 // their farthest echo
}

// metres returns the greatest sight with which a plan suits the laser.
func (r *reach) metres(rules Rules) float64 {
	const cellAndDoubt = 0.05
	measured := r.claimed
	if r.short {
		measured = r.proven
	}
	return max(min(measured-rules.depth(), rules.Body/r.spacing)-cellAndDoubt, 0)
}

// judge says how far a view's beams without an echo have passed, and learns from the walls that they missed.
func (r *reach) judge(v *view, g *Ground) {
	const enoughMissed = 10
	farthest := 0.0
	for i := range v.beams {
		r.count(v, i, g)
		if v.beams[i].length > farthest {
			farthest = v.beams[i].length
		}
	}
	r.proven = max(r.proven, farthest)
	horizon := min(g.rules.horizon(), r.claimed)
	tooFar, tooNear := 0, 0
	for i := range v.beams {
		b := &v.beams[i]
		if b.kind != silent && b.kind != zero {
			continue
		}
		besideEcho := v.beam(i-1).echoed() || v.beam(i+1).echoed()
		if besideEcho && (b.kind == zero || r.failsSilent()) {
			continue
		}
		wall := g.walls.Ray(v.origin, v.first+float64(i)*v.step, horizon)
		switch {
		case wall >= horizon-v.noise() && b.kind == silent:
			b.free = math.Min(wall, r.proven)
		case besideEcho:
		case wall >= horizon-0.2: // at the very edge of its range, a laser may or may not answer
		case wall > farthest+0.2:
			tooFar++
		case wall < farthest-0.5: // it misses these for another cause than their distance
			tooNear++
		}
	}
	if tooFar < enoughMissed || tooNear > tooFar/2 {
		r.strikes, r.farthest = 0, 0
		r.short = r.short && r.proven < horizon-0.2
		return
	}
	r.strike(farthest)
	for i := range v.beams {
		v.beams[i].free = min(v.beams[i].free, r.farthest)
	}
}

func (r *reach) count(v *view, i int, g *Ground) {
	switch b := &v.beams[i]; {
	case b.echoed():
		r.echoes++
	case b.kind == silent && v.joined(i-1, i+1):
		behind := v.beam(i-1).length + v.noise()
		if g.walls.Ray(v.origin, v.first+float64(i)*v.step, behind) < behind {
			r.holes++
		}
	}
}

// failsSilent reports whether the laser writes +Inf for a failed beam. A rare hole may be a real chink.
func (r *reach) failsSilent() bool { return 1000*r.holes > r.echoes }

func (r *reach) strike(farthest float64) {
	const enough = 5
	r.strikes, r.farthest = r.strikes+1, max(r.farthest, farthest)
	// An estimate stands until the laser falls well short of it, since not every view has a wall at the very limit.
	if r.strikes >= enough && (!r.short || r.farthest < 0.7*r.proven) {
		r.proven, r.short = r.farthest, true
	}
}
