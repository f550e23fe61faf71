package judge

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"quarry/game"
	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/internal/scene/scenetest"
	"quarry/msgs"
	"quarry/strategy"
)

// newJudge judges the flat, for three robots of 0.1 m.
func newJudge(t *testing.T) *Judge {
	text := strings.NewReplacer("]]}", "]], radius: 0.1}", "anywhere", "anywhere, radius: 0.1").Replace(scenetest.FlatGame)
	model, err := game.Load(scenetest.Flat(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return New(model.(*game.Arena), strategy.Bounds{Lower: 70, Upper: 71})
}

func odometry(seconds int32, x, y, yaw float64) *msgs.Odometry {
	m := &msgs.Odometry{Header: msgs.Header{Stamp: msgs.Time{Sec: seconds}}}
	m.Pose.Pose = msgs.Pose{Position: msgs.Point{X: x, Y: y}, Orientation: msgs.Quaternion{Z: math.Sin(yaw / 2), W: math.Cos(yaw / 2)}}
	return m
}

func (j *Judge) stand(seconds int32, xs ...float64) {
	for robot, x := range xs {
		j.OnPose(robot, odometry(seconds, x, 0.75, 0), time.Unix(100+int64(seconds)/2, 0))
	}
}

func TestAGameIsSummedUp(t *testing.T) {
	j := newJudge(t)
	play := func(stage uint32, hold string, holds bool) {
		j.OnState(&msgs.State{Stage: msgs.Stage{Game: 1, Number: stage, Phase: msgs.StageChoosing}, Running: true, Hold: hold, Episodes: 2, Captures: 1, TotalReturn: 90})
		j.OnDecision(&msgs.Decision{Game: 1, Stage: stage, GuaranteeHolds: holds})
	}
	j.OnState(&msgs.State{Hold: "waiting for the command start"})
	j.stand(0, 1, 3, 5)
	j.OnStatus(0, &msgs.DriverStatus{Located: true, AtRest: true, Position: msgs.Point{X: 1.02, Y: 0.75}})
	play(0, "", true)
	j.stand(2, 0.96, 4.5, 5)
	for _, hold := range []string{"", "the pose is stale", "the pose is stale", ""} {
		play(1, hold, false)
	}
	j.stand(12, 5, 3, 0.3) // where another stood, but not at that time
	r := j.Report()
	want := `Episodes: 2. Captures: 1. Mean return: 45.0; the plan puts the expected return between 70.00 and 71.00.
No contact. By the true poses, rims came within 0.200 m of a wall, and 0.300 m of each other.
The drivers' positions were off by 0.040 m in the mean, and 0.060 m at the most.
The guarantee held in 50% of 2 stages.
Play took 10 simulated seconds, in 5 real ones. Stops: 1.
  the pose is stale
`
	if got := r.Score() + r.Driving(); got != want || r.Err() != nil {
		t.Errorf("got %v and\n%swant\n%s", r.Err(), got, want)
	}
}

func TestAContactFails(t *testing.T) {
	for want, see := range map[string]func(*Judge){
		"pursuer1 touched a wall at (0.10, 0.75)":   func(j *Judge) { j.stand(1, 0.1, 3, 5) },
		"evader touched a wall at (3.00, 1.40)":     func(j *Judge) { j.OnPose(2, odometry(1, 3, 1.4, 0), time.Now()) },
		"pursuer1 touched a wall at (-9.00, 0.75)":  func(j *Judge) { j.stand(1, -9, 3, 5) },
		"evader touched pursuer2 at (3.20, 0.75)":   func(j *Judge) { j.stand(1, 1, 3, 3.2) },
		"pursuer2's true pose is not a number":      func(j *Judge) { j.stand(1, 1, math.NaN(), 5) },
		"nothing came on evader/true_pose, so a co": func(j *Judge) { j.stand(1, 1, 3); j.OnDecision(&msgs.Decision{Game: 1}) },
	} {
		j := newJudge(t)
		if see(j); !strings.HasPrefix(fmt.Sprint(j.Report().Err()), want) {
			t.Errorf("got %v, want %s", j.Report().Err(), want)
		}
	}
}

func TestAScanIsComparedWithTheMap(t *testing.T) {
	// From (1, 2) and facing north: the north, west and south walls, and the block.
	scan := &msgs.LaserScan{AngleIncrement: math.Pi / 2, RangeMax: 1.5, Ranges: []float32{float32(math.Inf(1)), 1.02, float32(math.Inf(1)), 0.98}}
	for yaw, want := range map[float64]float64{math.Pi / 2: 1, 0: 0} {
		j := newJudge(t)
		j.OnPose(0, odometry(0, 1, 2, yaw), time.Now())
		if j.OnScan(0, scan); j.Report().ScanAgreement != want || j.Report().Scans != 1 {
			t.Errorf("at a yaw of %g: %+v", yaw, j.Report())
		}
	}
}

func TestWatchingEndsByItself(t *testing.T) {
	for name, c := range map[string]struct {
		x    float64
		then msgs.State
		want string
	}{
		"finished": {1, msgs.State{Stage: msgs.Stage{Phase: msgs.StageFinished}}, "<nil> <nil>"},
		"held":     {1, msgs.State{Hold: "stuck"}, "the game has been held up for 50ms: stuck <nil>"},
		"contact":  {0.05, msgs.State{}, "<nil> pursuer1 touched a wall at (0.05, 0.75)"},
	} {
		t.Run(name, func(t *testing.T) {
			env, j := rostest.Env(t), newJudge(t)
			node, err := ros.NewNode(ros.Config{Name: "judge", Env: env, Stderr: t.Output()})
			if err != nil {
				t.Fatal(err)
			}
			defer node.Close()
			others := rostest.Node(t, env, "others")
			states, poses := rostest.Publisher[msgs.State](t, others, "state", ros.Reliable), rostest.Publisher[msgs.Odometry](t, others, "pursuer1/true_pose", ros.Reliable)
			heard := false
			node.Every(5*time.Millisecond, func() { // between the judge's callbacks
				if heard = heard || j.state.Running; heard {
					_, _ = states.Publish(&c.then), poses.Publish(odometry(1, c.x, 0.75, 0))
				} else {
					_ = states.Publish(&msgs.State{Running: true})
				}
			})
			ctx, cancel := context.WithTimeout(t.Context(), rostest.Patience)
			defer cancel()
			patience := map[string]time.Duration{"held": 50 * time.Millisecond}[name]
			if got := fmt.Sprint(j.Watch(ctx, node, patience), " ", j.Report().Err()); got != c.want || ctx.Err() != nil {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}
