"""Differential-drive bases with no command timeout, on a clock of their own."""

import math
import time

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Quaternion, TransformStamped, Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data

STEP = 0.05  # seconds of the robots' time between poses
OLDEST_COMMAND = 0.5  # as in diff_drive_controller


def compose(a, b):
    """Returns the pose b, given in the frame a, in a's parent frame."""
    cos, sin = math.cos(a[2]), math.sin(a[2])
    return a[0] + cos * b[0] - sin * b[1], a[1] + sin * b[0] + cos * b[1], a[2] + b[2]


def about_z(yaw):
    return Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))


def transform(stamp, parent, child, pose):
    message = TransformStamped(child_frame_id=child)
    message.header.stamp, message.header.frame_id = stamp, parent
    message.transform.translation.x, message.transform.translation.y = pose[:2]
    message.transform.rotation = about_z(pose[2])
    return message


class Base:
    """Its odometry reads zero where it was switched on, and it publishes best effort."""

    def __init__(self, floor, name, start, stamped):
        self.floor, self.name, self.start = floor, name, start
        self.odometry = (0.0, 0.0, 0.0)
        self.speed = self.turn = self.stopped_at = self.turned = 0.0
        self.speeds = set()
        self.answered = False
        self.publisher = floor.create_publisher(Odometry, f"{name}/odom", qos_profile_sensor_data)
        kind, obey = (TwistStamped, self.obey_stamped) if stamped else (Twist, self.obey)
        # Only the latest counts: on a loaded machine a queue would keep the base half a second behind its driver.
        floor.create_subscription(kind, f"{name}/cmd_vel", obey, 1)

    def obey(self, twist):
        if (self.speed or self.turn) and not (twist.linear.x or twist.angular.z):
            self.stopped_at = time.time()
        self.speed, self.turn, self.answered = twist.linear.x, twist.angular.z, True
        self.speeds.add(abs(self.speed))

    def obey_stamped(self, message):
        if abs(message.header.stamp.sec + message.header.stamp.nanosec / 1e9 - self.floor.now) <= OLDEST_COMMAND:
            self.obey(message.twist)

    def in_arena(self):
        return compose(self.start, self.odometry)

    def step(self):
        half, distance = self.turn * STEP / 2, self.speed * STEP
        self.odometry = compose(self.odometry, (distance * math.cos(half), distance * math.sin(half), 2 * half))
        self.answered, self.turned = False, max(self.turned, abs(self.odometry[2]))

    def publish(self, stamp):
        message = Odometry(child_frame_id=f"{self.name}/base_link")
        message.header.stamp, message.header.frame_id = stamp, f"{self.name}/odom"
        message.pose.pose.position.x, message.pose.pose.position.y = self.odometry[:2]
        message.pose.pose.orientation = about_z(self.odometry[2])
        self.publisher.publish(message)


class Floor(Node):
    """Steps the bases. Given the arena's place on a map, it gives their poses by tf alone."""

    def __init__(self, starts, stamped, pace, arena_on_map, model=Base):
        super().__init__("_".join(starts) + "_base")
        self.now, self.stepped, self.pace, self.arena_on_map = 1000.0, 0.0, pace, arena_on_map
        self.bases = [model(self, name, start, stamped) for name, start in starts.items()]
        self.least_separation = 1e9
        self.on_step = []
        if arena_on_map:
            self.open_tf()
        self.create_timer(0.005, self.tick)

    def open_tf(self):
        from tf2_msgs.msg import TFMessage

        self.tf_type = TFMessage
        self.tf = self.create_publisher(TFMessage, "/tf", 100)
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        links = [transform(Time(), f"{b.name}/footprint", f"{b.name}/base_link", (0.0, 0.0, 0.0)) for b in self.bases]
        self.create_publisher(TFMessage, "/tf_static", latched).publish(TFMessage(transforms=links))

    def stamp(self):
        return Time(sec=int(self.now), nanosec=int(self.now % 1 * 1e9))

    def tick(self):
        # A base that moves waits for its answer, so that a loaded machine does not make it drive blind.
        waited = time.monotonic() - self.stepped
        unanswered = any(not base.answered and (base.speed or base.turn) for base in self.bases)
        idle = not all(base.answered for base in self.bases)
        if waited < max(STEP / self.pace, 0.5 if unanswered else STEP if idle else 0):
            return
        self.now, self.stepped = self.now + STEP, time.monotonic()
        for base in self.bases:
            base.step()
        if len(self.bases) == 2:
            a, b = (base.in_arena()[:2] for base in self.bases)
            self.least_separation = min(self.least_separation, math.dist(a, b))
        for listener in self.on_step:
            listener()
        for base in self.bases:
            if self.arena_on_map:
                self.publish_tf(base)
            else:
                base.publish(self.stamp())

    def publish_tf(self, base):
        odom = f"{base.name}/odom"
        links = [
            transform(self.stamp(), "map", odom, compose(self.arena_on_map, base.start)),
            transform(self.stamp(), odom, f"{base.name}/footprint", base.odometry),
        ]
        self.tf.publish(self.tf_type(transforms=links))
