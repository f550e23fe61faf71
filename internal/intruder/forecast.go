package intruder

import "quarry/internal/geometry"

// A forecast guesses where one robot will go: on along its planned track while it keeps to that, and else straight on.
type forecast struct {
	at, heading geometry.Vec
	track       geometry.Path // what is left of it, in points about a lattice's spacing apart
}

func (f *forecast) observe(at geometry.Vec) {
	const leastMove = 0.02 // less may be a localiser's jitter
	if move := at.Sub(f.at); move.Len() > leastMove {
		f.at, f.heading = at, move.Scale(1/move.Len())
	}
	for len(f.track) > 1 && f.track[1].Distance(at) < max(f.track[0].Distance(at), 2*spacing) {
		f.track = f.track[1:]
	}
}

// after returns where the robot will be when it has driven some metres.
func (f *forecast) after(metres float64, walls *geometry.Floor) geometry.Vec {
	const offTrack, beforeWall = 0.5, 0.3
	if len(f.track) > 0 && f.track[0].Distance(f.at) < offTrack {
		return f.track[min(int(metres/spacing), len(f.track)-1)]
	}
	room := walls.Ray(f.at, f.heading.Angle(), metres+beforeWall) - beforeWall
	return f.at.Add(f.heading.Scale(max(room, 0)))
}
