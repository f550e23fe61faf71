# shellcheck shell=bash
# Sourced by the scripts that try a package. It sets $version, and makes the directory $work, which goes at the end.

version=$(sed -n 's/^var version = "\(.*\)"$/\1/p' cmd/quarry/version.go)

if ((EUID != 0)) || [[ $(dpkg --print-architecture) != amd64 ]]; then
  echo "Testing the packages takes root, on amd64." >&2
  exit 2
fi

work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
chmod 755 "$work"

# expect PATTERN COMMAND... shows the end of what the command prints. It must succeed, and that must match.
expect() {
  local pattern=$1 output status=0
  shift
  output=$("$@") || status=$?
  tail -n 20 <<<"$output"
  if ((status != 0)) || ! grep -qE "$pattern" <<<"$output"; then
    echo "$*: expected $pattern and the status 0" >&2
    exit 1
  fi
}

# in_root ROOT COMMAND... runs a command as nobody, with loopback as its only network.
in_root() {
  # shellcheck disable=SC2016 # the inner shell expands these
  unshare --net --mount --pid --fork --mount-proc="$1/proc" sh -c 'ip link set lo up && exec "$@"' - \
    env -i PATH=/usr/sbin:/usr/bin chroot --userspec=65534:65534 "$@"
}
