#!/usr/bin/env bash
# Usage: build-workspace.sh VIRTUAL_ENVIRONMENT DIRECTORY
# Runs colcon build on the checkout, as a user would, against the ROS in the environment.
set -euo pipefail
venv=$1 workspace=$2
checkout=$(realpath "$(dirname "$0")/..")
[[ -e $venv/ready ]] || exit 0 # python-env.sh has said why

exec 9>"$workspace.lock"
flock 9

# CMake does not build again from another place, and would keep a message that has gone.
recipe=$(echo "$checkout" && ls "$checkout/msgs/quarry_msgs/msg" && cat "$venv/ready")
[[ $recipe == "$(cat "$workspace/ready" 2>/dev/null)" ]] || rm -rf "$workspace"
mkdir -p "$workspace"
cd "$workspace"
rm -f ready

echo "Running colcon build, in $workspace"
unset PYTHONPATH LD_LIBRARY_PATH COLCON_PREFIX_PATH MAKEFLAGS
export PATH=$venv/bin:$PATH AMENT_PREFIX_PATH=$venv CMAKE_PREFIX_PATH=$venv ROS_DISTRO=${venv##*/}
if ! colcon build --base-paths "$checkout" --packages-up-to quarry \
  --cmake-args -G Ninja -DBUILD_TESTING=OFF "-DPython3_EXECUTABLE=$venv/bin/python" >output 2>&1; then
  tail -n 40 output >&2
  exit 1
fi
echo "$recipe" >ready
