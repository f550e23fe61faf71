"""Counts on /count, reliably. Its history is deep, because Fast DDS sends heartbeats early when that is full."""

import contextlib
import itertools

import rclpy
from rclpy.executors import ExternalShutdownException
from std_msgs.msg import String

rclpy.init()
node = rclpy.create_node("count")
publisher = node.create_publisher(String, "count", 4000)
numbers = itertools.count()
node.create_timer(0.03, lambda: publisher.publish(String(data=str(next(numbers)))))
with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
    rclpy.spin(node)
