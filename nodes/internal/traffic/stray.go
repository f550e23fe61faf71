package traffic

import "quarry/internal/geometry"

// wander is how far beside its path a body goes in the ordinary course, as Nav2 cuts corners.
func (b *Body) wander() float64 {
	if b.Unguided {
		return 0.15
	}
	return 0
}

// watch notes whether the body has left its path. One that is not Unguided stops by itself if it does.
func (r *run) watch(at geometry.Vec) {
	limit := 2 * r.body.wander()
	if r.astray { // it must come well back
		limit /= 2
	}
	r.at, r.astray = at, r.body.Unguided && r.rest().DistanceTo(at) > limit
}

// endangered reports whether a pending trip leads towards a body nearby that is astray. Of two that are, the earlier goes on.
func (d *Dispatcher) endangered(trip int) bool {
	const lookahead, berth = 1.0, 0.6
	r := d.pending[trip]
	for i, other := range d.pending {
		if !other.astray || other.Body == r.Body || r.astray && i > trip {
			continue
		}
		ahead := r.Path.Between(r.driven, r.driven+lookahead)
		if ahead.DistanceTo(other.at) < min(apart(&r.body, &other.body)+berth, ahead[0].Distance(other.at)-geometry.Rounding) {
			return true
		}
	}
	return false
}

// Recall reports whether a body must stop now, for one that has left its path. [Dispatcher.Grant] gives the path again when that is over.
func (d *Dispatcher) Recall(body int) bool {
	i := d.next(body)
	if i < 0 || d.pending[i].granted == 0 || d.pending[i].recalled {
		return false
	}
	d.pending[i].recalled = d.endangered(i)
	return d.pending[i].recalled
}
