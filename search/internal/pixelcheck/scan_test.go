package pixelcheck

import (
	"math"
	"math/rand/v2"
)

// beams is how many lines of sight leave a pose. At 5.5 m they are 17 mm apart.
const beams = 2048

var headings = func() (all [beams]vec) {
	for i := range all {
		all[i].Y, all[i].X = math.Sincos(2 * math.Pi * float64(i) / beams)
	}
	return all
}()

// A laser is one robot at one pose. It casts each beam when that is first needed.
type laser struct {
	at     vec
	ranges [beams]float32 // through free pixels; 0 until cast
}

// A scan is the team at several sets of poses, all off by the whole tolerance in directions that are spread evenly.
// The intruder is seen only if it is from every set, each with a point of its own.
type scan struct {
	*world
	planned []vec
	sets    [4][]laser
}

func newScan(w *world) *scan {
	s := &scan{world: w, planned: make([]vec, len(w.game.Robots))}
	for i := range s.sets {
		s.sets[i] = make([]laser, len(s.planned))
	}
	return s
}

// place draws new errors for each robot that has moved, and now and then for one that has not.
func (s *scan) place(planned []vec, random *rand.Rand) {
	for robot, at := range planned {
		if at == s.planned[robot] && random.IntN(8) != 0 {
			continue
		}
		s.planned[robot] = at
		first := random.IntN(beams)
		for i, set := range s.sets {
			off := headings[(first+i*beams/len(s.sets))%beams].Scale(s.game.Robots[robot].Tolerance)
			set[robot] = laser{at: at.Add(off)}
		}
	}
}

func (s *scan) sees(pixel int) bool {
	at, robot := s.centre(pixel), 0
	for _, set := range s.sets {
		for tried := 0; !s.seesFrom(set, robot, at); tried++ {
			if tried == len(set)-1 {
				return false
			}
			robot = (robot + 1) % len(set)
		}
	}
	return true
}

// seesFrom reports whether a beam reaches the intruder's body before a wall, another robot, or the end of sight.
func (s *scan) seesFrom(set []laser, robot int, intruder vec) bool {
	l, body := &set[robot], s.game.Intruder.Body
	away := intruder.Sub(l.at)
	if distance := away.Len(); distance <= body || distance > s.game.Sight+body {
		return distance <= body
	}
	middle := int(math.Round(away.Angle()*beams/(2*math.Pi))) + beams
	for _, side := range [...]int{1, -1} {
		for beam := middle + min(side, 0); ; beam += side {
			toBody := meets(headings[beam%beams], away, body)
			if math.IsInf(toBody, 1) {
				break
			}
			if toBody <= s.rangeOf(l, beam%beams) && !s.hidden(set, robot, headings[beam%beams], toBody) {
				return true
			}
		}
	}
	return false
}

func (s *scan) rangeOf(l *laser, beam int) float64 {
	if l.ranges[beam] == 0 {
		l.ranges[beam] = float32(s.beam(l.at, headings[beam]))
	}
	return float64(l.ranges[beam])
}

func (s *scan) hidden(set []laser, robot int, heading vec, length float64) bool {
	for other := range set {
		if other != robot && meets(heading, set[other].at.Sub(set[robot].at), s.game.Robots[other].Radius) < length {
			return true
		}
	}
	return false
}

// meets returns how far a beam from the origin goes before it enters a disc.
func meets(heading, centre vec, radius float64) float64 {
	ahead, aside := heading.Dot(centre), heading.Cross(centre)
	if ahead <= 0 || math.Abs(aside) > radius {
		return math.Inf(1)
	}
	return ahead - math.Sqrt(radius*radius-aside*aside)
}
