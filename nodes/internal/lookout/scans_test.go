package lookout

import (
	"testing"
	"time"

	"quarry/msgs"
)

func TestAScanWaitsForAPoseThatIsAsLate(t *testing.T) {
	q := scanQueue{located: time.Second}
	early, late := &msgs.LaserScan{Header: msgs.Header{Stamp: msgs.Time{Sec: 2}}}, &msgs.LaserScan{Header: msgs.Header{Stamp: msgs.Time{Sec: 3}}}
	q.add(early)
	q.add(late)
	if q.next() != nil {
		t.Error("a scan was placed by an older pose")
	}
	q.located = 2 * time.Second
	if q.next() != early || q.next() != nil {
		t.Error("only the early scan can be placed")
	}
}
