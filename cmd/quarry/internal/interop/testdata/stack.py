"""A user's ROS 2 stack. Its first argument is its settings, in JSON. It prints a report five times a second.

Standard input takes the lines "pace X", "command WORD", "repeat WORD",
and "estop", "blind" or "block" with true or false. In a search, the other lines are for searcher.py.
"""

import contextlib
import functools
import json
import queue
import sys
import threading

import rclpy
from bases import Floor
from console import Console
from nav2 import Nav2
from rclpy.executors import ExternalShutdownException, SingleThreadedExecutor
from rosgraph_msgs.msg import Clock
from searcher import Searcher
from std_msgs.msg import Bool, String
from stock import MODELS

settings = json.loads(sys.argv[1])
rclpy.init()
floor = Floor(
    settings["Starts"], settings["Stamped"], settings["Pace"], settings["ArenaOnMap"], MODELS[settings["Model"]]
)
if settings["Clock"]:
    clock = floor.create_publisher(Clock, "/clock", 10)
    floor.on_step.append(lambda: clock.publish(Clock(clock=floor.stamp())))
console = Console() if settings["Console"] else None
searcher = Searcher(floor, settings["Room"]) if settings["Room"] else None
speeds = settings["Nav2Speeds"] or {}
kind = Nav2
if settings["Nav2Action"]:
    from navigator import Navigator

    kind = functools.partial(Navigator, ways=settings["Nav2Ways"])
navigators = [kind(floor, base, float(speeds[base.name])) for base in floor.bases if base.name in speeds]
orders = queue.Queue()


def obey():
    while not orders.empty():
        order, value = orders.get().split()
        if order == "pace":
            floor.pace = float(value)
        elif searcher:
            searcher.obey(order, value)
        elif order == "block":
            for navigator in navigators:
                navigator.blocked = value == "true"
        elif order == "command":
            console.command.publish(String(data=value))
        elif order == "repeat":
            console.repeat(value)
        elif order == "blind":
            for base in floor.bases:
                base.blind = value == "true"
        else:
            console.estop.publish(Bool(data=value == "true"))


def report():
    robots = {
        base.name: {
            "at": base.in_arena()[:2],
            "speed": base.speed,
            "turn": base.turn,
            "turned": base.turned,
            "stoppedAt": base.stopped_at,
            "fastest": max(base.speeds, default=0),
            "obeyedNav2": speeds.get(base.name) in base.speeds,
        }
        for base in floor.bases
    }
    if settings["Nav2Action"]:
        for navigator in navigators:
            robots[navigator.base.name] |= navigator.report()
    summary = {"time": floor.now, "robots": robots, "leastSeparation": floor.least_separation}
    for part in filter(None, [console, searcher]):
        summary |= part.report()
    print("report", json.dumps(summary))


def read_orders():
    for line in open(0):  # noqa: SIM115 - sys.stdin's lock would hang the exit
        orders.put(line)


threading.Thread(target=read_orders, daemon=True).start()
floor.create_timer(0.05, obey)
floor.create_timer(0.2, report)
executor = SingleThreadedExecutor()
for node in filter(None, [floor, console, searcher, *navigators]):
    executor.add_node(node)
with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
    executor.spin()
