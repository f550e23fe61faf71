#!/usr/bin/env bash
# Usage: lint-python.sh VIRTUAL_ENVIRONMENT
# Runs ruff on all Python, and mypy on what is not under a testdata directory.
set -euo pipefail
bin=$1/bin

"$bin/ruff" check .
"$bin/ruff" format --check .

# One run for each file: mypy takes sim.launch.py for a part of a module sim.
"$bin/ruff" check --show-files . | { grep '\.py$' || true; } | while read -r file; do
  [[ ${file#"$PWD"} == */testdata/* ]] || "$bin/mypy" "$file"
done
