"""What quarry's launch files share.

Values go to the nodes as they were typed, so that the nodes check them.
"""

import atexit
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch.events.process import ProcessExited
from launch.logging import get_logger
from launch_ros.actions import Node

# Links are not followed: colcon --symlink-install leaves this file in the checkout.
HERE = Path(os.path.abspath(__file__)).parent
SWITCH = ["true", "false"]


def argument(name: str, default: str | None, description: str, choices: list[str] | None = None) -> Action:
    """Declare a launch argument, which is required if it has no default."""
    return DeclareLaunchArgument(name, default_value=default, description=description, choices=choices)


def plan_argument() -> Action:
    return argument("plan", None, "The plan, from quarry solve. Every machine needs the same.")


def game_arguments() -> list[Action]:
    return [
        argument("episodes", "", "How many episodes to play. Empty or 0 plays on for ever."),
        argument("record", "", "In a search: a directory in which the viewer leaves a record of each."),
        argument("viewer", "true", "Serve the live page on loopback, and publish RViz markers.", SWITCH),
        argument("rviz", "false", "Open RViz on the viewer's markers.", SWITCH),
    ]


def simulation_arguments() -> list[Action]:
    return [
        argument("plan", "", "A plan from quarry solve. If empty, the game is solved first."),
        argument("game", str(HERE.parent / "config/games/grid3x3.yaml"), "The game to solve if there is no plan."),
        argument("intruder", "", "Who is there in a search: none or walker, and outside Gazebo hider or person."),
        argument("speed", "1.0", "Run up to this many times as fast as real time."),
        argument("autostart", "true", "Play without waiting for start on the topic command.", SWITCH),
        *game_arguments(),
    ]


def describe(arguments: list[Action], start: Callable[["Cast"], list[Action]]) -> LaunchDescription:
    """Declare the arguments, and once they have values, start the nodes."""
    return LaunchDescription(
        [
            *arguments,
            argument("namespace", "", "The namespace of every node and topic."),
            argument("params_file", "", "A ROS parameter file for quarry's nodes. Launch arguments override it."),
            OpaqueFunction(function=lambda context: start(Cast(context))),
        ]
    )


class Cast:
    """Makes the nodes of one launch from its arguments."""

    def __init__(self, context: LaunchContext) -> None:
        self.values: dict[str, str] = dict(context.launch_configurations)
        self.program = find_program()
        self.plan = os.path.expanduser(self.values["plan"])
        self.params_files = [os.path.expanduser(path) for path in [self.values["params_file"]] if path]

    def run(self, *arguments: str) -> str:
        """Run a quarry command to its end, and return what it printed."""
        result = subprocess.run([self.program, *arguments], capture_output=True, text=True, check=False)
        if result.returncode != 0:
            raise RuntimeError(result.stderr.strip())
        return result.stdout

    def solve_unless_planned(self) -> None:
        if self.plan:
            return
        game, self.plan = os.path.expanduser(self.values["game"]), str(scratch_directory() / "game.plan")
        get_logger("quarry").info(f"Solving {game}, for at most 20 s")
        get_logger("quarry").info(self.run("solve", game, "-o", self.plan, "--timeout", "20s").strip())

    def node(self, kind: str, *arguments: str, label: str = "", **parameters: str) -> Action:
        """Make a node. Each of the named launch arguments, unless empty, sets the parameter of its name."""
        parameters = {"plan": quoted(self.plan), **{name: self.values[name] for name in arguments}, **parameters}
        words = ["node", kind, "--ros-args"]
        for path in self.params_files:
            words += ["--params-file", path]
        for name, value in parameters.items():
            words += ["-p", f"{name}:={value}"] if value else []
        on_exit = None if kind == "viewer" else end_launch  # the game can do without its picture
        return self.process(executable=self.program, arguments=words, exec_name=label or kind, on_exit=on_exit)

    def process(self, **options: object) -> Action:
        return Node(namespace=self.values["namespace"] or None, output="screen", **options)

    def game_nodes(self, *leader_arguments: str, **parameters: str) -> list[Action]:
        """Make every node that is not part of a robot. The leader is the referee, or a search's coordinator."""
        for name in ["episodes"] if self.searches else ["record", "intruder"]:
            if self.values.get(name):
                raise RuntimeError(f"{name} is not for a {'search' if self.searches else 'game with an evader'}")
        nodes = [self.node(kind, **parameters) for kind in ("perception", "pursuer")]
        if self.searches:
            nodes.append(self.node("coordinator", *leader_arguments, **parameters))
        else:
            nodes.append(self.node("evader", **parameters))
            nodes.append(self.node("referee", "episodes", *leader_arguments, **parameters))
        record = os.path.expanduser(self.values["record"])
        if record or "true" in (self.values["viewer"], self.values["rviz"]):
            nodes.append(self.node("viewer", record=record and quoted(record), **parameters))
        if self.values["rviz"] == "true":
            nodes.append(self.process(package="rviz2", executable="rviz2", arguments=["-d", str(HERE / "quarry.rviz")]))
        return nodes

    @cached_property
    def facts(self) -> dict[str, Any]:
        facts: dict[str, Any] = json.loads(self.run("inspect", self.plan, "--json"))
        return facts

    @property
    def searches(self) -> bool:
        return "floor_area" in self.facts

    @property
    def robots(self) -> list[str]:
        robots: list[str] | None = self.facts.get("robots")
        if not robots:
            raise RuntimeError(f"{self.plan}: robots can play only an arena game or a search, from a .yaml file")
        return robots

    def drivers(self, **parameters: str) -> list[Action]:
        return [self.node("driver", label=f"{name}_driver", robot=quoted(name), **parameters) for name in self.robots]


def end_launch(event: ProcessExited, context: LaunchContext) -> Action | None:
    """End the launch with any of its nodes, and fail if the node did."""
    if context.is_shutdown:
        return None
    if event.returncode != 0:
        raise RuntimeError(f"{event.process_name} ended with status {event.returncode}")
    return Shutdown(reason=f"{event.process_name} ended")


def find_program() -> str:
    """Prefer the program that came with these files, in PREFIX/share/quarry/launch or in a checkout."""
    places = [os.path.normpath(HERE / up / "bin") for up in ("..", "../../..")]
    program = shutil.which("quarry", path=os.pathsep.join([*places, *os.get_exec_path()]))
    if program is None:
        raise RuntimeError("the program quarry is neither beside its launch files nor on PATH")
    return program


def scratch_directory() -> Path:
    """Make a directory that lasts as long as the launch."""
    path = tempfile.mkdtemp(prefix="quarry-launch-")
    atexit.register(shutil.rmtree, path, ignore_errors=True)
    return Path(path)


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
