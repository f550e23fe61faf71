#!/usr/bin/env bash
# Usage: sysroot.sh ARCHITECTURE DIRECTORY
# Unpacks Debian 12's libraries and headers, so that a package is the same
# whichever system builds it. DEBIAN_MIRROR names a mirror other than the usual.
set -euo pipefail
architecture=$1 root=$2

mkdir -p "$(dirname "$root")"
exec 9>"$root.lock"
flock 9

recipe=$(sha256sum <"$0")
[[ $recipe != "$(cat "$root/ready" 2>/dev/null)" ]] || exit 0

packages=base-files,libstdc++-12-dev,coinor-libclp-dev,cyclonedds-dev,libblas-dev,liblapack-dev,libbz2-dev,zlib1g-dev
echo "Unpacking from Debian 12 for $architecture, into $root: ${packages//,/ }"
rm -rf "$root"
# shellcheck disable=SC2016 # the hook has its own $1
mmdebstrap --quiet --mode=chrootless --variant=extract --architectures="$architecture" --include="$packages" \
  --extract-hook='mkdir "$1/debs" && cp "$1"/var/cache/apt/archives/*.deb "$1/debs"' \
  bookworm "$root" ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"}

# Lines of PACKAGE VERSION FILE, to trace a library to its licence and its source.
for deb in "$root"/debs/*.deb; do
  owner=$(dpkg-deb --show --showformat='${Package} ${Version}' "$deb")
  dpkg-deb --fsys-tarfile "$deb" | tar -t | sed -n "/\.so/s|^\.|$owner |p"
done >"$root/owners"
rm -r "$root/debs"

# An absolute link would lead to this machine's library.
find "$root/usr/lib" "$root"/lib*/ -type l -lname '/*' -print0 | while IFS= read -r -d '' link; do
  target=$(readlink "$link")
  [[ $target == "$root"/* ]] || ln -sfnr "$root$target" "$link"
done
# Installing would have made these links.
for directory in "$root"/usr/lib/*-linux-gnu; do
  [[ ! -d $directory/blas ]] || ln -sr "$directory"/{blas,lapack}/lib*.so* "$directory"
done
echo "$recipe" >"$root/ready"
