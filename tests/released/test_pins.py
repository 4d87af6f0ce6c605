"""What a globe of sample points misses: rings, glow, storms, height maps, close-ups and names.

Everything in a `pins` folder was written by that release. Never regenerate it.
"""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from released.pins import measure, share_moved

from planet_addon.core import Recipe

FOLDER = Path(__file__).parent
PINS = sorted(FOLDER.glob("*/pins/*.npz"))
VERSION_1 = FOLDER / "version-1" / "pins"
PRESETS = json.loads((VERSION_1 / "presets.values").read_text(encoding="utf-8"))
"""Every value that each preset had with seed 11. The nameless one is the defaults."""


def differences(recipe, saved):
    """The keys whose saved values the recipe does not hold. It may have more."""
    now = json.loads(json.dumps(recipe.to_dict()))
    tables = {name: values for name, values in saved.items() if isinstance(values, dict)}
    wrong = [key for key in ("seed", "kind", "preset") if now[key] != saved[key]]
    return wrong + [f"{t}.{k}" for t in tables for k in tables[t] if now[t][k] != saved[t][k]]


@pytest.mark.parametrize("pin", PINS, ids=lambda pin: pin.stem)
def test_a_pin_holds(pin):
    found = measure(pin.with_suffix(".json"))
    with np.load(pin) as saved:
        moved = {name: share_moved(name, found[name], saved[name]) for name in saved}
    assert {name: share for name, share in moved.items() if share > 0.02} == {}


@pytest.mark.parametrize("preset", PRESETS)
def test_a_sparse_recipe_takes_the_values_that_its_preset_had(preset):
    recipe = Recipe.from_dict({"version": 1, "preset": preset, "seed": 11})
    assert differences(recipe, PRESETS[preset]) == []


def test_a_script_that_uses_every_documented_name_runs(tmp_path):
    pytest.importorskip("bpy")
    command = [sys.executable, VERSION_1 / "script.py", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("name", ["carried", "unset"])
def test_a_blend_file_regenerates_as_it_was_saved(name, request):
    """The first carries a height map whose file is gone. The second stores no default value."""
    bpy = pytest.importorskip("bpy")
    request.getfixturevalue("scene")
    from blender_helpers import attribute

    bpy.ops.wm.open_mainfile(filepath=str(VERSION_1 / f"{name}.blend"))
    planet = bpy.context.object
    saved = {name: attribute(planet, name) for name in ("height", "Color")}
    maps = {image.name: image.packed_file.data for image in bpy.data.images if image.packed_file}
    for level in (2, planet.planet.mesh.subdivisions):
        planet.planet.mesh.subdivisions = level
        bpy.ops.planet.regenerate()
    assert all(share_moved(key, attribute(planet, key), saved[key]) < 0.02 for key in saved)
    assert maps
    assert all(bpy.data.images[key].packed_file.data == png for key, png in maps.items())
