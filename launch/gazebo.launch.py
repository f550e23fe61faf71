"""Play in Gazebo. This needs ros_gz_sim and ros_gz_bridge, and for a search or lidar:=true, Nav2's AMCL."""

import os
import posixpath
import re
import shlex
import sys
from pathlib import Path

from ament_index_python.packages import get_package_share_directory
from launch import Action, LaunchDescription
from launch.actions import GroupAction, IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_ros.actions import Node

sys.path.insert(0, os.path.dirname(__file__))
from quarry_launch import SWITCH, Cast, argument, describe, end_launch, scratch_directory, simulation_arguments

VERSIONS = {"fortress": "6", "harmonic": "8", "jetty": "10"}  # of gz-sim


def launcher() -> Path:
    return Path(get_package_share_directory("ros_gz_sim"), "launch", "gz_sim.launch.py")


def installed_release() -> str:
    """Name the files that fit the Gazebo that ros_gz_sim was built for. A ROS distribution may have several."""
    built_for = re.search(r"""['"]gz_version['"],\s*default_value=['"](\d+)""", launcher().read_text())
    if not built_for:
        raise RuntimeError(f"{launcher()} does not say which Gazebo it starts: give release:=, one of {list(VERSIONS)}")
    major = int(built_for[1])
    return "jetty" if major >= 9 else "harmonic" if major >= 7 else "fortress"


def start(cast: Cast) -> list[Action]:
    release = cast.values["release"] or installed_release()
    cast.solve_unless_planned()
    lidar = cast.values["lidar"] == "true" or cast.searches
    flags = ["--lidar"] if lidar else []
    if cast.values["intruder"]:
        flags.append("--intruder=" + cast.values["intruder"])
    files = scratch_directory()
    cast.run("gazebo", cast.plan, "-o", str(files), "--speed=" + cast.values["speed"], *flags)
    cast.params_files.insert(0, str(files / "params.yaml"))

    bridge = cast.process(
        package="ros_gz_bridge",
        executable="parameter_bridge",
        parameters=[{"config_file": str(files / f"{release}-bridge.yaml")}],
        on_exit=end_launch,
    )
    actions = [gazebo(cast, files / f"{release}.sdf"), bridge, *cast.drivers(), *cast.game_nodes("autostart")]
    if lidar:
        actions += localisers(cast, files / "amcl.yaml")
    if cast.values["episodes"] not in ("", "0"):
        judging = ["judge", cast.plan]
        actions.append(cast.process(executable=cast.program, arguments=judging, exec_name="judge", on_exit=end_launch))
    return actions


def gazebo(cast: Cast, world: Path) -> Action:
    words = ["-r", str(world)]
    if cast.values["gui"] == "false":
        words += ["-s", "--headless-rendering"]
    # Gazebo is started through a shell. Without exec, the signals that end a launch stop there, and Gazebo runs on.
    options = {"gz_args": shlex.join(words), "on_exit_shutdown": "true", "launch-prefix": "exec"}
    if cast.values["release"]:
        options["gz_version"] = VERSIONS[cast.values["release"]]
    source = PythonLaunchDescriptionSource(str(launcher()))
    return GroupAction([IncludeLaunchDescription(source, launch_arguments=list(options.items()))])


def localisers(cast: Cast, parameters: Path) -> list[Action]:
    """Make one map server, an AMCL for each robot, and the manager that starts them."""

    def node(package: str, name: str, robot: str = "") -> Action:
        return Node(
            package=package,
            executable=name,
            name=name,
            namespace=posixpath.join(cast.values["namespace"], robot).rstrip("/") or None,
            parameters=[str(parameters), *cast.params_files[1:]],
            remappings=[("map", posixpath.join("/", cast.values["namespace"], "map"))],
            on_exit=end_launch,
        )

    amcls = [node("nav2_amcl", "amcl", robot) for robot in cast.robots]
    return [node("nav2_map_server", "map_server"), *amcls, node("nav2_lifecycle_manager", "lifecycle_manager")]


def generate_launch_description() -> LaunchDescription:
    arguments = [
        argument("release", "", "The Gazebo to start. If empty, the one that ros_gz_sim starts.", ["", *VERSIONS]),
        argument("gui", "true", "Open Gazebo's window.", SWITCH),
        argument("lidar", "false", "Give the robots scanners and drifting odometry, and start AMCL.", SWITCH),
    ]
    return describe([*simulation_arguments(), *arguments], start)
