package scenario

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/driver"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/match"
	"quarry/nodes/internal/player"
	"quarry/nodes/internal/released"
	"quarry/nodes/internal/wire"
)

// worker runs a slow job at once, and lets its result arrive later.
func (r *rig) worker(node string) wire.Worker {
	return func(job func() func(time.Duration)) {
		finish := job()
		r.queue = append(r.queue, delivery{r.now + r.thinking, node, func() { finish(r.now) }})
	}
}

func (r *rig) toPursuer(from string, message any, do func()) {
	r.send(from, wire.Pursuer, func() {
		if r.heard != nil {
			r.heard(message)
		}
		do()
	})
}

func (r *rig) refereeOutputs(name string) match.Outputs {
	return match.Outputs{
		Outputs: fleet.Outputs{Orders: r.sendOrders, Work: r.worker(name), Log: logger{r, name}}, State: r.broadcast,
		Stage: func(s *msgs.Stage) { r.toPursuer(wire.Referee, *s, func() { r.pursuer.OnStage(r.now, s) }) },
	}
}

func (r *rig) sendOrders(orders *msgs.Orders) {
	for i := range r.drivers {
		if !r.untyped {
			r.send(wire.Referee, r.driverName(i), func() { r.drivers[i].OnOrders(r.now, orders) })
		}
	}
}

func (r *rig) broadcast(s *msgs.State) {
	if phase := s.Stage.Phase; phase == msgs.StageMoving || phase == msgs.StageEnded {
		if n := len(r.stages); n == 0 || wire.TurnOf(&r.stages[n-1].Stage) != wire.TurnOf(&s.Stage) {
			r.stages = append(r.stages, *s)
		}
	}
	r.send(wire.Referee, wire.Evader, func() { r.evader.OnState(r.now, s) })
	r.send(wire.Referee, wire.Perception, func() { r.perception.OnState(r.now, s) })
	for i := range r.drivers {
		r.send(wire.Referee, r.driverName(i), func() { r.drivers[i].OnState(r.now, s) })
	}
}

func (r *rig) sendPercept(robot int, p *msgs.Percept) {
	if r.percept != nil {
		r.percept(p)
	}
	turn := wire.Turn{Game: p.Game, Episode: p.Episode, Stage: p.Stage}
	if len(r.percepts[turn]) == robot {
		r.percepts[turn] = append(r.percepts[turn], int(p.ClassID))
	}
	r.send(wire.Perception, wire.Referee, func() { r.referee.OnPercept(r.now, robot, p) })
	r.toPursuer(wire.Perception, *p, func() { r.pursuer.OnPercept(robot, p) })
}

func (r *rig) sideOutputs(side string, beat func(*msgs.Heartbeat)) player.Outputs {
	return player.Outputs{
		Heartbeat: beat, Log: logger{r, side},
		Chosen: func(m *msgs.Chosen) { r.send(side, wire.Referee, func() { r.referee.OnChosen(r.now, side, m) }) },
		Goal: func(robot int, m *msgs.VelocityGoal) {
			r.send(side, wire.Referee, func() { r.referee.OnGoal(r.now, robot, m) })
			r.send(side, r.driverName(robot), func() { r.drivers[robot].OnGoal(m) })
		},
		Move: func(robot int, m *msgs.Choice) {
			r.send(side, wire.Referee, func() { r.referee.OnMove(r.now, robot, m) })
		},
		Decision: func(m *msgs.Decision) {
			r.decisions[side][wire.Turn{Game: m.Game, Episode: m.Episode, Stage: m.Stage}] = *m
		},
	}
}

func (r *rig) driverOutputs(robot int) released.Outputs {
	name := r.driverName(robot)
	out := driver.Outputs{
		Report: func(m *msgs.DriverReport) {
			if !r.untyped {
				r.send(name, wire.Referee, func() { r.referee.Fleet.OnReport(r.now, robot, m) })
			}
		},
		Log:    logger{r, name},
		Goal:   func(poses ...geometry.Pose) { r.goals[robot], r.goalsSent = poses, r.goalsSent+1 },
		Cancel: func(geometry.Pose) { r.goals[robot] = nil },
		Command: func(v geometry.Velocity) {
			if r.deaf {
				return
			}
			r.commands[robot], r.drove = v, r.drove || v != geometry.Velocity{}
			r.world.Command(robot, v)
		},
	}
	return released.Outputs{
		Outputs: out,
		Status: func(m *msgs.DriverStatus) {
			r.send(name, wire.Referee, func() { r.referee.Fleet.OnStatus(r.now, robot, m) })
			r.send(name, wire.Perception, func() { r.perception.OnStatus(r.now, robot, m) })
			r.toPeers(robot, func(d *released.Driver) { d.OnPeer(r.now, robot, m) })
		},
		Bound: func(m *msgs.PoseError) {
			r.send(name, wire.Referee, func() { r.referee.Fleet.OnBound(robot, m) })
			r.toPeers(robot, func(d *released.Driver) { d.OnPeerBound(robot, m) })
		},
	}
}

func (r *rig) toPeers(robot int, tell func(*released.Driver)) {
	for i := range r.drivers {
		if i != robot {
			r.send(r.driverName(robot), r.driverName(i), func() { tell(r.drivers[i]) })
		}
	}
}
