"""Says its name on /chatter, and prints each name that it hears for the first time."""

import contextlib

import rclpy
from rclpy.executors import ExternalShutdownException
from std_msgs.msg import String

rclpy.init()
node = rclpy.create_node("chatter")
publisher = node.create_publisher(String, "chatter", 10)
heard = {"rclpy"}


def hear(message):
    if message.data not in heard:
        heard.add(message.data)
        print(f"heard {message.data}.")


node.create_subscription(String, "chatter", hear, 10)
node.create_timer(0.1, lambda: publisher.publish(String(data="rclpy")))
with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
    rclpy.spin(node)
