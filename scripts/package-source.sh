#!/usr/bin/env bash
# Usage: package-source.sh DIRECTORY
# Leaves an archive in the directory that colcon builds with no download. Each of its three
# ROS packages is whole in its own folder, since bloom and the build farm take them apart.
set -euo pipefail
dist=$1
umask 022

version=$(sed -n 's/^var version = "\(.*\)"$/\1/p' cmd/quarry/version.go)
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
top=$stage/quarry-$version
mkdir -p "$top/quarry" "$dist"

list_sources() {
  if [[ -e .git ]]; then
    git ls-files -z
  else
    find . -regex '\./\(bin\|build\|dist\|install\|log\|\.cache\)' -prune -o ! -type d -print0
  fi
}

list_sources | tar --null --files-from=- -c | tar -C "$top/quarry" -x
cp -r msgs/quarry_msgs quarry_rcl "$top/"
cp launch/package.xml launch/CMakeLists.txt "$top/quarry/"
[[ -d $top/quarry/vendor ]] || go -C "$top/quarry" mod vendor
chmod -R u=rwX,go=rX "$top"

archive=$dist/quarry_${version}_source.tar.gz
tar -C "$stage" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$SOURCE_DATE_EPOCH" -czf "$archive" "quarry-$version"
echo "Wrote $archive"
