package world

import (
	"cmp"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// ScanRange is how far a simulated laser reaches, in metres, unless its robot's [Laser] says otherwise.
const ScanRange = 8

// A Laser is how one robot's scanner falls short. The zero value does not.
type Laser struct {
	Reach   float64 // metres beyond which it meets nothing
	Claimed float64 // its range_max, if that is not its reach
	Frozen  bool    // it repeats its last ranges, under new stamps

	last []float32
}

func (l *Laser) reach() float64 { return cmp.Or(l.Reach, ScanRange) }

// LaserScan returns [World.Scan] as a message, without a frame.
func (w *World) LaserScan(robot, beams int, stamp msgs.Time) *msgs.LaserScan {
	laser, step := &w.Bases[robot].Laser, float32(2*math.Pi/float64(beams))
	return &msgs.LaserScan{
		Header: msgs.Header{Stamp: stamp}, AngleMax: 2*math.Pi - step, AngleIncrement: step,
		RangeMin: 0.01, RangeMax: float32(cmp.Or(laser.Claimed, laser.reach())), Ranges: w.Scan(robot, beams),
	}
}

// Scan returns the distances all round a robot, from straight ahead. A beam that meets nothing reads +Inf.
func (w *World) Scan(robot, beams int) []float32 {
	laser := &w.Bases[robot].Laser
	if laser.Frozen && len(laser.last) == beams {
		return slices.Clone(laser.last)
	}
	ranges := make([]float32, beams)
	for i, distance := range w.trueRanges(robot, beams) {
		switch {
		case w.random.Float64() < w.cfg.ScanDropout:
			ranges[i] = w.cfg.ScanFailure
		case distance == laser.reach():
			ranges[i] = float32(math.Inf(1))
		case w.cfg.ScanNoise > 0:
			ranges[i] = float32(distance + w.cfg.ScanNoise*w.random.NormFloat64())
		default:
			ranges[i] = float32(distance)
		}
	}
	laser.last = append(laser.last[:0], ranges...)
	return ranges
}

func (w *World) trueRanges(robot, beams int) []float64 {
	base := w.Bases[robot]
	f := fan{base.Pose, make([]float64, beams)}
	for i, direction := range geometry.Fan(f.Yaw, 2*math.Pi/float64(beams), beams) {
		f.ranges[i] = w.site.Sight.RayAlong(f.At, direction, base.Laser.reach())
	}
	for _, other := range w.Bases {
		if other != base {
			disc := geometry.Disc{At: other.Pose.At, Radius: other.radius}
			f.meet(disc, disc.Ray)
		}
	}
	for _, disc := range w.roundThings(nil) {
		f.meet(disc, disc.Ray)
	}
	for _, box := range w.Boxes {
		f.meet(geometry.Disc{At: box.Min.Add(box.Max).Scale(0.5), Radius: box.Size().Len() / 2}, geometry.Box(box).Ray)
	}
	return f.ranges
}

// A fan is beams that go evenly all round a pose.
type fan struct {
	geometry.Pose
	ranges []float64
}

func (f *fan) heading(beam int) float64 {
	return f.Yaw + 2*math.Pi*float64(beam)/float64(len(f.ranges))
}

// meet shortens the beams that meet a thing. It tries only those that point at a disc round it.
func (f *fan) meet(around geometry.Disc, ray func(from geometry.Vec, angle, limit float64) float64) {
	beams, to := len(f.ranges), around.At.Sub(f.At)
	half := math.Pi
	if to.Len() > around.Radius {
		half = math.Asin(around.Radius / to.Len())
	}
	perRadian, bearing := float64(beams)/(2*math.Pi), geometry.Wrap(to.Angle()-f.Yaw)+2*math.Pi
	for i := int((bearing - half) * perRadian); i <= int((bearing+half)*perRadian); i++ {
		beam := i % beams
		f.ranges[beam] = ray(f.At, f.heading(beam), f.ranges[beam])
	}
}
