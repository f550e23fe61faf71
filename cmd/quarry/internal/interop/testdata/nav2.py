"""A stand-in for Nav2: it takes goal_pose and sends velocities until it is near. It knows of no emergency stop."""

import math

from bases import compose
from geometry_msgs.msg import PoseStamped, TwistStamped
from rclpy.node import Node

XY_GOAL_TOLERANCE = 0.25


class Nav2(Node):
    def __init__(self, floor, base, speed):
        super().__init__("bt_navigator", namespace=base.name)
        self.floor, self.base, self.speed = floor, base, speed
        self.goal = None
        self.publisher = self.create_publisher(TwistStamped, "cmd_vel_in", 10)
        self.create_subscription(PoseStamped, "goal_pose", self.accept, 10)
        floor.on_step.append(self.steer)

    def accept(self, goal):
        if goal.header.frame_id != "map":
            self.get_logger().error(f"a goal in the unknown frame {goal.header.frame_id!r}")
        else:
            self.goal = goal.pose.position

    def steer(self):
        if self.goal is None:
            return
        x, y, yaw = compose(self.floor.arena_on_map, self.base.in_arena())
        command = TwistStamped()
        command.header.stamp = self.floor.stamp()
        if math.hypot(self.goal.x - x, self.goal.y - y) < XY_GOAL_TOLERANCE:
            self.goal = None
        else:
            error = math.remainder(math.atan2(self.goal.y - y, self.goal.x - x) - yaw, math.tau)
            command.twist.angular.z = 3 * error
            command.twist.linear.x = self.speed if abs(error) < 0.1 else 0.0
        self.publisher.publish(command)
