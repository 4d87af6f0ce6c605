"""Any recipe within the hard limits, however absurd, gives a sound planet."""

import os
import tempfile
from pathlib import Path

import numpy as np
import pytest
from coarse_worlds import coarse_worlds  # noqa: F401
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from planet_addon.core import Recipe, build
from planet_addon.core.engine.fields import COLOR_ATTRIBUTE
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.sphere import direction, even_directions
from planet_addon.core.output.maps.catalogue import available_maps
from planet_addon.core.output.models import planet_models
from planet_addon.core.recipe.features import Feature
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.core.recipe.sections.guides import GUIDES
from planet_addon.core.rocky.guides.heightmap import HeightMap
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

HEIGHTMAP = HeightMap.of_greys(np.random.default_rng(0).random((8, 16), np.float32), 1.0)
GUIDE = Guide.of(*np.random.default_rng(1).uniform(-1, 2, (2, 16, 32)))
GLOBE = np.concatenate([even_directions(300).T, np.eye(3), -np.eye(3)])
CLOSE_SPACING = 3e-7
CLOSE_UPS = np.concatenate(
    [direction(latitude, np.pi + CLOSE_SPACING * np.arange(-4, 4)).T for latitude in (0, 0.7, 1.57)]
)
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
            usual = min(getattr(Feature(), key) if parameters else Recipe().value(key), high)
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
            own = Feature.parameters()
            return [{name: any_value(name, random, own) for name in own} for _ in range(40)]
        case "gradient":
            return [(between(0, 1), color()) for _ in range(random.integers(1, 5))]
    return ""


def any_recipe(kind, seed):
    """Drawn from one seed, as Hypothesis would leave most of so many values at their simplest."""
    random = np.random.default_rng([seed, list(KINDS).index(kind)])
    values = {key: any_value(key, random) for key in all_parameters()} | KINDS[kind]
    for low, high in (("world.lowest", "world.highest"), ("ring.inner", "ring.outer")):
        values[low], values[high] = sorted([values[low], values[high]])
        if np.float32(values[low]) == np.float32(values[high]):  # the only conflicts there are
            values[low] = values[high] = 0
    for feature in values["features"]:
        feature["muted"] = (feature["kind"] == "storm") != (kind == "gas")
    values |= {f"guides.{name}": "picture" for name in GUIDES if random.random() < 0.4}
    return Recipe().with_values(values)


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


def check_recipe(recipe):
    planet = build(
        recipe, {"world.heightmap": HEIGHTMAP} | {f"guides.{name}": GUIDE for name in GUIDES}
    )
    check_surface(planet, planet.sample(GLOBE, 0.02))
    check_surface(planet, planet.sample(CLOSE_UPS, CLOSE_SPACING))
    for role, model in finish(planet_models(planet)).parts.items():
        check_model(model, is_closed=role not in ("aurora", "particles"))
    check_maps(planet)


@pytest.mark.parametrize("kind", KINDS)
@settings(
    max_examples=EXAMPLES,
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@given(seed=st.integers(0, 2**32))
def test_any_recipe_gives_a_sound_planet(kind, seed):
    check_recipe(any_recipe(kind, seed))
