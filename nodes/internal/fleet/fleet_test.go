package fleet_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
)

var seeds = flag.Uint64("seeds", 30, "how many seeds each test of random ways takes")

var middle = at(3, 3)

func straight(from, to geometry.Vec) fleet.Way {
	return fleet.Way{Goal: to, Via: geometry.Path{from, to}}
}

// Each way runs from a circle, by a point near its middle, to the far side: so all three cross, and some nearly head on.
func TestThreeRobotsOnCrossingWaysNeverTouch(t *testing.T) {
	for seed := range *seeds {
		random := rand.New(rand.NewPCG(seed, 0))
		var starts, goals []geometry.Vec
		turn := 2 * math.Pi * random.Float64()
		for range 3 {
			turn += 0.4 + 1.6*random.Float64()
			starts, goals = append(starts, middle.Add(geometry.Polar(2, turn))), append(goals, middle.Sub(geometry.Polar(2, turn)))
		}
		r := newRig(t, seed, nil, starts...)
		for i := range starts {
			bend := middle.Add(geometry.Polar(0.4*random.Float64(), 2*math.Pi*random.Float64()))
			r.Send(i, fleet.Way{Goal: goals[i], Via: geometry.Path{starts[i], bend, goals[i]}})
		}
		r.until("all to arrive", func() bool { return r.Awaited() == "" })
		for i, goal := range goals {
			r.expectAt(i, goal)
		}
		r.expectNoContact()
		r.expectNoStop()
	}
}

// Each robot gets its next way as it arrives, and now and then before, in two rooms with a door for one between them.
func TestWaysMayBeGivenWhileOthersDrive(t *testing.T) {
	wall := []geometry.Rect{{Min: at(2.9, 0), Max: at(3.1, 2.7)}, {Min: at(2.9, 3.3), Max: at(3.1, 6)}}
	for seed := range *seeds / 5 {
		random := rand.New(rand.NewPCG(seed, 1))
		r := newRig(t, seed, wall, at(1, 1), at(1, 5), at(5, 1), at(5, 5))
		for arrivals := 0; arrivals < 20; {
			robot := -1
			r.until("an arrival", func() bool {
				robot = random.IntN(len(r.drivers))
				return r.Arrived(robot) || random.IntN(2000) == 0
			})
			if spot, planned := r.Spot(robot); planned && r.Arrived(robot) {
				r.expectAt(robot, spot)
				arrivals++
			}
			r.Send(robot, fleet.Way{Goal: at(0.4+2*random.Float64()+3.2*float64(random.IntN(2)), 0.4+5.2*random.Float64())})
		}
		r.expectNoContact()
		r.expectNoStop()
	}
}

func TestARobotWhoseWayMeetsNoOtherSetsOffAtOnceAndHoldsNobodyUp(t *testing.T) {
	r := newRig(t, 1, nil, at(0.5, 1), at(0.5, 3))
	r.Send(0, straight(at(0.5, 1), at(5.5, 1)))
	r.run(4 * time.Second)
	r.each = func() {
		if !r.rolling(0) {
			r.fail("the first robot has stopped")
		}
	}
	r.Send(1, straight(at(0.5, 3), at(2, 3)))
	r.until("the second robot", func() bool { return r.Arrived(1) })
	r.expectAt(1, at(2, 3))
}

func TestARobotKeepsToItsWayAcrossOpenFloorAndThroughAPause(t *testing.T) {
	via := geometry.Path{at(1, 1), at(5, 1), at(5, 5), at(2, 5)}
	r := newRig(t, 1, nil, via[0])
	r.each = func() {
		if via.DistanceTo(r.position(0)) > 0.25 {
			r.fail("the robot is at %v", r.position(0))
		}
	}
	r.Send(0, fleet.Way{Goal: via[3], Via: via})
	r.run(25 * time.Second)
	r.Obey(r.now, "pause")
	r.run(2 * time.Second)
	r.Obey(r.now, "start")
	r.until("the robot", func() bool { return r.Arrived(0) })
	r.expectAt(0, via[3])
}

func TestARobotThatHasArrivedKeepsItsSpot(t *testing.T) {
	r := newRig(t, 1, nil, at(1, 3), at(4, 3))
	for _, robot := range []int{1, 0} {
		r.Send(robot, fleet.Way{Goal: middle})
		r.until("the robot", func() bool { return r.Arrived(robot) })
	}
	r.expectAt(1, middle)
	r.expectNoContact()
}

func TestTheRestGoOnRoundARobotThatIsLost(t *testing.T) {
	r := newRig(t, 1, nil, at(1, 3), at(3, 1), at(5, 1))
	goals := []geometry.Vec{at(5, 3), at(3, 5), at(1, 5)}
	for i, goal := range goals {
		r.Send(i, straight(r.position(i), goal))
	}
	r.until("the first robot to be in the others' ways", func() bool { return r.position(0).X > 2.95 })
	r.dead[0], r.world.Bases[0].Jammed = true, true
	r.run(2 * time.Second)
	r.Obey(r.now, "start")
	r.run(2 * time.Second)
	if hold := r.Orders().Hold; hold.Code != msgs.ReasonNodeLost || hold.Robot != "robot0" || r.Refusal() != hold || r.rolling(1) || r.rolling(2) {
		r.fail("the hold is %+v, and the refusal %+v", hold, r.Refusal())
	}

	r.Drop(0)
	r.until("the rest", func() bool { return r.Arrived(1) && r.Arrived(2) })
	r.expectAt(1, goals[1])
	r.expectAt(2, goals[2])

	left := r.position(0)
	r.dead[0], r.world.Bases[0].Jammed = false, false
	r.world.Command(0, geometry.Velocity{})
	r.Send(0, fleet.Way{Goal: goals[0]})
	r.run(10 * time.Second)
	r.expectAt(0, left)
	r.expectNoContact()
}
