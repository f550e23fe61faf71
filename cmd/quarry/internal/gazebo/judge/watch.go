package judge

import (
	"cmp"
	"context"
	"errors"
	"time"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/internal/ros"
	"quarry/msgs"
)

// Watch follows the game on a node's topics, until its last episode is over, a robot touches
// something or ctx ends. It gives up on a game that has begun and is then held for as long as its patience.
func (j *Judge) Watch(ctx context.Context, node *ros.Node, patience time.Duration) (err error) {
	subscribed := func(_ *ros.Subscription, failure error) { err = cmp.Or(err, failure) }
	// Best effort hears every publisher, and holds up none.
	qos, playing := ros.QoS{BestEffort: true, Depth: 200}, time.Time{}
	for i, r := range j.robots {
		subscribed(ros.Subscribe(node, r.name+"/"+gazebo.TruePoseTopic, qos, func(m *msgs.Odometry) {
			if j.OnPose(i, m, time.Now()); j.report.Contact != "" {
				node.Stop(nil)
			}
		}))
		subscribed(ros.Subscribe(node, r.name+"/scan", qos, func(m *msgs.LaserScan) { j.OnScan(i, m) }))
		subscribed(ros.Subscribe(node, r.name+"/driver_status", qos, func(m *msgs.DriverStatus) { j.OnStatus(i, m) }))
	}
	subscribed(ros.Subscribe(node, "pursuer/decision", qos, j.OnDecision))
	subscribed(ros.Subscribe(node, "state", qos, func(s *msgs.State) {
		if j.OnState(s); s.Stage.Phase == msgs.StageFinished {
			node.Stop(nil)
		} else if s.Running && s.Hold == "" {
			playing = time.Now()
		}
	}))
	node.Every(time.Second/4, func() {
		if patience > 0 && !playing.IsZero() && time.Since(playing) > patience {
			node.Stop(errors.New("the game has been held up for " + patience.String() + ": " + cmp.Or(j.state.Hold, "the referee is silent")))
		}
	})
	if err != nil {
		return err
	}
	return node.Spin(ctx)
}
