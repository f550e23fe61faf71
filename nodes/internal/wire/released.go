package wire

import "quarry/msgs"

// ReportOf makes a report of what a driver says on driver_status and pose_error, for one that sends no other.
func ReportOf(s *msgs.DriverStatus, bound msgs.PoseError) *msgs.DriverReport {
	return &msgs.DriverReport{Status: *s, PoseError: bound, Reason: ReasonOf(msgs.ReasonOther, s.Fault)}
}

// OrdersOf reads the orders in a state, for a referee that sends no others. There the length of a route tells its kind.
func OrdersOf(s *msgs.State) *msgs.Orders {
	stage := &s.Stage
	orders := &msgs.Orders{
		Session: stage.Session, Sequence: stage.Sequence, Plan: stage.Plan,
		Running: s.Running, Starts: s.Starts, Hold: ReasonOf(msgs.ReasonOther, s.Hold),
		Begun: stage.Phase != msgs.StageWaiting, Finished: stage.Phase == msgs.StageFinished,
		Step: uint64(stage.Number)<<8 | uint64(stage.Phase),
	}
	kinds := [...]uint8{msgs.OrderTakeMark, msgs.OrderIdentify, msgs.OrderDrive}
	for _, r := range s.Robots {
		order := msgs.Order{ID: r.RouteID, Route: r.Route, Steer: r.Steer, EchoSession: r.EchoSession, EchoSequence: r.EchoSequence}
		if r.RouteID != 0 {
			order.Kind = kinds[min(len(r.Route), len(kinds)-1)]
		}
		orders.Orders = append(orders.Orders, order)
	}
	return orders
}
