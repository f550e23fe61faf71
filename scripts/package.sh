#!/usr/bin/env bash
# Usage: package.sh ARCHITECTURE SYSROOT DIRECTORY
# Builds quarry against the sysroot, and leaves a .deb and a tarball in the directory.
set -euo pipefail
architecture=$1 sysroot=$2 dist=$3
umask 022

case $architecture in
amd64) triplet=x86_64-linux-gnu ;;
arm64) triplet=aarch64-linux-gnu ;;
*) echo "There is no package for $architecture: choose amd64 or arm64." >&2 && exit 2 ;;
esac

# What Ubuntu 22.04 has. Only these libraries are left to the system, and even the smallest has them.
declare -A newest=([GLIBC]=2.35 [GLIBCXX]=3.4.30 [CXXABI]=1.3.13)
system='^(ld-linux.*|lib(c|m|resolv|gcc_s|stdc\+\+|z|bz2|acl)\.so\..*)$'
depends="libc6 (>= ${newest[GLIBC]}), libstdc++6 (>= 12), libgcc-s1, libacl1, libbz2-1.0, zlib1g"

version=$(sed -n 's/^var version = "\(.*\)"$/\1/p' cmd/quarry/version.go)
maintainer=$(sed -n 's|.*<maintainer email="\(.*\)">\(.*\)</maintainer>|\2 <\1>|p' launch/package.xml)
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
chmod 755 "$stage"
program=$stage/usr/bin/quarry private=$stage/usr/lib/quarry share=$stage/usr/share/quarry doc=$stage/usr/share/doc/quarry
mkdir -p "$private" "$share/launch" "$share/config" "$doc/licences"
export GOOS=linux GOARCH=$architecture CGO_ENABLED=1

# RPATH, unlike RUNPATH, is searched before the LD_LIBRARY_PATH that ROS sets, and serves the libraries too.
compile() {
  local target="--target=$triplet '--sysroot=$sysroot'"
  env -u CPATH -u LIBRARY_PATH -u PKG_CONFIG_PATH -u CGO_CPPFLAGS -u CGO_CFLAGS \
    CC="clang $target" CXX="clang++ $target" CGO_LDFLAGS="-fuse-ld=lld -Wl,--as-needed" \
    PKG_CONFIG_SYSROOT_DIR="$sysroot" PKG_CONFIG_LIBDIR="$sysroot/usr/lib/$triplet/pkgconfig" \
    go build -trimpath -ldflags="-s -w -extldflags=-Wl,--disable-new-dtags,-rpath,\$ORIGIN/../lib/quarry" -o "$program" ./cmd/quarry
}

# carry_for copies the libraries that a file needs, and those that they need, each with its licence.
carry_for() {
  local library package release file
  for library in $(patchelf --print-needed "$1"); do
    [[ ! $library =~ $system && ! -e $private/$library ]] || continue
    if ! read -r package release file < <(grep "/$library\$" "$sysroot/owners"); then
      echo "$(basename "$1") needs $library, which $sysroot lacks: add its package to scripts/sysroot.sh." >&2
      exit 1
    fi
    install -m 644 "$sysroot$file" "$private/$library"
    # A library's own RUNPATH would cancel the program's RPATH.
    [[ -z $(patchelf --print-rpath "$private/$library") ]] || patchelf --remove-rpath "$private/$library"
    install -D -m 644 "$sysroot/usr/share/doc/$package/copyright" "$doc/licences/debian/$package"
    echo "$library: Debian 12's $package $release; apt-get source $package gives its source" >>"$doc/licences/libraries.txt"
    carry_for "$private/$library"
  done
}

check_symbol_versions() {
  local file family asked
  for file in "$program" "$private"/*; do
    for family in "${!newest[@]}"; do
      asked=$({ readelf --version-info "$file" | sed -n "s/.*Name: ${family}_\([0-9.]*\) .*/\1/p" && echo "${newest[$family]}"; } | sort -V | tail -n 1)
      if [[ $asked != "${newest[$family]}" ]]; then
        echo "$(basename "$file") asks for ${family}_$asked, which Ubuntu 22.04 lacks." >&2
        exit 1
      fi
    done
  done
}

add_licences() {
  local module directory
  cp LICENSE "$doc/copyright"
  cp -rL "$sysroot/usr/share/common-licenses" "$doc/licences/debian/" # the others refer to these
  while read -r module directory; do
    mkdir -p "$doc/licences/go/$module"
    find "$directory/" -maxdepth 1 -type f -iregex '.*/\(licen[cs]e\|copying\|notice\|patents\)[^/]*' \
      -exec install -m 644 -t "$doc/licences/go/$module" {} +
    [[ -n $(ls "$doc/licences/go/$module") ]] || echo "Warning: found no licence for $module in $directory." >&2
  done < <(echo "std $(go env GOROOT)" && go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/quarry | sort -u)
}

# These make /usr an ament prefix, laid out as launch/CMakeLists.txt lays out its own.
add_ros_files() {
  cp launch/*.py launch/*.rviz "$share/launch/"
  cp launch/package.xml "$share/"
  cp -r config/games config/robots "$share/config/"
  install -D -m 644 /dev/null "$stage/usr/share/ament_index/resource_index/packages/quarry"
  ln -s ../../bin/quarry "$private/quarry"
}

echo "Building quarry $version for $architecture"
compile
carry_for "$program"
check_symbol_versions
add_licences
add_ros_files
cp -r README.md docs "$doc/"
chmod -R u=rwX,go=rX "$stage"

mkdir -p "$dist" "$stage/DEBIAN"
cat >"$stage/DEBIAN/control" <<END
Package: quarry
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$stage/usr" | cut -f 1)
Depends: $depends
Section: science
Priority: optional
Description: pursuit games for ROS 2 robots
 Solves a game in which one robot hunts another, knowing only what a neural
 classifier says of its pose, and runs the ROS 2 nodes that play it.
END
(cd "$stage" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
name=$dist/quarry_${version}_$architecture
dpkg-deb --root-owner-group -Zxz -z2 --build "$stage" "$name.deb" >/dev/null
tar -C "$stage" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$SOURCE_DATE_EPOCH" -czf "$name.tar.gz" usr
echo "Wrote $name.deb and $name.tar.gz"
