package fleet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// A procedure is the command identify or placed: an order that each driver carries out in its turn, while the fleet is paused.
type procedure struct {
	word   string
	kind   uint8 // of the order
	asked  bool  // the fleet had stopped to ask for it
	roster *roster
	orders *orderBook

	turn  int           // among the active robots
	began time.Duration // this turn
	yaws  []float64     // of all the active robots, as the one began to identify itself
}

func (f *Fleet) beginProcedure(now time.Duration, word string, kind uint8) {
	f.navigator.withdraw()
	f.procedure = &procedure{word: word, kind: kind, asked: f.orders.Hold.Code == msgs.ReasonPoseLost, roster: f.roster, orders: f.orders, began: now}
}

func (f *Fleet) endProcedure() {
	f.procedure = nil
	f.orders.withdraw()
}

// runProcedure takes the procedure a step further, and returns what is going on, or nothing once it is over.
func (f *Fleet) runProcedure(now time.Duration) msgs.Reason {
	p := f.procedure
	if p == nil {
		return msgs.Reason{}
	}
	doing, err := p.step(now, f.interlock.estop.Pressed())
	if doing.Code != msgs.ReasonNone {
		return doing
	}
	f.endProcedure()
	f.interlock.stoppedBy = msgs.Reason{}
	switch {
	case err != nil:
		f.Stop(p.robot().about(msgs.Reason{Code: msgs.ReasonOrderFailed, Text: fmt.Sprintf("%s failed: %v", p.word, err)}))
	case p.kind == msgs.OrderIdentify:
		f.out.Log.Infof("identify: done. If another robot turned than the one named, exchange the drivers' topics")
	default:
		f.navigator.startOver()
		f.out.Log.Infof("the robots are on their marks")
		f.mission.Notice(Event{Kind: Placed, Asked: p.asked})
	}
	return msgs.Reason{}
}

func (p *procedure) robot() *Robot { return p.roster.active[p.turn] }

func (p *procedure) step(now time.Duration, estop bool) (doing msgs.Reason, err error) {
	const patience = 20 * time.Second
	for ; p.turn < len(p.roster.active); p.turn++ {
		r, identifying := p.robot(), p.kind == msgs.OrderIdentify
		if identifying {
			err = p.checkIdentification(now, estop)
		}
		switch {
		case err != nil:
			return doing, err
		case now-p.began > patience:
			return doing, fmt.Errorf("%s has not obeyed: %s", r.node, complaint(now, r))
		case p.orders.carriedOut(r), identifying && r.Watched():
			p.orders.withdraw()
			p.began, p.yaws = now, nil
			continue
		case identifying:
			return r.about(msgs.Reason{Code: msgs.ReasonIdentifying, Text: "identify: " + r.Name + p.identify(now)}), nil
		case p.orders.of(r.index).ID == 0:
			p.orders.give(r.index, p.kind, nil)
		}
		return msgs.Reason{Code: msgs.ReasonTakingMarks, Text: "waiting for the drivers to take their marks"}, nil
	}
	return doing, nil
}

// identify has the robot turn on the spot once all are at rest, and says what it is doing.
func (p *procedure) identify(now time.Duration) string {
	const interval = time.Second // between two robots' turns
	if p.yaws == nil {
		if p.roster.restless(p.orders.since) != nil || p.turn > 0 && now-p.began < interval {
			return " is next"
		}
		for _, r := range p.roster.active {
			p.yaws = append(p.yaws, r.Status.Yaw)
		}
		p.orders.give(p.robot().index, p.kind, geometry.Path{p.robot().At()})
	}
	return " should be turning on the spot now"
}

func (p *procedure) checkIdentification(now time.Duration, estop bool) error {
	const turned = 0.3 // radians
	r := p.robot()
	for i, other := range p.roster.active {
		if p.yaws != nil && other != r && math.Abs(geometry.Wrap(other.Status.Yaw-p.yaws[i])) > turned && !other.Watched() {
			return fmt.Errorf("%s was told to turn, and the poses of %s did: check pose_topic and cmd_vel_topic of both drivers", r.Name, other.Name)
		}
	}
	if estop {
		return errors.New(estopPressed.Text)
	}
	// A robot that a fault has stopped must not take up its turn when nobody expects it.
	if r.Status.Latched || p.yaws != nil && (!r.link.Alive(now) || !r.Status.Located) {
		return fmt.Errorf("%s: %s", r.node, complaint(now, r))
	}
	return nil
}

func complaint(now time.Duration, r *Robot) string {
	return cmp.Or(r.linkFault(now).Text, r.Reason.Text, "the robot does not come to rest")
}
