package lookout

import (
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/sense"
)

// A scanQueue holds a robot's scans until its poses have caught up. The two come by different ways, and
// a scan that is placed by an older pose of a robot that turns shows its team, or the walls, where they are not.
type scanQueue struct {
	located time.Duration // the stamp of the latest pose; 0 if the poses have none
	scans   []*msgs.LaserScan
}

func (q *scanQueue) add(m *msgs.LaserScan) {
	const mostKept = 32
	q.scans = append(q.scans[max(len(q.scans)-mostKept, 0):], m)
}

// next returns the oldest scan that the poses can place, or nil.
func (q *scanQueue) next() *msgs.LaserScan {
	for i, m := range q.scans {
		if q.located == 0 || sense.StampOf(m) <= q.located {
			q.scans = q.scans[i+1:] // any before it are from before the clock turned back
			return m
		}
	}
	return nil
}
