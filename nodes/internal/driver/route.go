package driver

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A routeFollower knows which route is being driven, and how the attempts to reach its end have gone.
type routeFollower struct {
	pilot  *pilot // nil unless a route is being driven
	latest *pilot // to go on with after a stop

	progress   progressChecker
	bypassNav2 bool // it broke a rule: the driver does the rest of this move itself

	refusals     int
	refusal      msgs.Reason
	refusedUntil time.Duration // on the robot's clock
}

func pathOf(order *msgs.Order) (route geometry.Path) {
	for _, p := range order.Route {
		route = append(route, wire.Vec(p))
	}
	return route
}

// resumes reports whether the ordered route is the latest that was taken, or now its continuation.
func (r *routeFollower) resumes(order *msgs.Order) bool {
	return r.latest != nil && (r.latest.id == order.ID || r.latest.extend(order.ID, pathOf(order)))
}

func (r *routeFollower) byPilot() bool { return r.pilot != nil && !r.pilot.byNav2 }

func (r *routeFollower) byNav2() bool { return r.pilot != nil && r.pilot.byNav2 }

// asGoodAsThere reports whether the route counts as driven, if the robot may go no further.
func (r *routeFollower) asGoodAsThere(at geometry.Vec) bool { return r.pilot.remaining(at) < 0.02 }

// end drops the route, and forgets the attempts.
func (r *routeFollower) end() { r.pilot, r.refusals, r.progress = nil, 0, progressChecker{} }

// refused is a fault for a moment after each refusal, so that the fleet plans afresh.
func (r *routeFollower) refused(clock time.Duration) msgs.Reason {
	if clock >= r.refusedUntil {
		return none
	}
	return passing(r.refusal.Code, r.refusal.Text)
}
