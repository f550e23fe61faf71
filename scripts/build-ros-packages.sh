#!/usr/bin/env bash
# Usage: build-ros-packages.sh VIRTUAL_ENVIRONMENT PREFIX PACKAGE...
# Builds packages with the ament and rosidl in the environment, which is named after
# its distribution, and installs them in the prefix, unless it has them from the same sources.
set -euo pipefail
venv=$1 prefix=$2
shift 2
[[ -e $venv/ready ]] || exit 0 # python-env.sh has said why

mkdir -p "$(dirname "$prefix")"
exec 9>"$prefix.lock"
flock 9

recipe=$(find "$0" "$@" -type f -print0 | sort -z | xargs -0 sha256sum | cut -c -64 && cat "$venv/ready")
[[ $recipe != "$(cat "$prefix/ready" 2>/dev/null)" ]] || exit 0

echo "Building with ament, into $prefix: $*"
rm -rf "$prefix"
mkdir -p "$prefix/work"

# The wheels name include directories of the machine that built them.
sed -i 's|"/opt/python/[^"]*"|""|' "$venv"/share/*/cmake/*_pyExport.cmake

# A directory that holds only msg/ or action/ borrows the build files of quarry_msgs.
copy_package() {
  local from=$1 name=$2 to=$prefix/work/$2
  cp -r "$from" "$to"
  for file in CMakeLists.txt package.xml; do
    [[ -e $to/$file ]] || sed "s/quarry_msgs/$name/g; s|msg/\*.msg|& action/*.action|; /find_package(geo/{p;s/geometry/nav/}; s/DEPENDENCIES/& nav_msgs/" "$(dirname "$0")/../msgs/quarry_msgs/$file" >"$to/$file"
  done
}

unset PYTHONPATH CMAKE_PREFIX_PATH LD_LIBRARY_PATH # a sourced ROS install must not mix in
export PATH=$venv/bin:$PATH AMENT_PREFIX_PATH=$venv ROS_DISTRO=${venv##*/}
for package in "$@"; do
  name=$(basename "$package")
  copy_package "$package" "$name"
  work=$prefix/work/$name
  if ! {
    cmake -S "$work" -B "$work/build" -G Ninja -DBUILD_TESTING=OFF -DPython3_EXECUTABLE="$venv/bin/python" \
      -DCMAKE_PREFIX_PATH="$venv" -DCMAKE_INSTALL_PREFIX="$prefix" -DPYTHON_INSTALL_DIR=python &&
      cmake --build "$work/build" --target install
  } >"$work.log" 2>&1; then
    tail -n 40 "$work.log" >&2
    exit 1
  fi
done
rm -rf "$prefix/work"
echo "$recipe" >"$prefix/ready"
