"""Stand-ins for TurtleBots, with their makers' topics and frames, and the faults of real motors and lasers."""

import collections
import math

from bases import STEP, Base, Floor, about_z, compose
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import LaserScan

GYRO_HEADING = math.radians(120)  # what the odometry reads at first
LEAST_SPEED, LEAST_TURN = 0.05, 0.3  # the motors ignore less
LAG = 0.5
BEAMS = 360


class TurtleBot3(Base):
    """Under a namespace it prefixes its frames. Its laser writes 0 for a beam that measured nothing."""

    def __init__(self, floor: Floor, name: str, start: list[float], stamped: bool) -> None:
        super().__init__(floor, name, start, stamped)
        self.frames = f"{name}/odom", f"{name}/base_footprint"
        self.under_way = collections.deque([(0.0, 0.0)] * round(LAG / STEP))
        self.scans = floor.create_publisher(LaserScan, f"{name}/scan", qos_profile_sensor_data)
        self.blind, self.steps = False, 0

    def step(self) -> None:
        told = self.speed, self.turn
        self.under_way.append(told)
        speed, turn = self.under_way.popleft()
        self.speed, self.turn = speed * (abs(speed) >= LEAST_SPEED), turn * (abs(turn) >= LEAST_TURN)
        super().step()
        self.speed, self.turn = told

    def publish(self, stamp: object) -> None:
        x, y, yaw = compose((0.0, 0.0, GYRO_HEADING), self.odometry)
        message = Odometry(child_frame_id=self.frames[1])
        message.header.stamp, message.header.frame_id = stamp, self.frames[0]
        message.pose.pose.position.x, message.pose.pose.position.y, message.pose.pose.orientation = x, y, about_z(yaw)
        self.publisher.publish(message)
        self.steps += 1
        if self.steps % 4 == 0:
            wall = 3.0 + 0.002 * math.sin(self.steps)  # ranges that never change are those of a frozen laser
            ranges = [0.0 if self.blind or beam % 7 == 0 else wall for beam in range(BEAMS)]
            step = 2 * math.pi / BEAMS
            self.scans.publish(LaserScan(angle_increment=step, range_min=0.12, range_max=3.5, ranges=ranges))


class TurtleBot4(TurtleBot3):
    """It keeps plain frames, and always runs a joystick's node."""

    def __init__(self, floor: Floor, name: str, start: list[float], stamped: bool) -> None:
        super().__init__(floor, name, start, stamped)
        self.frames = "odom", "base_link"
        self.joystick = Node("teleop_twist_joy_node", namespace=name)
        self.joystick.create_publisher(TwistStamped if stamped else Twist, "cmd_vel", 10)


MODELS = {"": Base, "turtlebot3_burger": TurtleBot3, "turtlebot4": TurtleBot4}
