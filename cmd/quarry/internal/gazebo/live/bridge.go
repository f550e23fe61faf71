package live

import (
	"cmp"
	"fmt"
	"time"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/cmd/quarry/internal/gazebo/gz"
	"quarry/game"
	"quarry/internal/layout"
	"quarry/internal/ros"
	"quarry/msgs"
)

// A bridge carries the robots' topics between Gazebo and ROS. With no localiser to run, it gives the drivers their true poses.
type bridge struct {
	node     *ros.Node
	client   *gz.Client
	messages string                            // the package of Gazebo's types
	pacer    *pacer                            // nil if the world runs freely
	onPose   func(robot int, m *msgs.Odometry) // may be nil
	err      error                             // the first from setting up
}

func newBridge(node *ros.Node, site layout.Site, options Options, partition string) (*bridge, error) {
	b := &bridge{node: node, messages: options.Install.Release.Messages}
	config := gz.Config{
		Partition: partition, Service: "/world/quarry/control", Subscriptions: map[string]func([]byte){}, Publications: map[string]string{},
	}
	for i, robot := range site.Layout().Robots {
		b.addRobot(&config, i, robot.Name, options.Lidar)
	}
	if searched, isSearch := site.(*game.Search); isSearch {
		b.addSearch(&config, options.Search, searched)
	}
	if options.Headless { // in a window, the play button is the user's
		b.pacer = newPacer(len(site.Layout().Robots))
		node.Every(gazebo.PosePeriod/4, b.pace)
	}
	if b.err == nil {
		b.client, b.err = gz.Join(config)
	}
	return b, b.err
}

func advertise[T any, P ros.MessagePointer[T]](b *bridge, topic string) func(*T) {
	publisher, err := ros.Advertise[T, P](b.node, topic, ros.Reliable)
	b.err = cmp.Or(b.err, err)
	return func(m *T) { _ = publisher.Publish(m) } // the next will do as well
}

func (b *bridge) addRobot(config *gz.Config, robot int, name string, lidar bool) {
	model := "/model/" + name
	odometry, truth := advertise[msgs.Odometry](b, name+"/odom"), advertise[msgs.Odometry](b, name+"/"+gazebo.TruePoseTopic)
	config.Subscriptions[model+"/odometry"] = func(data []byte) {
		m := gz.Odometry(data)
		m.Header.FrameID, m.ChildFrameID = "map", name+"/base_link"
		b.node.Post(func() {
			if b.pacer != nil {
				b.pacer.onPose(robot, sinceStart(m), time.Now())
			}
			if b.onPose != nil {
				b.onPose(robot, m)
			}
			odometry(m)
			truth(m)
		})
	}
	if lidar {
		scan := advertise[msgs.LaserScan](b, name+"/scan")
		config.Subscriptions[model+"/scan"] = func(data []byte) { b.node.Post(func() { scan(gz.Scan(data)) }) }
	}
	config.Publications[model+"/cmd_vel"] = b.messages + ".Twist"
	_, err := ros.Subscribe(b.node, name+"/cmd_vel", ros.Sensor, func(m *msgs.Twist) {
		b.check(b.client.Publish(model+"/cmd_vel", gz.Twist(m)))
		if b.pacer != nil {
			b.pacer.onCommand(robot, *m != msgs.Twist{})
			b.pace()
		}
	})
	b.err = cmp.Or(b.err, err)
}

func (b *bridge) pace() {
	if until, later := b.pacer.advance(time.Now()); later {
		b.check(b.client.Request(gz.RunUntil(until), b.messages+".WorldControl", b.messages+".Boolean"))
	}
}

func (b *bridge) check(err error) {
	if err != nil {
		b.node.Stop(fmt.Errorf("lost Gazebo: %w", err))
	}
}
