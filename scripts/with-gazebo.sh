#!/usr/bin/env bash
# Usage: with-gazebo.sh [COMMAND...]
# Runs a command with Gazebo on PATH, in a network namespace that has only
# loopback: Gazebo's discovery listens on every interface, whatever it is told.
# Without a Gazebo on PATH, it installs Harmonic in $QUARRY_CACHE first.
# With no command it only installs, and leaves it to the tests to say if it cannot.
set -euo pipefail
prefix=${QUARRY_CACHE:-$(dirname "$0")/../.cache}/gazebo
package='libgz-sim8=8.10'

on_path() { gz sim --versions || ign gazebo --versions; } >/dev/null 2>&1

install() (
  exec 9>"$prefix.lock"
  flock 9
  [[ $package != "$(cat "$prefix/ready" 2>/dev/null)" ]] || exit 0
  if ! command -v micromamba >/dev/null; then
    echo "Gazebo is not on PATH. Install it (https://gazebosim.org/docs/harmonic/install), or install" >&2
    echo "micromamba (https://mamba.readthedocs.io), with which this puts Gazebo Harmonic in $prefix." >&2
    exit 3
  fi
  echo "Installing Gazebo Harmonic from conda-forge, with micromamba, in $prefix. It takes about 3 GB."
  rm -rf "$prefix"
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$package" || exit
  echo "$package" >"$prefix/ready"
)

if ! on_path; then
  mkdir -p "$(dirname "$prefix")"
  prefix=$(realpath "$prefix")
  install || exit $(($? == 3 && $# == 0 ? 0 : 1))
  export PATH=$prefix/bin:$PATH OGRE2_RESOURCE_PATH=$prefix/lib/OGRE-Next
fi
(($#)) || exit 0

isolate=(unshare --user --map-root-user --net)
if "${isolate[@]}" ip link set lo up 2>/dev/null; then
  exec "${isolate[@]}" sh -c 'ip link set lo up && exec "$@"' sh "$@"
fi
echo "This machine allows no network namespace. Gazebo sends only on loopback, but its discovery listens everywhere." >&2
exec "$@"
