#!/usr/bin/env bash
# Usage: install-golangci-lint.sh VERSION DIRECTORY
# Puts that version in the directory: the one on PATH if it fits, else a new build.
set -euo pipefail
version=$1 directory=$2

fits() { [[ $("$1" version --short 2>/dev/null) == "$version" ]]; }

fits "$directory/golangci-lint" && exit 0
mkdir -p "$directory"
rm -f "$directory/golangci-lint"
if fits golangci-lint; then
  ln -s "$(command -v golangci-lint)" "$directory/golangci-lint"
  exit 0
fi
echo "Installing with go, into $directory: golangci-lint $version"
GOBIN=$directory go install -ldflags='-s -w' "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$version" 2> >(grep -v '^go: downloading' >&2)
