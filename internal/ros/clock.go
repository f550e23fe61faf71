package ros

import (
	"sync/atomic"
	"time"

	"quarry/internal/ros/interfaces"
)

// clock follows /clock, under use_sim_time.
type clock struct {
	simulated   bool
	nanoseconds atomic.Int64
	listeners   roster[func(now time.Time, wentBack bool)]
}

func (n *Node) openClock(simulated bool) error {
	n.clock.simulated = simulated
	if !simulated {
		return nil
	}
	_, err := Subscribe(n, "/clock", QoS{BestEffort: true}, func(m *interfaces.Clock) {
		now := TimeOf(m.Clock)
		wentBack := now.UnixNano() < n.clock.nanoseconds.Swap(now.UnixNano())
		for _, listener := range n.clock.listeners.all() {
			(*listener)(now, wentBack)
		}
	})
	return err
}

// SimTime reports whether use_sim_time is set.
func (n *Node) SimTime() bool { return n.clock.simulated }

// Now returns the time for stamps. Under use_sim_time it is the latest that
// Spin has had from /clock, and the Unix epoch before the first.
func (n *Node) Now() time.Time {
	if n.clock.simulated {
		return time.Unix(0, n.clock.nanoseconds.Load())
	}
	return time.Now()
}

// OnClock has Spin call tick for each message on /clock, under use_sim_time.
// Time goes back when a simulator is reset.
func (n *Node) OnClock(tick func(now time.Time, wentBack bool)) { n.clock.listeners.add(&tick) }

// Time is a stamp. As it has no name of its own, the Time of any package of messages is assignable to it and from it.
type Time = struct {
	Sec     int32
	Nanosec uint32
}

// Stamp returns a time as messages carry it.
func Stamp(t time.Time) Time { return Time{int32(t.Unix()), uint32(t.Nanosecond())} }

// TimeOf is the inverse of [Stamp].
func TimeOf(stamp Time) time.Time { return time.Unix(int64(stamp.Sec), int64(stamp.Nanosec)) }
