"""Usage: judge.py WORLD.sdf EPISODES

Watches a game in Gazebo through rclpy, and prints what the true poses show as
JSON. It fails unless there was a capture, nothing touched, and every stage
ended with each robot within 5 cm of its spot.
"""

import itertools
import json
import math
import sys
from xml.etree import ElementTree

import rclpy
from nav_msgs.msg import Odometry
from quarry_msgs.msg import Stage, State

world, episodes = ElementTree.parse(sys.argv[1]), int(sys.argv[2])
radii = {
    model.findtext("plugin/topic").split("/")[2]: float(model.findtext("link/collision/geometry/cylinder/radius"))
    for model in world.findall("world/model[plugin]")
}
walls = [
    [float(word) for tag in ("pose", "geometry/box/size") for word in box.findtext(tag).split()[:2]]
    for box in world.findall(".//link[@name='walls']/collision")
]
positions, spots = {}, {}
report = {"episodes": 0, "captures": 0, "stages": 0, "poses": 0}
report |= {"least_robot_gap": math.inf, "least_wall_gap": math.inf, "greatest_spot_error": 0.0}


def keep(choose, key, values):
    report[key] = choose([report[key], *values])


def on_pose(name, message):
    x, y = positions[name] = message.pose.pose.position.x, message.pose.pose.position.y
    report["poses"] += 1
    report["simulated_seconds"] = message.header.stamp.sec
    to_walls = (math.hypot(max(abs(x - a) - w / 2, 0), max(abs(y - b) - h / 2, 0)) for a, b, w, h in walls)
    keep(min, "least_wall_gap", (distance - radii[name] for distance in to_walls))
    pairs = itertools.combinations(positions, 2)
    keep(min, "least_robot_gap", (math.dist(positions[a], positions[b]) - radii[a] - radii[b] for a, b in pairs))


def on_state(state):
    report.update(episodes=state.episodes, captures=state.captures)
    if state.stage.phase in (Stage.PLACING, Stage.MOVING):
        spots.update({robot.name: (robot.spot.x, robot.spot.y) for robot in state.robots}, phase=state.stage.phase)
    elif spots and len(positions) == len(radii):
        report["stages"] += spots.pop("phase") == Stage.MOVING
        keep(max, "greatest_spot_error", (math.dist(positions[name], spot) for name, spot in spots.items()))
        spots.clear()


rclpy.init()
node = rclpy.create_node("judge")
for name in radii:
    node.create_subscription(Odometry, f"{name}/odom", lambda message, name=name: on_pose(name, message), 100)
node.create_subscription(State, "state", on_state, 100)
while report["episodes"] < episodes:
    rclpy.spin_once(node)
print(json.dumps(report))
untouched = min(report["least_robot_gap"], report["least_wall_gap"]) > 0
sys.exit(not (report["captures"] and report["stages"] and untouched and report["greatest_spot_error"] <= 0.05))
