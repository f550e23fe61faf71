"""Run the nodes of a game or a search for real robots, each of which runs robot.launch.py.

No robot moves before start is sent on the topic command.
"""

import os
import sys

from launch import Action, LaunchDescription

sys.path.insert(0, os.path.dirname(__file__))
from quarry_launch import Cast, argument, describe, game_arguments, plan_argument


def start(cast: Cast) -> list[Action]:
    return cast.game_nodes(use_sim_time=cast.values["use_sim_time"])


def generate_launch_description() -> LaunchDescription:
    use_sim_time = argument("use_sim_time", "", "true takes the time from /clock.")
    return describe([plan_argument(), *game_arguments(), use_sim_time], start)
