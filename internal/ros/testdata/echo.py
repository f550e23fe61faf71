"""Sends each scan on /ping back on /pong, and prints what ROS's tools would show of /lab/ours."""

import contextlib

import rclpy
from rcl_interfaces.msg import Log
from rclpy.duration import Duration
from rclpy.executors import ExternalShutdownException
from rclpy.node import NodeNameNonExistentError
from rclpy.qos import DurabilityPolicy, QoSProfile
from sensor_msgs.msg import LaserScan
from std_msgs.msg import Bool

rclpy.init()
node = rclpy.create_node("echo", namespace="theirs")
pong = node.create_publisher(LaserScan, "/pong", 10)
node.create_subscription(LaserScan, "/ping", pong.publish, 10)
node.create_subscription(Bool, "/punctual", print, QoSProfile(depth=1, deadline=Duration(seconds=2)))
latched = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
node.create_subscription(Log, "/rosout", lambda entry: print(f"rosout {entry.name}: {entry.msg}"), latched)
shown = {}


def show(subject, text):
    if shown.get(subject) != text:
        shown[subject] = text
        print(subject, text)


def look():
    show("nodes", sorted(node.get_node_names_and_namespaces_with_enclaves()))
    with contextlib.suppress(NodeNameNonExistentError):
        show("publishes", sorted(node.get_publisher_names_and_types_by_node("ours", "/lab")))
        show("subscribes", sorted(node.get_subscriber_names_and_types_by_node("ours", "/lab")))
    for info in node.get_publishers_info_by_topic("/ping"):
        show("ping", str(info.topic_type_hash))


node.create_timer(0.1, look)
with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
    rclpy.spin(node)
