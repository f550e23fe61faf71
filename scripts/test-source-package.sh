#!/usr/bin/env bash
# Usage: test-source-package.sh DIRECTORY VIRTUAL_ENVIRONMENT
# Builds the source archive with colcon, as an ordinary user, in a Debian root that has no network. The root
# holds what package.xml asks for, and the ROS in the environment. DEBIAN_MIRROR names another mirror.
set -euo pipefail
dist=$(realpath "$1") venv=$(realpath "$2")
# shellcheck source=scripts/clean-root.sh
source "$(dirname "$0")/clean-root.sh"
root=$work/root

# The keys that are not ROS's own are Debian's names too. A ROS install brings the rest.
asked=$(sed -n 's|.*depend>\([a-z]*-[a-z-]*\)</.*|\1|p' launch/package.xml | paste -sd,)
echo "source: making a clean root with $asked"
mmdebstrap --quiet --variant=essential --include="$asked,cyclonedds-dev,g++,make,cmake,python3-dev,libssl-dev,libtinyxml2-dev" \
  bookworm "$root" ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"}
mkdir -p "$root/workspace/src"
tar -C "$root/workspace/src" -xzf "$dist/quarry_${version}_source.tar.gz"
chown -R 65534:65534 "$root/workspace"

lend() { mkdir -p "$root$(dirname "$2")" && cp -aT "$1" "$root$2"; }
lend "$venv" "$venv"
python=$("$venv/bin/python" -c 'import sys; print(sys.base_prefix)')
[[ $python == /usr ]] || lend "$python" "$python"
chmod -R a+rX "$root/$(cut -d/ -f2 <<<"$venv")" "$root/$(cut -d/ -f2 <<<"$python")"

in_workspace() {
  in_root "$root" env HOME=/nonexistent PATH="$venv/bin:/usr/bin" AMENT_PREFIX_PATH="$venv" CMAKE_PREFIX_PATH="$venv" \
    ROS_DISTRO="${venv##*/}" bash -c "cd /workspace && $1" 2>&1
}
build="colcon build --cmake-args -DBUILD_TESTING=OFF -DPython3_EXECUTABLE=$venv/bin/python"

echo "source: with Debian's Go, which is too old"
expect 'needs Go [0-9.]+ or later, but /usr/bin/go is Go 1\.19' in_workspace "! $build"

echo "source: with this machine's Go"
lend "$(go env GOROOT)/." /usr/local/go
expect 'Finished <<< quarry ' in_workspace "$build"
expect '"captures":1,' in_workspace "source install/setup.bash && quarry demo --seed 1 --speed 50 --json"
echo "The source archive works."
