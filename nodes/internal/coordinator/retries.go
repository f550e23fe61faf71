package coordinator

// retries knows whether going back for the rest still gains anything.
type retries struct {
	made, fruitless   int
	unseen, neverSeen float64 // the least that a course has left
	peer              bool    // the next course is to look into narrow gaps
}

func (r *retries) again(unseen, neverSeen float64) bool {
	const mostFruitless, mostMade, gain = 4, 20, 0.8
	if r.made == 0 || unseen < gain*r.unseen || neverSeen < gain*r.neverSeen {
		r.unseen, r.neverSeen = unseen, neverSeen
	} else {
		r.fruitless++
	}
	r.made++
	r.peer = r.fruitless == 2 && neverSeen > 0
	return r.fruitless < mostFruitless && r.made < mostMade
}
