package perception

import "quarry/internal/geometry"

// A Point is a position on the floor, or a step across it: X and Y, in metres. It has the
// methods of a vector, among them Add, Sub, Scale, Dot, Len, Distance and DistanceToSegment.
type Point = geometry.Vec

// A Rect is a rectangle with sides along the axes, from the point Min to the point Max.
// Its methods are Size, Contains and Distance.
type Rect = geometry.Rect
