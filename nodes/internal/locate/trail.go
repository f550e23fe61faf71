package locate

import (
	"sort"
	"time"

	"quarry/internal/geometry"
)

// A Trail is a robot's readings of the last few seconds, oldest first.
type Trail []Reading

// Add takes the next reading. One with an earlier stamp begins the trail afresh: the clock has turned back.
func (t *Trail) Add(r Reading) {
	const memory, most = 10 * time.Second, 4096
	if r.Stamp < t.Latest().Stamp {
		*t = nil
	}
	*t = append(*t, r)
	*t = (*t)[max(t.firstAfter(r.Stamp-memory), len(*t)-most):]
}

// Latest returns the last reading, or zero if there is none.
func (t Trail) Latest() Reading {
	if len(t) == 0 {
		return Reading{}
	}
	return t[len(t)-1]
}

func (t Trail) firstAfter(stamp time.Duration) int {
	return sort.Search(len(t), func(i int) bool { return t[i].Stamp > stamp })
}

// At interpolates. It takes the nearest reading for a time outside those kept, and the latest for a stamp of 0.
func (t Trail) At(stamp time.Duration) geometry.Pose {
	i := t.firstAfter(stamp)
	if stamp == 0 || i == len(t) {
		return t.Latest().Pose
	}
	if i == 0 {
		return t[0].Pose
	}
	a, b := t[i-1], t[i]
	share := float64(stamp-a.Stamp) / float64(b.Stamp-a.Stamp)
	return geometry.Pose{
		At:  a.Pose.At.Add(b.Pose.At.Sub(a.Pose.At).Scale(share)),
		Yaw: a.Pose.Yaw + share*geometry.Wrap(b.Pose.Yaw-a.Pose.Yaw),
	}
}
