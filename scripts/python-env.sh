#!/usr/bin/env bash
# Usage: python-env.sh REQUIREMENTS DIRECTORY
# Makes a virtual environment, unless the directory has one from the same
# requirements and the same Python. PYTHON names the interpreter.
set -euo pipefail
requirements=$1 directory=$2 python=${PYTHON:-python3}

mkdir -p "$(dirname "$directory")"
exec 9>"$directory.lock"
flock 9

recipe=$("$python" --version && cat "$requirements")
if [[ -x $directory/bin/python && $recipe == "$(cat "$directory/ready" 2>/dev/null)" ]]; then
  exit 0
fi

echo "Installing with pip, into $directory: $(grep -v '^[#-]' "$requirements" | xargs)"
"$python" -m venv --clear "$directory"
if "$directory/bin/python" -m pip install --quiet --no-compile --disable-pip-version-check --requirement "$requirements"; then
  echo "$recipe" >"$directory/ready"
elif [[ ${CI:-} == true ]]; then
  exit 1
else
  echo "$requirements did not install on $("$python" --version); the tests that need it will be skipped." \
    "Set PYTHON to try another interpreter." >&2
fi
