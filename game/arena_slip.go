package game

// branch lets one robot move in each of the ways in which a stage may go, and appends the ways in which it slips instead.
// Its move adds change to a way's number. It stays where it is in the ways whose number has a bit of barred.
//
// The order of the ways is part of the plan's format.
func branch(ways []Transition, slip float64, change, barred int) []Transition {
	if slip == 1 {
		return ways
	}
	for i, way := range ways { // only those that were there before this robot moved
		if way.To&barred != 0 {
			continue
		}
		if slip > 0 {
			ways = append(ways, Transition{way.To, way.Probability * slip})
		}
		ways[i] = Transition{way.To + change, way.Probability * (1 - slip)}
	}
	return ways
}

// legs are where each robot stands, and where its move would take it.
type legs [maxPursuers + 1][2]Point

// outcomes returns the states in which the robots' legs may end. HeadOn has
// a bit for each pursuer that keeps the evader where it is, unless it slips.
func (a *Arena) outcomes(legs *legs, headOn int) []Outcome {
	var room [4]Transition
	ways := append(room[:0], Transition{0, 1}) // numbered with a bit for each robot that has moved
	for robot := range a.robots {
		barred := 0
		if robot == a.Pursuers() {
			barred = headOn
		}
		if legs[robot][0] != legs[robot][1] {
			ways = branch(ways, a.robots[robot].Slip, 1<<robot, barred)
		}
	}
	width := 2 * len(a.robots)
	outcomes, envs := make([]Outcome, len(ways)), make([]float64, width*len(ways))
	for i, way := range ways {
		env := envs[i*width : (i+1)*width : (i+1)*width]
		for robot := range a.robots {
			at := legs[robot][way.To>>robot&1]
			env[2*robot], env[2*robot+1] = at.X, at.Y
		}
		outcomes[i] = Outcome{State: State{Env: env}, Probability: way.Probability}
	}
	return outcomes
}
