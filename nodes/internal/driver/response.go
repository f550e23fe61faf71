package driver

import (
	"math"
	"sort"
	"time"

	"quarry/internal/geometry"
)

const (
	// The lags that are tried.
	lagStep = 50 * time.Millisecond
	lags    = 21
	// longestLag is the most that the driver can work with.
	longestLag = (lags - 1) * lagStep
)

// A response compares how a robot was told to move with how it did. From that it
// measures the lag between the two, whether that lies in the motors or in the poses.
type response struct {
	trail []sample
	pose  geometry.Pose // the latest

	lag      time.Duration
	known    bool
	misfit   [lags]float64 // of the recent readings, for each lag
	command  geometry.Velocity
	changed  time.Duration // when the command last did
	compared time.Duration
	stalling bool
}

// A sample holds three integrals up to a time.
type sample struct {
	clock                     time.Duration
	measured, commanded, firm travel
}

// A travel is a sum of small motions, each in the robot's own frame.
type travel struct {
	geometry.Vec
	turn float64
}

func (a travel) plus(b travel, times float64) travel {
	return travel{a.Add(b.Scale(times)), a.turn + times*b.turn}
}

func (a travel) minus(b travel) travel { return a.plus(b, -1) }

// add takes a reading, with the command that was in force before it.
func (r *response) add(clock time.Duration, pose geometry.Pose, command, firm geometry.Velocity) {
	const memory, closest = 5 * time.Second, 20 * time.Millisecond
	next := sample{clock: clock}
	if n := len(r.trail); n > 0 {
		last, step := r.trail[n-1], r.pose.Inverse().Compose(pose)
		seconds := (clock - last.clock).Seconds()
		next.measured = last.measured.plus(travel{step.At.Rotate(-step.Yaw / 2), step.Yaw}, 1)
		next.commanded = last.commanded.plus(travel{command.Linear, command.Turn}, seconds)
		next.firm = last.firm.plus(travel{firm.Linear, firm.Turn}, seconds)
		if n > 1 && last.clock-r.trail[n-2].clock < closest {
			r.trail = r.trail[:n-1]
		}
		for len(r.trail) > 1 && r.trail[1].clock < clock-memory {
			r.trail = r.trail[1:]
		}
	}
	if r.trail, r.pose = append(r.trail, next), pose; command != r.command {
		r.command, r.changed = command, clock
	}
	r.measureLag(clock)
}

// ago returns the integrals as they were some time before the latest reading.
func (r *response) ago(span time.Duration) sample {
	clock := r.trail[len(r.trail)-1].clock - span
	i := sort.Search(len(r.trail), func(i int) bool { return r.trail[i].clock >= clock })
	if i == 0 || r.trail[i].clock == clock {
		return r.trail[i]
	}
	a, b := &r.trail[i-1], &r.trail[i]
	share := float64(clock-a.clock) / float64(b.clock-a.clock)
	between := func(from, to travel) travel { return from.plus(to.minus(from), share) }
	return sample{clock, between(a.measured, b.measured), between(a.commanded, b.commanded), between(a.firm, b.firm)}
}

// measureLag finds the delay at which the commands best explain the motion.
func (r *response) measureLag(clock time.Duration) {
	const window = 6               // steps
	const arm, outlier = 0.2, 0.06 // metres: at which a turn is weighed; beyond which a misfit is a localiser's jump
	const fading, evidence = 0.995, 0.001
	if r.changed == 0 || clock-r.changed > longestLag+window*lagStep || clock-r.compared < lagStep*9/10 {
		return
	}
	r.compared = clock
	var past [lags + window]sample
	for i := range past {
		past[i] = r.ago(time.Duration(i) * lagStep)
	}
	moved, best := past[0].measured.minus(past[window].measured), 0
	for i := range r.misfit {
		miss := past[i].commanded.minus(past[i+window].commanded).minus(moved)
		r.misfit[i] = fading*r.misfit[i] + min(miss.Dot(miss.Vec), outlier*outlier) + min(arm*arm*miss.turn*miss.turn, outlier*outlier)
		if r.misfit[i] < r.misfit[best]-geometry.Rounding {
			best = i
		}
	}
	// Until the robot answers, every lag longer than the wait fits as well as any other.
	r.lag, r.known = time.Duration(best)*lagStep, r.known || r.misfit[lags-1] > r.misfit[best]+evidence
}

// predict returns where a robot will be when a command sent now takes effect.
func (r *response) predict(pose geometry.Pose) geometry.Pose {
	for span := r.lag; span > 0; span -= 2 * lagStep {
		due := r.ago(max(span-2*lagStep, 0)).commanded.minus(r.ago(span).commanded)
		pose = pose.After(geometry.Velocity{Linear: due.Vec, Turn: due.turn}, 1)
	}
	return pose
}

// reaction is the delay that stopping distances allow for, beyond the lag that is measured.
func (r *response) reaction() float64 {
	const least, spare, unmeasured = 0.3, 0.15, 0.6
	if !r.known {
		return math.Max(unmeasured-r.lag.Seconds(), spare)
	}
	return math.Max(least-r.lag.Seconds(), spare)
}

// patience is how long the robot may take to obey before that counts against it.
func (r *response) patience() time.Duration {
	const least, spare = 600 * time.Millisecond, 300 * time.Millisecond
	if !r.known {
		return longestLag
	}
	return max(least, r.lag+spare)
}
