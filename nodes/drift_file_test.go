package nodes

import (
	"sync"
	"syscall"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/ros/rostest"
	"quarry/msgs"
)

// No referee runs, so only the file can carry the drift.
func TestADriverThatIsKilledKeepsItsDriftWhileTheBaseRuns(t *testing.T) {
	t.Parallel()
	const name = "pursuer_driver"
	s := newStack(t, "grid3x3").patient()
	b := newBases(s, false)
	b.run(b.odometryIn(s, "odom", geometry.Pose{}))
	var mu sync.Mutex
	var latest msgs.PoseError
	listen(t, s.probe, boundTopic("pursuer"), func(m *msgs.PoseError) {
		mu.Lock()
		defer mu.Unlock()
		latest = *m
	})
	await := func(what string, condition func(msgs.PoseError) bool) (bound msgs.PoseError) {
		rostest.Eventually(t, what, func() bool {
			mu.Lock()
			defer mu.Unlock()
			bound = latest
			return condition(bound)
		})
		return bound
	}
	s.launch(name)
	await("a pose", func(m msgs.PoseError) bool { return m.Reckoned })
	b.do(func() { b.world.Bases[0].Pose.At.X += 2 })
	first := await("drift", func(m msgs.PoseError) bool { return m.Metres > 0.1 })
	await("two seconds", func(m msgs.PoseError) bool { return m.Sequence > first.Sequence+2e9 })
	s.signal(name, syscall.SIGKILL)
	_ = s.reap(name)
	s.launch(name)
	await("the same bound from the next driver", func(m msgs.PoseError) bool { return m.Session != first.Session && m.Metres >= first.Metres })
}
