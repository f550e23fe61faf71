package driver

import (
	"math"

	"quarry/nodes/internal/nav"
)

// A twirl turns the robot a quarter to the left and back, so that a person can tell which it is.
type twirl struct {
	id       uint64
	headings []float64 // still to be reached, in the poses' own frame
}

func newTwirl(id uint64, heading float64) *twirl {
	return &twirl{id, []float64{heading + math.Pi/2, heading}}
}

// identify returns the velocity that the twirl calls for, or ends it.
func (d *Driver) identify() nav.Velocity {
	const enough = 0.03
	t, heading := d.twirl, d.predicted.Yaw-d.frame.Yaw
	for ; len(t.headings) > 0; t.headings = t.headings[1:] {
		if turn := d.cfg.turnBy(nav.Wrap(t.headings[0]-heading), d.command.Turn, enough); turn != 0 {
			return nav.Velocity{Turn: turn}
		}
	}
	if d.command == (nav.Velocity{}) {
		d.finished, d.twirl = t.id, nil
	}
	return nav.Velocity{}
}
