package interop

import (
	"reflect"
	"testing"
	"time"

	"quarry/internal/ros/rostest"
)

// Each robot is a host with its base, on rclpy, and its driver; a laptop has
// the other nodes. Discovery and the timeouts of the links are the defaults.
func TestPlayOutlastsPacketLossAndAPartition(t *testing.T) {
	t.Parallel()
	const loss, partition, episodes = 20, 5 * time.Second, 3
	hosts := rostest.Network(t, 3)
	for _, host := range hosts {
		host.Lose(loss)
	}
	on := func(i int) machine { return machine{t: t, env: rostest.DefaultEnv(), host: hosts[i], game: approach} }
	laptop, stacks := on(0), map[string]*stack{}
	laptop.laptop("episodes:=3")
	for i, robot := range []string{"pursuer", "evader"} {
		m, start := on(i+1), starts[approach][robot]
		stacks[robot] = m.stack("jazzy", settings{Starts: map[string][3]float64{robot: start}, Pace: crawl})
		m.driver(robot, poseParameter("start_pose", start))
	}
	console := laptop.stack("jazzy", settings{Starts: map[string][3]float64{}, Pace: 1, Console: true})
	console.start()
	for robot, s := range stacks {
		s.await(robot+" to be under way", func(r report) bool { return r.Robots[robot].Speed > 0 })
	}

	hosts[0].Cut()
	cut, stopped := time.Now(), map[string]robotReport{}
	for robot, s := range stacks {
		// Lost packets stop a robot too, for a moment, so an earlier report would prove nothing.
		later := s.await("a report", func(report) bool { return true }).Time + 2*crawl
		stopped[robot] = s.await(robot+" to stop", func(r report) bool { return r.Time > later && r.Robots[robot].still() }).Robots[robot]
		if start := starts[approach][robot]; stopped[robot].distanceTo(start[0], start[1]) > 0.9 {
			t.Errorf("%s drove on to the end of its move, at %v", robot, stopped[robot].At)
		}
	}
	time.Sleep(time.Until(cut.Add(partition)))
	for robot, s := range stacks {
		if now := s.await("a report", func(report) bool { return true }).Robots[robot]; !reflect.DeepEqual(now, stopped[robot]) {
			t.Errorf("during the partition %s went from %+v to %+v", robot, stopped[robot], now)
		}
		s.order("pace", sprint)
	}
	hosts[0].Mend()

	end := console.awaitEpisodes(episodes)
	if end.Captures != episodes {
		t.Errorf("%d captures in %d episodes", end.Captures, end.Episodes)
	}
	for robot, s := range stacks {
		checkOnSpot(t, robot, s.await(robot+" to rest", func(r report) bool { return r.Robots[robot].still() }).Robots[robot], end.Spots[robot])
	}
	for _, host := range hosts {
		arrived, dropped := host.Packets()
		if t.Logf("%s lost %d of %d packets", host.Address, dropped, arrived); dropped*100 < arrived*loss*3/4 || arrived < 1000 {
			t.Error("that is too few")
		}
	}
}
