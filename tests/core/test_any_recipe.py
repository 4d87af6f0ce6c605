"""Any recipe within the hard limits, however absurd, gives a sound planet."""

import dataclasses
import functools
import os
import tempfile
from pathlib import Path

import numpy as np
import pytest
from coarse_worlds import coarse_worlds  # noqa: F401

from planet_addon.core import Recipe, build
from planet_addon.core.engine.fields import COLOR_ATTRIBUTE
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.sphere import direction, even_directions
from planet_addon.core.output.maps.catalogue import available_maps
from planet_addon.core.output.models import planet_models
from planet_addon.core.recipe.features import SKY_KINDS, Feature
from planet_addon.core.recipe.presets import presets
from planet_addon.core.recipe.recipe import all_parameters, preset_as_of
from planet_addon.core.recipe.sections.guides import GUIDES
from planet_addon.core.rocky.guides.extent import Extent
from planet_addon.core.rocky.guides.heightmap import WHITE, HeightMap
from planet_addon.core.steering.guide import Guide
from planet_addon.files.maps import MapOptions, write_maps

pytestmark = pytest.mark.usefixtures("coarse_worlds")

EXAMPLES = int(os.environ.get("PLANETGEN_EXAMPLES", 3))
"""For each kind of planet. Raise it for a longer search."""

AFFORDABLE = {"mesh.subdivisions": 3, "clouds.subdivisions": 3, "world.cells": 1500}
KINDS = {
    "noise": {"kind": "rocky", "terrain.source": "noise"},
    "plates": {"kind": "rocky", "terrain.source": "plates"},
    "heightmap": {"kind": "rocky", "terrain.source": "heightmap"},
    "gas": {"kind": "gas"},
}

GLOBE = np.concatenate([even_directions(300).T, np.eye(3), -np.eye(3)])
DEFAULTS = Recipe()
FINEST_SPACING = 1e-9
ROUNDING = 1e-5


def any_value(key, random, parameters=None):
    """The ends of the range come up as often as everything between them."""
    parameter = (parameters or all_parameters())[key]
    low, high = parameter.limits[0], AFFORDABLE.get(key, parameter.limits[1])

    def between(low, high):
        return random.choice([low, high, *random.uniform(low, high, 2)])

    def color():
        return [between(0, 1) for _ in range(3)]

    match parameter.kind:
        case "float" | "int":
            usual = min(getattr(Feature(), key) if parameters else DEFAULTS.value(key), high)
            barely = low + (high - low) * 10 ** random.uniform(-12, -2)
            value = random.choice([between(low, high), usual, barely], p=[0.7, 0.2, 0.1])
            return round(value) if parameter.kind == "int" else value
        case "bool":
            return random.random() < 0.7
        case "choice":
            return parameter.choices[random.integers(len(parameter.choices))][0]
        case "color":
            return color()
        case "features":
            return [any_feature(random) for _ in range(random.choice([1, 3, 6, 16]))]
        case "gradient":
            return [(between(0, 1), color()) for _ in range(random.integers(1, 5))]
    return ""


def any_feature(random):
    own = Feature.parameters()
    feature = {name: any_value(name, random, own) for name in own}
    if random.random() < 0.7:  # an even draw from so wide a range would cover the globe
        feature["size"] = 10 ** random.uniform(0, 4)
    return feature | {"muted": random.random() < 0.1}


@functools.cache
def presets_of(kind):
    return [name for name in presets() if Recipe.preset(name).kind == kind]


def any_recipe(kind, random):
    """Half are absurd throughout, and half are a preset with some absurd values."""
    share = random.choice([1.0, 1.0, 0.3, 0.05])
    home = preset_as_of(random.choice([1, 2, 2, 2]), random.choice(presets_of(KINDS[kind]["kind"])))
    values = {
        key: any_value(key, random)
        if random.random() < share or key in (*AFFORDABLE, "seed", "features")
        else home.value(key)
        for key in all_parameters()
    } | KINDS[kind]
    for low, high in (("world.lowest", "world.highest"), ("ring.inner", "ring.outer")):
        values[low], values[high] = sorted([values[low], values[high]])
        if np.float32(values[low]) == np.float32(values[high]):  # the only conflicts there are
            values[low] = values[high] = 0
    for feature in values["features"]:
        if feature["kind"] not in SKY_KINDS:
            is_stray = (feature["kind"] == "storm") != (kind == "gas")
            feature["kind"] = (
                ("storm" if kind == "gas" else "city") if is_stray else feature["kind"]
            )
    values |= {f"guides.{name}": "picture" for name in GUIDES if random.random() < 0.4}
    return home.with_values(values)


