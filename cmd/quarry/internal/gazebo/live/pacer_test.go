package live

import (
	"math/rand/v2"
	"testing"
	"time"

	"quarry/cmd/quarry/internal/gazebo"
)

// Gazebo here is infinitely fast, and one driver now and then takes most of a second to answer.
func TestTheWorldWaitsForAMovingRobotsDriver(t *testing.T) {
	p, random, now := newPacer(2), rand.New(rand.NewPCG(1, 2)), time.Unix(1000, 0)
	var simulated, limit, answered time.Duration
	var due time.Time
	p.onCommand(1, true)
	for range 20_000 {
		now = now.Add(5 * time.Millisecond)
		if until, later := p.advance(now); later {
			if until <= limit {
				t.Fatalf("%v came after %v", until, limit)
			}
			limit = until
		}
		for simulated < limit {
			simulated += gazebo.PosePeriod
			p.onPose(0, simulated, now)
			p.onPose(1, simulated, now)
		}
		if simulated > answered+lead {
			t.Fatalf("the world is at %v, and the driver at %v", simulated, answered)
		}
		if p.onCommand(0, true); now.After(due) {
			p.onCommand(1, true)
			if answered = simulated; random.IntN(100) == 0 {
				due = now.Add(900 * time.Millisecond)
			}
		}
	}
	if simulated < 100*time.Second {
		t.Errorf("only %v passed", simulated)
	}
}

func TestTheWorldIsNeverLeftPaused(t *testing.T) {
	for name, c := range map[string]struct {
		poses, moving bool
		least         time.Duration // of simulated time, in a minute
	}{
		"no driver yet":   {true, false, 30 * time.Second},
		"a driver died":   {true, true, 2 * time.Second},
		"poses were lost": {false, false, time.Second},
	} {
		p, limit := newPacer(1), time.Duration(0)
		p.onCommand(0, c.moving)
		for now := time.Unix(1000, 0); now.Unix() < 1060; now = now.Add(10 * time.Millisecond) {
			if until, later := p.advance(now); later {
				if limit = until; c.poses {
					p.onPose(0, until, now)
				}
			}
		}
		if limit < c.least || limit > 61*time.Second {
			t.Errorf("%s: %v passed", name, limit)
		}
	}
}
