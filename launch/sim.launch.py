"""Play a game, or run a search, on the built-in simulator."""

import os
import sys

from launch import Action, LaunchDescription

sys.path.insert(0, os.path.dirname(__file__))
from quarry_launch import Cast, describe, simulation_arguments


def start(cast: Cast) -> list[Action]:
    cast.solve_unless_planned()
    if cast.searches:
        sim = cast.node("sim", "speed", intruder=cast.values["intruder"] or "hider")
        return [sim, *cast.drivers(), *cast.game_nodes("autostart", use_sim_time="true")]
    return [cast.node("sim", "speed"), *cast.drivers(), *cast.game_nodes("autostart")]


def generate_launch_description() -> LaunchDescription:
    return describe(simulation_arguments(), start)
