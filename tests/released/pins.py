"""What is measured of a released planet, through the public interface alone.

A pin is a recipe `NAME.json` in a release's `pins` folder, and `NAME.npz`, which holds what that
release gave. The start of the name says what is measured.
"""

import json
import tempfile
from pathlib import Path

import numpy as np

from planet_addon.cli import main
from planet_addon.core import Recipe, build

TOLERANCES = {"height": 2.0, "relief": 0.25, "ring_radii": 1e-5, "glow": 1e-5}
"""By measurement. The others are colours and shares."""
SHARE_TOLERANCE = 0.005


def maps(recipe, names, width):
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--maps", ",".join(names), "--width", str(width), "--format", "npy"]
        assert main(["maps", "--recipe", str(recipe), *flags, "-o", folder]) == 0
        about = json.loads(Path(folder, "planet.json").read_text(encoding="utf-8"))["maps"]
        return {name: np.load(Path(folder, f"{name}.npy")) for name in names}, about


def patch(latitude, longitude, radians, side):
    """(side * side, 3) directions over a square of ground."""
    steps = np.linspace(-0.5, 0.5, side) * radians
    north, east = np.radians(latitude) + steps[:, None], np.radians(longitude) + steps
    parts = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north) + 0 * east
    return np.stack(parts, axis=-1).reshape(-1, 3)


def planet(recipe):
    return build(Recipe.from_dict(json.loads(recipe.read_text(encoding="utf-8"))))


def ring(recipe):
    found, about = maps(recipe, ["ring"], 512)
    return {"ring": found["ring"][0], "ring_radii": np.array(about["ring_radii"])}


def glow(recipe):
    found, about = maps(recipe, ["emission"], 192)
    return found | {"glow": np.array([about["glow"]])}


def storm(recipe):
    storms = json.loads(recipe.read_text(encoding="utf-8"))["storms"]
    around = patch(storms["latitude"], storms["longitude"], np.radians(storms["size"]), 24)
    return {"color": planet(recipe).sample(around, 0.003).color}


def heightmap(recipe):
    return maps(recipe, ["height", "albedo", "water"], 96)[0]


def closeup(recipe):
    """Around the place in `NAME.place`, at spacings of about 60 m and 6 m on Earth."""
    built, found = planet(recipe), {}
    latitude, longitude = json.loads(recipe.with_suffix(".place").read_text(encoding="utf-8"))
    for spacing in (1e-5, 1e-6):
        seen = built.sample(patch(latitude, longitude, 400 * spacing, 20), spacing)
        found[f"relief {spacing}"] = seen.height - seen.height.mean()
        found[f"color {spacing}"] = seen.color
        found[f"cloud {spacing}"] = seen.cloud
    return found


def sparse(recipe):
    seen = planet(recipe).sample(patch(0, 0, 3.0, 16))
    return {"height": seen.height, "color": seen.color, "cloud": seen.cloud}


MEASURES = {each.__name__: each for each in (ring, glow, storm, heightmap, closeup, sparse)}


def measure(recipe):
    return MEASURES[recipe.stem.partition("-")[0]](recipe)


def share_moved(name, actual, expected):
    """Of the values that are not 0 in both, since most of a glow map is dark."""
    tolerance = TOLERANCES.get(name.partition(" ")[0], SHARE_TOLERANCE)
    lit = np.maximum(np.abs(actual), np.abs(expected)) > tolerance
    return np.count_nonzero(np.abs(actual - expected) > tolerance) / max(np.count_nonzero(lit), 1)
