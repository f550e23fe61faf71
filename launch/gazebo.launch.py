"""Play a game in Gazebo. This needs the packages ros_gz_sim and ros_gz_bridge."""

import os
import shlex
import sys

from ament_index_python.packages import get_package_share_directory
from launch import Action, LaunchDescription
from launch.actions import GroupAction, IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource

sys.path.insert(0, os.path.dirname(__file__))
from quarry_launch import SWITCH, Cast, argument, describe, end_launch, scratch_directory, simulation_arguments


def start(cast: Cast) -> list[Action]:
    launcher = os.path.join(get_package_share_directory("ros_gz_sim"), "launch", "gz_sim.launch.py")
    cast.solve_unless_planned()
    files, release = scratch_directory(), cast.values["release"]
    cast.run("gazebo", cast.plan, "-o", str(files), "--speed=" + cast.values["speed"])
    cast.params_files.insert(0, str(files / "params.yaml"))

    gz_args = shlex.join(["-r", *([] if cast.values["gui"] == "true" else ["-s"]), str(files / f"{release}.sdf")])
    # Gazebo is started through a shell. Without exec, the signals that end a launch stop there, and Gazebo runs on.
    options = {"gz_args": gz_args, "on_exit_shutdown": "true", "launch-prefix": "exec"}
    gazebo = IncludeLaunchDescription(PythonLaunchDescriptionSource(launcher), launch_arguments=list(options.items()))
    bridge = cast.process(
        package="ros_gz_bridge",
        executable="parameter_bridge",
        parameters=[{"config_file": str(files / f"{release}-bridge.yaml")}],
        on_exit=end_launch,
    )
    return [GroupAction([gazebo]), bridge, *cast.drivers(), *cast.game_nodes("autostart")]


def generate_launch_description() -> LaunchDescription:
    usual = "fortress" if os.environ.get("ROS_DISTRO") == "humble" else "harmonic"
    release = argument("release", usual, "Your Gazebo. For later ones, choose harmonic.", ["harmonic", "fortress"])
    gui = argument("gui", "true", "Open Gazebo's window.", SWITCH)
    return describe([*simulation_arguments(), release, gui], start)
