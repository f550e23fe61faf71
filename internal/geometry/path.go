package geometry

import (
	"math"
	"slices"
)

// SharpCorner is the least angle at which a robot on a path stops to turn.
const SharpCorner = 0.6

// A Path is a chain of straight legs, its first point included. A place on it is given by the length up to there.
type Path []Vec

// Leg returns the leg that ends at point i.
func (p Path) Leg(i int) Segment { return Segment{p[max(i-1, 0)], p[i]} }

// Length returns the sum of the legs.
func (p Path) Length() (length float64) {
	for i := range p {
		length += p.Leg(i).Length()
	}
	return length
}

// Corner returns the angle by which the path turns left at point i, which is neither end.
func (p Path) Corner(i int) float64 {
	in, out := p[i].Sub(p[i-1]), p[i+1].Sub(p[i])
	return math.Atan2(in.Cross(out), in.Dot(out))
}

// At returns the point so far along, or the nearer end.
func (p Path) At(along float64) Vec {
	for i := 1; i < len(p); i++ {
		length := p.Leg(i).Length()
		if along < length {
			return p[i-1].Add(p[i].Sub(p[i-1]).Limit(max(along, 0)))
		}
		along -= length
	}
	return p[len(p)-1]
}

// Between returns a part of the path.
func (p Path) Between(from, to float64) Path {
	part, along := Path{p.At(from)}, 0.0
	for i := range p {
		if along += p.Leg(i).Length(); along > from+Rounding && along < to-Rounding {
			part = append(part, p[i])
		}
	}
	return slices.Compact(append(part, p.At(to)))
}

// Project returns how far along the nearest point to v lies, of those between from and to, and its distance.
func (p Path) Project(v Vec, from, to float64) (along, distance float64) {
	along, distance = max(from, 0), math.Inf(1)
	start := 0.0
	for i := 0; i < len(p) && start <= to; i++ {
		leg := p.Leg(i)
		length := leg.Length()
		if start+length >= from {
			step, share := leg.To.Sub(leg.From), 0.0
			if length > 0 {
				share = min(max(v.Sub(leg.From).Dot(step)/length, from-start, 0), to-start, length) / length
			}
			if d := v.Distance(leg.From.Add(step.Scale(share))); d < distance {
				along, distance = start+share*length, d
			}
		}
		start += length
	}
	return along, distance
}

// DistanceTo returns the distance from the path to a point.
func (p Path) DistanceTo(v Vec) float64 {
	least := math.Inf(1)
	for i := min(1, len(p)-1); i >= 0 && i < len(p); i++ {
		if d := p.Leg(i).DistanceTo(v); d < least {
			least = d
		}
	}
	return least
}

// Reversed returns the way back.
func (p Path) Reversed() Path {
	back := slices.Clone(p)
	slices.Reverse(back)
	return back
}
