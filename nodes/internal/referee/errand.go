package referee

import (
	"fmt"
	"math"
	"strings"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// An errand is an order that each driver carries out in its turn, while the game is paused.
type errand struct {
	order wire.Order // Stand if there is none
	robot int
	began time.Duration // this robot's turn
	yaws  []float64     // of all the robots, as it began
	asked bool          // play had stopped to ask for it
}

func (r *Referee) beginErrand(now time.Duration, order wire.Order) {
	r.withdraw()
	r.errand = errand{order: order, began: now, asked: strings.Contains(r.state.Hold, wire.PutBack)}
}

func (r *Referee) endErrand() {
	if r.errand.order != wire.Stand {
		r.errand = errand{}
		r.withdraw()
	}
}

// runErrand takes the errand a step further, and returns what is going on, or nothing once it is over.
func (r *Referee) runErrand(now time.Duration) string {
	const patience = 20 * time.Second
	const interval = time.Second // between two robots' twirls
	e := &r.errand
	word := map[wire.Order]string{wire.Identify: "identify", wire.TakeMark: "placed"}[e.order]
	d, robot := &r.drivers[e.robot], &r.state.Robots[e.robot]
	if why := r.spoils(now); why != "" || now-e.began > patience {
		if why == "" {
			why = fmt.Sprintf("%s has not obeyed: %s", d.name, d.complaint(now))
		}
		r.endErrand()
		r.stop(word + " failed: " + why)
		r.log.Warnf("%s", r.stoppedBy)
		return ""
	}
	skipped := e.order == wire.Identify && d.status.Control == msgs.DriverStatusWatch
	switch {
	case skipped || robot.RouteID != 0 && d.status.FinishedRoute == robot.RouteID:
		r.withdraw()
		if e.robot, e.began, e.yaws = e.robot+1, now, nil; e.robot == len(r.drivers) {
			r.finishErrand()
			return ""
		}
		return r.runErrand(now)
	case robot.RouteID != 0:
	case e.order == wire.TakeMark:
		r.order(e.robot, nil)
	case r.restless() != "" || e.robot > 0 && now-e.began < interval:
		return "identify: " + robot.Name + " is next"
	default:
		e.yaws = make([]float64, len(r.drivers))
		for i := range r.drivers {
			e.yaws[i] = r.drivers[i].status.Yaw
		}
		r.order(e.robot, geometry.Path{wire.Vec(d.status.Position)})
	}
	if e.order == wire.TakeMark {
		return "waiting for the drivers to take their marks"
	}
	return "identify: " + robot.Name + " should be turning on the spot now"
}

// spoils says why an identification cannot go on, or nothing.
func (r *Referee) spoils(now time.Duration) string {
	const turned = 0.3 // radians
	e := &r.errand
	if e.order != wire.Identify {
		return ""
	}
	for i, yaw := range e.yaws {
		if d := &r.drivers[i]; i != e.robot && math.Abs(geometry.Wrap(d.status.Yaw-yaw)) > turned && d.status.Control != msgs.DriverStatusWatch {
			return fmt.Sprintf("%s was told to turn, and the poses of %s did: check pose_topic and cmd_vel_topic of both drivers",
				r.setup.Robots[e.robot].Name, r.setup.Robots[i].Name)
		}
	}
	if r.estop.Pressed() {
		return "the emergency stop is pressed"
	}
	// A robot that a fault has stopped must not take up its twirl when nobody expects it.
	if d := &r.drivers[e.robot]; d.status.Latched || e.yaws != nil && (!d.link.Alive(now) || !d.status.Located) {
		return d.name + ": " + d.complaint(now)
	}
	return ""
}

func (d *driver) complaint(now time.Duration) string {
	if why := d.link.Trouble(now, d.name); why != "" {
		return why
	}
	if d.status.Fault != "" {
		return d.status.Fault
	}
	return "the robot does not come to rest"
}

func (r *Referee) finishErrand() {
	e := r.errand
	r.endErrand()
	if r.stoppedBy = ""; e.order == wire.Identify {
		r.log.Infof("identify: done. If another robot turned than the one named, exchange the drivers' topics")
		return
	}
	for i := range r.drivers {
		r.drivers[i].inherited = inherited{}
	}
	r.attempts, r.putBack = 0, true
	r.log.Infof("the robots are on their marks")
	// If they could not get from their marks to their positions once, they never will.
	if turn := wire.TurnOf(&r.state.Stage); e.asked && turn == r.putBackAt {
		r.log.Warnf("the robots' positions are too far from their marks to reach on odometry alone: starting another episode")
		r.beginEpisode(turn.Episode + 1)
	} else if e.asked {
		r.putBackAt = turn
	}
}
