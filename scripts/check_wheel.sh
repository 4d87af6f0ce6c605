#!/bin/sh
# Install a built wheel without bpy, and use it away from the checkout: check_wheel.sh PYTHON
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$1" -m venv "$scratch/venv"
"$scratch/venv/bin/pip" wheel --quiet --no-deps --wheel-dir "$scratch" .
"$scratch/venv/bin/pip" install --quiet "$scratch"/*.whl "numpy==1.24.*"
cd "$scratch"
venv/bin/planetgen maps --preset terra --width 64 -o maps
test -s maps/albedo.png
venv/bin/planetgen render -o planet.png 2>&1 | grep "needs Blender"
