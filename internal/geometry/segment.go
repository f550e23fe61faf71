package geometry

// A Segment is the straight line between two points.
type Segment struct{ From, To Vec }

// Length returns the distance between the ends.
func (s Segment) Length() float64 { return s.To.Sub(s.From).Len() }

// Nearest returns the point of s that is nearest to p.
func (s Segment) Nearest(p Vec) Vec {
	along, share := s.To.Sub(s.From), 0.0
	if squared := along.Dot(along); squared > 0 {
		share = min(max(p.Sub(s.From).Dot(along)/squared, 0), 1)
	}
	return s.From.Add(along.Scale(share))
}

// DistanceTo returns the distance from s to a point.
func (s Segment) DistanceTo(p Vec) float64 { return p.Sub(s.Nearest(p)).Len() }

// Distance returns the least distance between two segments.
func (s Segment) Distance(t Segment) float64 {
	if s.splits(t) && t.splits(s) {
		return 0
	}
	return min(s.DistanceTo(t.From), s.DistanceTo(t.To), t.DistanceTo(s.From), t.DistanceTo(s.To))
}

// splits reports whether the ends of t lie on opposite sides of the line through s.
func (s Segment) splits(t Segment) bool {
	along := s.To.Sub(s.From)
	return along.Cross(t.From.Sub(s.From))*along.Cross(t.To.Sub(s.From)) < 0
}
