"""Run one robot's driver, on that robot, so that it can stop the wheels when the network fails."""

import os
import sys

from launch import Action, LaunchDescription

sys.path.insert(0, os.path.dirname(__file__))
from quarry_launch import Cast, argument, describe, plan_argument

# An empty one leaves the driver's parameter of that name to params_file, the preset or its default.
OPTIONS = {
    "preset": "Limits for a known robot: turtlebot3_burger, turtlebot3_waffle or turtlebot4.",
    "control": "Who steers: auto (the driver), nav2, teleop or watch.",
    "pose_source": "odometry, pose, pose_with_covariance or tf.",
    "pose_topic": "Where poses come from, if not from under the robot's name.",
    "cmd_vel_topic": "Where commands go, if not to <robot>/cmd_vel.",
    "start_pose": "For odometry: where in the arena it reads zero, as [x, y, yaw].",
    "arena_origin": "The arena's origin in the poses' frame, as [x, y, yaw].",
    "use_sim_time": "true takes the time from /clock.",
}


def start(cast: Cast) -> list[Action]:
    return [cast.node("driver", "robot", *OPTIONS)]


def generate_launch_description() -> LaunchDescription:
    robot = argument("robot", None, "Which of the game's robots this is, such as pursuer or evader.")
    return describe([plan_argument(), robot, *(argument(name, "", text) for name, text in OPTIONS.items())], start)
