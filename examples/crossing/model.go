package main

import (
	"quarry/game"
	"quarry/perception"
)

const (
	topSpeed  = 3   // of the vehicle, in lengths a stage; it never goes slower than 1
	approach  = 10  // lengths from the vehicle's start to the crossing
	stride    = 0.6 // metres a stage, by which the pedestrian's pace can change
	topPace   = 2 * stride
	laneWidth = 2.4

	stageCost     = 1
	passReward    = 10
	collisionCost = 10 // times the square of the speed
)

// The actions of both sides.
const (
	slower = iota
	steady
	faster
	actions
)

// A crossing is a vehicle that nears a pedestrian, who may step into its lane at the worst moment.
//
// The vehicle takes the pursuer's part. It knows its own distance and speed, which are
// the local state. Of the pedestrian's distance from the lane and pace, which are the
// environment, it knows only the intent that a network reads from them.
type crossing struct{ intent *perception.Network }

func stateOf(distance, speed int, fromLane, pace float64) game.State {
	return game.State{Local: distance*(topSpeed+1) + speed, Env: []float64{game.Snap(fromLane), game.Snap(pace)}}
}

func vehicleOf(local int) (distance, speed int) {
	return local / (topSpeed + 1), local % (topSpeed + 1)
}

func (crossing) Discount() float64 { return 0.95 }

func (crossing) RewardRange() (least, greatest float64) {
	return -collisionCost * topSpeed * topSpeed, passReward
}

func (crossing) Start() (b game.Belief) {
	places := []float64{1.5, 2.1, 2.7, 3.3}
	for _, fromLane := range places {
		b = append(b, game.Particle{State: stateOf(approach, topSpeed, fromLane, stride), Weight: 1 / float64(len(places))})
	}
	return b
}

func (c crossing) Percept(s game.State) int { return c.intent.Classify(s.Env...) }

func (crossing) PursuerActions(game.AgentState) int { return actions }

// EvaderActions leaves the pedestrian no choice within a stride of the lane.
func (crossing) EvaderActions(s game.State) int {
	if committed(s.Env[0]) {
		return 1
	}
	return actions
}

func committed(fromLane float64) bool { return fromLane < stride }

func (crossing) Step(s game.State, vehicleAction, pedestrianAction int) (float64, []game.Outcome) {
	distance, speed := vehicleOf(s.Local)
	fromLane, pace := s.Env[0], topPace
	if !committed(fromLane) {
		pace = min(max(s.Env[1]+stride*float64(pedestrianAction-steady), 0), topPace)
	}
	fromLane = max(fromLane-pace, -laneWidth)

	next := min(max(speed+vehicleAction-steady, 1), topSpeed)
	if distance < next {
		if fromLane <= 0 && fromLane > -laneWidth {
			return -collisionCost * float64(next*next), nil
		}
		return passReward, nil
	}
	// One time in ten the vehicle's change of speed comes late.
	const late = 0.1
	return -stageCost, []game.Outcome{
		{State: stateOf(distance-next, next, fromLane, pace), Probability: 1 - late},
		{State: stateOf(distance-next, speed, fromLane, pace), Probability: late},
	}
}
