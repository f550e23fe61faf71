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
    "odom_topic": "For pose_with_covariance: the odometry, if not <robot>/odom.",
    "frame": "The frame of a localiser's poses, if not map.",
    "base_frame": "For tf: the robot's frame, if not base_link.",
    "cmd_vel_topic": "Where commands go, if not to <robot>/cmd_vel.",
    "cmd_vel_in_topic": "Where the velocities of Nav2 or a person come from, if not from <robot>/cmd_vel_in.",
    "goal_pose_topic": "Where Nav2's goals go, if not to <robot>/goal_pose.",
    "scan_topic": "Where scans come from, if not from <robot>/scan.",
    "scan_stop_distance": "Metres of free floor that the scan must show ahead. Empty or 0 reads no scan.",
    "placed_at": "Where in the arena the robot stands now, as [x, y, yaw], whatever its odometry reads.",
    "start_pose": "For odometry: where in the arena it reads zero, as [x, y, yaw].",
    "arena_origin": "The arena's origin in the poses' frame, as [x, y, yaw].",
    "use_sim_time": "true takes the time from /clock.",
}


def start(cast: Cast) -> list[Action]:
    return [cast.node("driver", "robot", *OPTIONS)]


def generate_launch_description() -> LaunchDescription:
    robot = argument("robot", None, "Which of the game's robots this is, such as evader or pursuer1.")
    return describe([plan_argument(), robot, *(argument(name, "", text) for name, text in OPTIONS.items())], start)