def any_greys(random, rows, columns):
    """Noise, blots of ink, one dot, or a blank sheet."""
    blots = np.kron(random.random((4, 4)) < 0.4, np.ones((rows, columns)))[::4, ::4]
    dot = np.arange(rows * columns).reshape(rows, columns) == random.integers(rows * columns)
    blank = np.full((rows, columns), random.choice([0.0, 0.5, 1.0]))
    sheets = [random.random((rows, columns)), blots, dot, blank]
    return sheets[random.choice(4, p=[0.35, 0.35, 0.15, 0.15])].astype(np.float32)


def any_guide(random):
    """A whole map, or strokes on a clear sheet."""
    rows = random.choice([16, 45, 128])
    grey, strokes = (any_greys(random, rows, 2 * rows) for _ in range(2))
    return Guide.of(grey, strokes if random.random() < 0.6 else 1.0)


def any_heightmap(random):
    """Heights or a mask, of the globe or of a region anywhere on it."""
    greys = any_greys(random, *random.choice([(2, 2), (8, 16), (40, 40), (3, 200), (64, 128)]))
    greys.flat[:2] = 0.0, random.choice([1.0, 1e-3])  # a flat file is refused when it is read
    if random.random() < 0.15:
        return HeightMap((greys > 0).astype(np.uint16) * WHITE, -1.0, 1.0, is_mask=True)
    metres = (greys - random.choice([-0.1, 0.0, 0.5, 1.0])) * 10 ** random.uniform(0, 4.9)
    heights = HeightMap.of_greys(greys) if random.random() < 0.4 else HeightMap.of_metres(metres)
    side = 10 ** random.uniform(-3, 2)
    north = random.choice([-1, 0.3, 1]) * (90 - side / 2)
    region = Extent(north, random.choice([180.0, 20.0]), side, side, random.random() < 0.5)
    return dataclasses.replace(heights, extent=region if random.random() < 0.3 else None)


def any_planet(kind, seed):
    random = np.random.default_rng([seed, list(KINDS).index(kind)])
    recipe, guides = any_recipe(kind, random), {f"guides.{n}": any_guide(random) for n in GUIDES}
    return build(recipe, guides | {"world.heightmap": any_heightmap(random)}), random


def is_share(values):
    return values.min() >= 0 and values.max() <= 1 + ROUNDING


def check_surface(planet, surface):
    for name in ("water", "color", "roughness", "metallic", "emission", "cloud"):
        assert is_share(getattr(surface, name)), name
    for name, values in {"height": surface.height, **surface.data}.items():
        assert np.isfinite(values).all(), name
    assert 0 < surface.radius.min() <= surface.radius.max() <= planet.top * (1 + ROUNDING)


def check_model(model, is_closed=True):
    for name, values in {"positions": model.positions, **model.attributes}.items():
        assert np.isfinite(values).all(), name
    if COLOR_ATTRIBUTE in model.attributes:
        assert is_share(model.attributes[COLOR_ATTRIBUTE])
    mesh = model.mesh
    following = np.arange(len(mesh.corners)) + 1
    following[mesh.starts + mesh.sizes - 1] = mesh.starts
    tails, heads = mesh.corners.astype(np.int64), mesh.corners[following].astype(np.int64)
    is_paired = np.array_equal(np.unique(tails << 32 | heads), np.sort(heads << 32 | tails))
    assert is_paired == is_closed


def check_maps(planet):
    options = MapOptions(16, available_maps(planet), "npy")
    with tempfile.TemporaryDirectory() as folder:
        for name, (file,) in finish(write_maps(planet, Path(folder), options)).items():
            assert np.isfinite(np.load(file)).all(), name


def close_ups(recipe, spacing):
    """Rows of samples across the date line, and through the very middle of some features."""
    features = np.radians([(each.latitude, each.longitude) for each in recipe.features[:4]])
    places = [(0, np.pi), (0.7, np.pi), (1.57, np.pi), *features]
    return np.concatenate([direction(n, e + spacing * np.arange(-4, 4)).T for n, e in places])


@pytest.mark.parametrize("seed", range(EXAMPLES))
@pytest.mark.parametrize("kind", KINDS)
def test_any_recipe_gives_a_sound_planet(kind, seed):
    planet, random = any_planet(kind, seed)
    check_surface(planet, planet.sample(GLOBE, random.choice([0.02, 0.02, np.pi])))
    spacing = max(10 ** random.uniform(-10, -3), FINEST_SPACING)
    check_surface(planet, planet.sample(close_ups(planet.recipe, spacing), spacing))
    for role, model in finish(planet_models(planet)).parts.items():
        check_model(model, is_closed=role not in ("aurora", "particles"))
    check_maps(planet)
