#!/bin/sh
# Install from a wheel and from a git URL, and use each away from the checkout:
#     check_wheel.sh PYTHON [PYTHON_WITH_BPY]
# The second Python lends its bpy for a render. tests/desktop does the same for the zip.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
checkout=$PWD
unset PYTHONPATH
blender=${2:+$("$2" -c 'from importlib.util import find_spec as f; print(f("bpy").origin)')}
"$1" -m venv "$scratch/venv"
cd "$scratch"
pip="venv/bin/pip --quiet --disable-pip-version-check"

use_it() {
    venv/bin/planetgen maps --preset terra --set world.cells=6144 --width 64 -o "$1"
    test -s "$1/albedo.png"
    venv/bin/planetgen render -o planet.png 2>&1 | grep "needs Blender"
    if [ -n "$blender" ]; then
        PYTHONPATH="$scratch/lent" venv/bin/planetgen render --preset earthlike --size 48 \
            --samples 2 --set mesh.subdivisions=4 clouds.subdivisions=3 -o "$1/planet.png"
        test -s "$1/planet.png"
    fi
}

if [ -n "$blender" ]; then
    mkdir lent
    ln -s "$(dirname "$blender")" lent/bpy
fi

$pip wheel --no-deps "$checkout"
$pip install ./*.whl "numpy==1.24.*"
use_it from-wheel

# This one has only what is committed.
$pip uninstall --yes procedural-planets
git clone --quiet --bare "$checkout" planets.git
$pip install "git+file://$scratch/planets.git"
use_it from-git
