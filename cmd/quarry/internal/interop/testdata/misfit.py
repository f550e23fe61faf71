"""A stack with one of each mistake that quarry doctor must name."""

import contextlib

import rclpy
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.executors import ExternalShutdownException
from rclpy.qos import qos_profile_sensor_data
from rosgraph_msgs.msg import Clock
from std_msgs.msg import String

rclpy.init()
node = rclpy.create_node("misfit")
node.create_publisher(Odometry, "tb1/odom", 10)
node.create_publisher(String, "command", qos_profile_sensor_data)
node.create_subscription(TwistStamped, "pursuer/cmd_vel", lambda _: None, 10)
node.create_subscription(Twist, "evader/cmd_vel", lambda _: None, 10)
paused = node.create_publisher(Clock, "/clock", 10)
astray = node.create_publisher(Odometry, "evader/odom", 10)


def publish():
    pose = Odometry()
    pose.header.stamp = node.get_clock().now().to_msg()
    pose.pose.pose.position.x, pose.pose.pose.position.y = 2.5, 1.5
    astray.publish(pose)
    paused.publish(Clock())


node.create_timer(0.05, publish)
with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
    rclpy.spin(node)
