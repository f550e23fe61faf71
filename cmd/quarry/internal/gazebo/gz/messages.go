package gz

import (
	"time"

	"quarry/msgs"
)

// Field 1 of each of these messages is its header, so x, y and z are 2, 3 and 4.

func vector(p proto) msgs.Vector3 {
	return msgs.Vector3{X: p.double(2), Y: p.double(3), Z: p.double(4)}
}

func stamp(message proto) msgs.Time {
	at := message.field(1).field(1)
	return msgs.Time{Sec: int32(at.integer(1)), Nanosec: uint32(at.integer(2))}
}

// Odometry reads a gz.msgs.Odometry, but for its frames.
func Odometry(data []byte) *msgs.Odometry {
	m, pose, twist := new(msgs.Odometry), proto(data).field(2), proto(data).field(3)
	turn := pose.field(5)
	m.Header.Stamp = stamp(data)
	m.Pose.Pose = msgs.Pose{
		Position:    msgs.Point(vector(pose.field(4))),
		Orientation: msgs.Quaternion{X: turn.double(2), Y: turn.double(3), Z: turn.double(4), W: turn.double(5)},
	}
	m.Twist.Twist = msgs.Twist{Linear: vector(twist.field(2)), Angular: vector(twist.field(3))}
	return m
}

// Scan reads a gz.msgs.LaserScan of one plane.
func Scan(data []byte) *msgs.LaserScan {
	p := proto(data)
	m := &msgs.LaserScan{
		Header:   msgs.Header{Stamp: stamp(p), FrameID: p.text(2)},
		AngleMin: float32(p.double(4)), AngleMax: float32(p.double(5)), AngleIncrement: float32(p.double(6)),
		RangeMin: float32(p.double(7)), RangeMax: float32(p.double(8)),
	}
	for _, distance := range p.doubles(14) {
		m.Ranges = append(m.Ranges, float32(distance))
	}
	return m
}

// Twist writes a gz.msgs.Twist for a robot on wheels.
func Twist(m *msgs.Twist) []byte {
	return proto{}.with(2, proto{}.withDouble(2, m.Linear.X)).with(3, proto{}.withDouble(4, m.Angular.Z))
}

// Glide writes a gz.msgs.Twist for a body that moves any way, and does not turn.
func Glide(x, y float64) []byte { return proto{}.with(2, proto{}.withDouble(2, x).withDouble(3, y)) }

// RunUntil writes the gz.msgs.WorldControl that runs a world, and pauses it at a simulated time.
// If that time has come already, the world runs on for ever.
func RunUntil(t time.Duration) []byte {
	return proto{}.with(7, proto{}.withInteger(1, uint64(t/time.Second)).withInteger(2, uint64(t%time.Second)))
}
