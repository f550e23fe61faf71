"""Lasers for the bases, and a user's program that asks for searches."""

import json
import math
import time
from typing import Any

from bases import Base, Floor
from quarry_msgs.action import Search
from quarry_msgs.msg import SearchStatus
from rclpy.action import ActionClient
from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data
from rclpy.task import Future
from sensor_msgs.msg import LaserScan
from std_msgs.msg import String

BEAMS = 360
REACH = 8.0
STEPS_PER_SCAN = 4
LEG, HIP = 0.06, 0.09  # a leg's radius, and how far it is from the person's middle

Point = tuple[float, float]


def to_wall(start: Point, along: Point, a: Point, b: Point) -> float:
    wall, offset = (b[0] - a[0], b[1] - a[1]), (a[0] - start[0], a[1] - start[1])
    cross = along[0] * wall[1] - along[1] * wall[0]
    if cross == 0:
        return math.inf
    distance = (offset[0] * wall[1] - offset[1] * wall[0]) / cross
    share = (offset[0] * along[1] - offset[1] * along[0]) / cross
    return distance if distance > 0 and 0 <= share <= 1 else math.inf


def to_leg(start: Point, along: Point, centre: Point) -> float:
    x, y = centre[0] - start[0], centre[1] - start[1]
    ahead, aside = x * along[0] + y * along[1], x * along[1] - y * along[0]
    return ahead - math.sqrt(LEG**2 - aside**2) if ahead > 0 and abs(aside) < LEG else math.inf


class Lasers:
    """One on each base, high enough to look over the others, in a room with the given corners."""

    def __init__(self, floor: Floor, corners: list[Point]) -> None:
        self.floor, self.steps = floor, 0
        self.walls = list(zip(corners, corners[1:] + corners[:1], strict=True))
        self.legs: list[Point] = []
        self.topics = [
            floor.create_publisher(LaserScan, f"{b.name}/scan", qos_profile_sensor_data) for b in floor.bases
        ]
        floor.on_step.append(self.step)

    def place_person(self, at: Point | None) -> None:
        self.legs = [(at[0] + side, at[1]) for side in (-HIP, HIP)] if at else []

    def step(self) -> None:
        self.steps += 1
        if self.steps % STEPS_PER_SCAN == 0:
            for base, topic in zip(self.floor.bases, self.topics, strict=True):
                topic.publish(self.scan(base))

    def scan(self, base: Base) -> LaserScan:
        x, y, yaw = base.in_arena()
        step = 2 * math.pi / BEAMS
        message = LaserScan(angle_max=step * (BEAMS - 1), angle_increment=step, range_min=0.05, range_max=REACH)
        message.header.stamp, message.header.frame_id = self.floor.stamp(), f"{base.name}/base_link"
        for beam in range(BEAMS):
            along = math.cos(yaw + beam * step), math.sin(yaw + beam * step)
            hits = [to_wall((x, y), along, *wall) for wall in self.walls]
            hits += [to_leg((x, y), along, leg) for leg in self.legs]
            message.ranges.append(min(hits) + 0.002 * math.sin(beam * self.steps))  # a real laser never repeats itself
        return message


def summary(ending: Search.Result | SearchStatus) -> dict[str, Any]:
    at = ending.position
    return {
        "outcome": ending.outcome,
        "at": [at.point.x, at.point.y],
        "frame": at.header.frame_id,
        "unseenArea": ending.unseen_area,
        "errorCode": ending.error_code,
        "errorMsg": ending.error_msg,
    }


class Searcher(Node):
    """Uses the action search, or only the topics command and search_status."""

    def __init__(self, floor: Floor, corners: list[Point]) -> None:
        super().__init__("searcher")
        self.floor, self.lasers = floor, Lasers(floor, corners)
        self.client = ActionClient(self, Search, "search")
        self.command = self.create_publisher(String, "command", 10)
        self.create_subscription(SearchStatus, "search_status", self.follow, 10)
        self.status: SearchStatus | None = None
        self.goal: Any = None
        self.feedback: list[float] = []
        self.results: list[dict[str, Any]] = []
        self.cancelled: tuple[float, float] | None = None  # by the robots' clock, and by ours
        self.stopping: list[float] | None = None
        self.cancel_when_moving = False
        self.create_timer(0.01, self.time_the_stop)

    def follow(self, status: SearchStatus) -> None:
        self.status = status

    def obey(self, order: str, value: str) -> None:
        if order == "goal":
            goal = Search.Goal(**json.loads(value))
            sent = self.client.send_goal_async(goal, lambda m: self.feedback.append(m.feedback.status.unseen_area))
            sent.add_done_callback(self.accepted)
        elif order == "cancel":
            self.cancel_when_moving, self.stopping = True, None
        elif order == "person":
            self.lasers.place_person(json.loads(value))
        else:
            self.command.publish(String(data=value))

    def accepted(self, answer: Future) -> None:
        self.goal = answer.result()
        self.goal.get_result_async().add_done_callback(self.ended)

    def ended(self, answer: Future) -> None:
        self.goal = None
        self.results.append(summary(answer.result().result) | {"status": answer.result().status})

    def time_the_stop(self) -> None:
        if self.cancel_when_moving and self.goal and any(abs(base.speed) > 0.2 for base in self.floor.bases):
            self.cancel_when_moving, self.cancelled = False, (self.floor.now, time.monotonic())
            self.goal.cancel_goal_async()
        elif self.cancelled and not any(base.speed or base.turn for base in self.floor.bases):
            self.stopping = [self.floor.now - self.cancelled[0], time.monotonic() - self.cancelled[1]]
            self.cancelled = None

    def report(self) -> dict[str, Any]:
        search = {
            "served": self.client.server_is_ready(),
            "feedback": self.feedback[:1] + self.feedback[-1:],
            "results": self.results,
            "stopping": self.stopping,
        }
        if s := self.status:
            search |= {"searching": s.searching, "outcomes": s.outcomes, "hold": s.hold.code, "last": summary(s)}
        return {"search": search}
