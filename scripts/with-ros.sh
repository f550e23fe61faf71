#!/usr/bin/env bash
# Usage: with-ros.sh DISTRO COMMAND...
# Runs a command as if that ROS distribution, quarry_msgs and quarry_rcl were sourced. It
# builds what it lacks, from the wheels that the tests use. A workspace of the same
# distribution that is sourced already stays on top.
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/..")
distro=${1:-}
if (($# < 2)) || ! grep -qs "^ros-$distro-rclpy" "$checkout/mk/python/$distro.txt"; then
  echo "Usage: with-ros.sh jazzy|kilted COMMAND..." >&2
  exit 2
fi
shift

cache=$(realpath -m "${QUARRY_CACHE:-$checkout/.cache}")
venv=$cache/venv/$distro messages=$cache/ros/$distro library=$cache/ros/$distro-rcl
MAKEFLAGS='' make -C "$checkout" --no-print-directory --silent "QUARRY_CACHE=$cache" "ros-$distro" >&2 </dev/null
if [[ ! -e $library/ready ]]; then
  echo "with-ros.sh: $distro could not be installed" >&2
  exit 1
fi

[[ ${ROS_DISTRO:-$distro} == "$distro" ]] || unset AMENT_PREFIX_PATH CMAKE_PREFIX_PATH LD_LIBRARY_PATH PYTHONPATH
append() {
  local IFS=: name=$1
  shift
  export "$name=${!name:+${!name}:}$*"
}
append AMENT_PREFIX_PATH "$library" "$messages" "$venv"
append CMAKE_PREFIX_PATH "$library" "$messages" "$venv"
append LD_LIBRARY_PATH "$messages/lib" "$venv/lib" "$venv"/lib/python3*/site-packages/ros_*.libs
append PYTHONPATH "$messages/python"
export PATH=$venv/bin:$PATH ROS_DISTRO=$distro ROS_VERSION=2 ROS_PYTHON_VERSION=3
exec "$@"
