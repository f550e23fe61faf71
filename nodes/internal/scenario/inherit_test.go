package scenario

import (
	"testing"
	"time"

	"quarry/nodes/internal/wire"
)

func TestNoOrderOfRestartsMakesTheBoundSmaller(t *testing.T) {
	const drivers = "drivers"
	for name, restarts := range map[string][]string{
		"drivers, referee":          {drivers, wire.Referee},
		"referee, drivers":          {wire.Referee, drivers},
		"drivers twice, and so on ": {drivers, drivers, wire.Referee, drivers, wire.Referee},
	} {
		for placing, placedAt := range map[string]bool{" with placed_at": true, " on plain odometry": false} {
			t.Run(name+placing, func(t *testing.T) {
				r := drifting(t, "grid3x3", 4)
				for i := range r.driverCfg {
					if !placedAt {
						r.driverCfg[i].PlacedAt, r.physics.OdometryZero = nil, nil
					}
				}
				r.boot().driveUntilLost()
				before := []float64{r.drivers[0].Bound(), r.drivers[1].Bound()}
				for _, who := range restarts {
					if who == drivers {
						r.launch(r.driverName(0))
						r.launch(r.driverName(1))
					} else {
						r.launch(who)
					}
					r.run(2 * time.Second)
				}
				r.command("reset").run(time.Second)
				for i, d := range r.drivers {
					if d.Bound() < before[i] {
						r.fail("the bound of robot %d has gone from %.3f m to %.3f m", i, before[i], d.Bound())
					}
				}
				r.command("start").within(time.Hour, "the robots to ask to be put back", r.asksToBePutBack)
				r.run(2 * time.Second)
				r.putBack()
				r.run(time.Second)
				if bound := max(r.drivers[0].Bound(), r.drivers[1].Bound()); bound > 0.021 {
					r.fail("on the marks the bound is %.3f m", bound)
				}
			})
		}
	}
}
