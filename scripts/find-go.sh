#!/usr/bin/env bash
# Usage: find-go.sh CANDIDATE...
# Prints the path of the first of these programs that is a Go new enough for go.mod, or says what to install.
set -euo pipefail
cd "$(dirname "$0")/.."
needed=$(sed -n 's/^go \([0-9.]*\)$/\1/p' go.mod)

old=()
for candidate in "$@"; do
  program=$(command -v "$candidate") || continue
  # In the module, Go answers with the newer toolchain that it would switch to, if it can get one.
  version=$("$program" version 2>/dev/null || GOTOOLCHAIN=local "$program" version 2>/dev/null) || continue
  [[ $version =~ go([0-9]+(\.[0-9]+)*) ]] || continue
  if printf '%s\n' "$needed" "${BASH_REMATCH[1]}" | sort --version-sort --check=quiet; then
    echo "$program"
    exit 0
  fi
  old+=("$program is Go ${BASH_REMATCH[1]}")
done

((${#old[@]} > 0)) || old=("there is none")
{
  printf 'quarry needs Go %s or later, but %s.\n' "$needed" "${old[0]}"
  echo "Install golang-${needed%.*}-go if apt has it, or run: sudo snap install go --classic"
  echo "Or unpack an archive from https://go.dev/dl into /usr/local. Then put its bin first on PATH, and build again."
} >&2
exit 1
