package gazebo

// A topic is one that ros_gz_bridge carries.
type topic struct{ ROS, Gazebo, ROSType, GazeboType, Direction string }

// Topics lists them all. With a lidar, only the judge's topic has the true pose.
func (w world) Topics() []topic {
	const in, out, odometry = "ROS_TO_GZ", "GZ_TO_ROS", "nav_msgs/msg/Odometry"
	list := []topic{{"/clock", "/world/quarry/clock", "rosgraph_msgs/msg/Clock", "Clock", out}}
	for _, r := range w.Robots {
		model, source := "/model/"+r.Name, "/odometry"
		if w.Lidar {
			source = "/wheel_odometry"
		}
		list = append(list,
			topic{r.Name + "/odom", model + source, odometry, "Odometry", out},
			topic{r.Name + "/cmd_vel", model + "/cmd_vel", "geometry_msgs/msg/Twist", "Twist", in},
			topic{r.Name + "/" + TruePoseTopic, model + "/odometry", odometry, "Odometry", out})
		if w.Lidar {
			list = append(list,
				topic{r.Name + "/scan", model + "/scan", "sensor_msgs/msg/LaserScan", "LaserScan", out},
				topic{"/tf", model + "/tf", "tf2_msgs/msg/TFMessage", "Pose_V", out})
		}
	}
	if w.Walker != nil {
		list = append(list,
			topic{"intruder/cmd_vel", WalkerModel + "/cmd_vel", "geometry_msgs/msg/Twist", "Twist", in},
			topic{"intruder/" + TruePoseTopic, WalkerModel + "/odometry", odometry, "Odometry", out})
	}
	return list
}
