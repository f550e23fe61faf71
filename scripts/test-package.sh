#!/usr/bin/env bash
# Usage: test-package.sh DIRECTORY
# Tries the packages in the directory on a Debian root that holds only the essential
# packages: the amd64 .deb installed, and the arm64 tarball under qemu-user.
# DEBIAN_MIRROR names a mirror other than the usual.
set -euo pipefail
dist=$(realpath "$1")
# shellcheck source=scripts/clean-root.sh
source "$(dirname "$0")/clean-root.sh"

in_amd64() { in_root "$work/amd64" "$@"; }

echo "amd64: installing the .deb in a clean root"
mmdebstrap --quiet --variant=essential --include=libstdc++6 bookworm "$work/amd64" ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"}
cp "$dist/quarry_${version}_amd64.deb" "$work/amd64/quarry.deb"
chroot "$work/amd64" dpkg --install /quarry.deb >/dev/null
expect "^quarry $version\$" in_amd64 quarry --version
expect '"captures":1,' in_amd64 quarry demo --seed 1 --speed 50 --json

echo "amd64: a search"
expect '"promise":"(sure|likely|still)"' in_amd64 quarry solve /usr/share/quarry/config/games/search.yaml -o /tmp/search.plan --json
expect '"found":[1-9]' in_amd64 quarry play /tmp/search.plan --intruder walker --episodes 3 --seed 1 --json

echo "amd64: with a broken copy of each carried library on LD_LIBRARY_PATH"
mkdir "$work/amd64/other"
for library in "$work/amd64"/usr/lib/quarry/lib*; do
  echo broken >"$work/amd64/other/$(basename "$library")"
done
expect "^quarry $version\$" in_amd64 env LD_LIBRARY_PATH=/other quarry --version

echo "arm64: the tarball, under qemu-user"
mmdebstrap --quiet --mode=chrootless --variant=extract --architectures=arm64 \
  --include="$(dpkg-deb --field "$dist/quarry_${version}_arm64.deb" Depends | sed 's/ ([^)]*)//g')" \
  bookworm "$work/arm64" ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"}
mkdir "$work/unpacked"
tar -C "$work/unpacked" -xzf "$dist/quarry_${version}_arm64.tar.gz"
arm64=(qemu-aarch64 -L "$work/arm64" "$work/unpacked/usr/bin/quarry")
expect '"converged":true' "${arm64[@]}" solve "$work/unpacked/usr/share/quarry/config/games/grid3x3.yaml" -o "$work/game.plan" --epsilon 0.5 --json
expect '"capture_rate":(1|0\.[1-9])' "${arm64[@]}" play "$work/game.plan" --episodes 20 --seed 1 --json

echo "amd64: the plan from arm64"
cp "$work/game.plan" "$work/amd64/"
chmod 644 "$work/amd64/game.plan"
expect '"valid":true' in_amd64 quarry verify /game.plan --json
echo "The packages work."
