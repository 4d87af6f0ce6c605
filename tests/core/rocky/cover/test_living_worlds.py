import numpy as np
import pytest
from coarse_worlds import coarse_worlds  # noqa: F401

from planet_addon.core import Recipe, build
from planet_addon.core.engine.layers import evaluate
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.scatter import Site
from planet_addon.core.numerics.sphere import direction, normalize
from planet_addon.core.recipe.sections.climate import Biomes
from planet_addon.core.rocky.cities.lights import StreetLights
from planet_addon.core.rocky.cities.settlements import built_up_radius
from planet_addon.core.rocky.cover.biomes import BIOME_COLORS, BIOME_NAMES, habitat, plant_biomes

POINTS = Rng(9).directions(30_000).astype(np.float32)
SPACING = 0.005
SMALL = {"world.cells": 6144, "clouds.enabled": False}
LUMINANCE = np.array([0.2126, 0.7152, 0.0722])


def planet(values=None, preset="terra"):
    return build(Recipe.preset(preset, seed=4).with_values(SMALL | (values or {})))


def look(world, points=POINTS, spacing=SPACING, grid=None):
    return evaluate(world.shape + world.paint, Samples(points, spacing, grid))


def where(fields, name):
    return fields["biome"] == BIOME_NAMES.index(name)


@pytest.fixture(scope="module")
def terra():
    return look(planet())


@pytest.mark.parametrize(
    ("mean", "summer", "rain", "expected"),
    [
        (26, 27, 2600, "tropical rainforest"),
        (25, 29, 1500, "tropical forest"),
        (27, 31, 700, "savanna"),
        (24, 34, 60, "desert"),
        (7, 22, 330, "grassland"),
        (11, 21, 900, "deciduous forest"),
        (9, 15, 2500, "temperate rainforest"),
        (-2, 16, 500, "taiga"),
        (-10, 6, 200, "tundra"),
    ],
)
def test_whittakers_nine_biomes(mean, summer, rain, expected):
    place = habitat(*np.array([[mean], [summer], [rain]], np.float32))
    assert BIOME_NAMES[plant_biomes(place)[0]] == expected


def test_data_fields_agree_with_the_ground(terra):
    assert terra["biome"].dtype == terra["koppen"].dtype == np.uint8
    assert len(set(BIOME_COLORS)) == len(BIOME_NAMES) > terra["biome"].max()
    assert set(terra["koppen"][terra["water"] < 0.5]) == {1, 2, 3, 4, 5}
    assert not terra["koppen"][where(terra, "ocean")].any()
    assert len(set(terra["biome"])) >= 12
    tropics = np.abs(POINTS[2]) < 0.2
    per_km = np.polyfit(terra["level"][tropics] / 1000, terra["temperature"][tropics], 1)[0]
    assert -7 < per_km < -3.5


def test_brightness_runs_from_sea_through_forest_and_desert_to_ice(terra):
    names = ("ocean", "tropical rainforest", "savanna", "desert", "ice cap")
    brightness = [np.median(LUMINANCE @ terra["color"][:, where(terra, name)]) for name in names]
    assert brightness == sorted(brightness)
    assert brightness[0] < 0.01
    assert np.median(terra["roughness"][where(terra, "ocean")]) == pytest.approx(0.42)
    assert not terra["emission"].any()


def test_every_colour_shows_and_changes_only_the_last_layer(terra):
    usual = planet()
    for name, parameter in Biomes.parameters().items():
        if parameter.kind == "color":
            edited = planet({f"biomes.{name}": "#ff00ff"})
            assert edited.shape + edited.paint[:-1] == usual.shape + usual.paint[:-1]
            color = edited.paint[-1](Samples(POINTS, SPACING), terra)["color"]
            assert np.abs(color - terra["color"]).max() > 0.1, name


def test_winter_whitens_its_own_hemisphere(terra):
    january, july = (look(planet({"climate.season": season})) for season in (-1, 1))
    whiter = LUMINANCE @ (january["color"] - july["color"])
    assert whiter[POINTS[2] > 0.6].mean() > 0.02
    assert whiter[POINTS[2] < -0.6].mean() < -0.02
    np.testing.assert_array_equal(january["koppen"], terra["koppen"])


def test_a_grid_of_samples_shows_the_same_as_loose_points(terra):
    x, y, z = POINTS[:, terra["level"].argmax()]
    steps = np.arange(-48, 48) * 0.0015
    points = direction(np.arcsin(z) + steps[:, None], np.arctan2(y, x) + steps).reshape(3, -1)
    loose, grid = (look(planet(), np.float32(points), 0.0015, each) for each in (None, (96, 96)))
    assert np.abs(loose["color"] - grid["color"]).mean() < 0.005


def test_colour_keeps_its_detail_down_to_metres(terra):
    centre = POINTS[:, where(terra, "savanna")][:, :1].astype(np.float64)
    points = normalize(centre + 3e-6 * Rng(1).directions(500))
    near, far = (look(planet(), points, spacing)["color"] for spacing in (3e-7, 1e-3))
    assert near.dtype == np.float32
    assert near[1].std() > 0.03 * near[1].mean() > 10 * far[1].std()


def test_other_schemes_keep_their_paint_but_for_rivers():
    world = planet({"colors.scheme": "four", "rivers.amount": 1})
    fields = look(world)
    before = evaluate(world.shape + world.paint[:-1], Samples(POINTS, SPACING))
    changed = (fields["color"] != before["color"]).any(axis=0)
    assert changed.any()
    assert (fields["river_cover"][changed] > 0).all()
    assert {"temperature", "rainfall", "biome", "koppen"} <= set(fields)


def test_lights_shine_on_mild_land_and_grow_with_the_amount():
    none, some, many = (
        look(planet({"lights": {"enabled": True, "amount": a}})) for a in (0, 0.4, 1)
    )
    assert 0 == none["lights"].max() < 2 * some["lights"].mean() < many["lights"].mean()
    lights = many["lights"]
    assert not lights[many["water"] == 1].any()
    np.testing.assert_array_equal(many["emission"][0] > 0, lights > 0)
    assert (
        lights[where(many, "deciduous forest")].mean() > 20 * lights[where(many, "ice cap")].mean()
    )
    assert lights[where(many, "deciduous forest")].mean() > 3 * lights[where(many, "desert")].mean()


def test_lights_of_a_great_city_reach_out_in_fingers(monkeypatch):
    world = planet({"lights.enabled": True})
    layer = next(each for each in world.layers if isinstance(each, StreetLights))
    cities, turn = layer.settlements.cities, np.linspace(0, 2 * np.pi, 360, endpoint=False)
    rings = []
    for centre, size in zip(cities.vectors.T[-12:], cities.strengths[-12:], strict=True):
        outskirts = 1.5 * built_up_radius(size) * np.stack([np.cos(turn), np.sin(turn)])
        rings.append(Site.at(centre, 1.0, Rng(0)).axes.T @ np.vstack([outskirts, np.ones(360)]))
    points = normalize(np.hstack(rings))

    def unevenness():
        dry = dict.fromkeys(layer.reads, np.zeros(points.shape[1], np.float32))
        by_bearing = layer(Samples(points, 1e-4), dry)["lights"].reshape(12, 36, 10).mean(axis=2)
        return np.median(by_bearing.std(axis=1) / by_bearing.mean(axis=1))

    grown = unevenness()
    monkeypatch.setattr(StreetLights, "_fingers", lambda self, points: 0.0)
    assert grown > 1.3 * unevenness()


def test_deserts_have_clearer_skies_than_rainforests(terra):
    cloud = evaluate(planet({"clouds.enabled": True}).sky, Samples(POINTS, 0.002))["cloud"]
    assert (
        cloud[where(terra, "desert")].mean()
        < 0.4 * cloud[where(terra, "tropical rainforest")].mean()
    )


@pytest.mark.usefixtures("coarse_worlds")
@pytest.mark.parametrize(
    ("preset", "biomes", "share"),
    [
        ("arid", ["desert"], 0.25),
        ("glacial", ["ice cap", "sea ice"], 0.3),
        ("archipelago", ["ocean"], 0.75),
    ],
)
def test_presets_live_up_to_their_names(preset, biomes, share):
    fields = look(planet(preset=preset))
    assert sum(where(fields, name).mean() for name in biomes) > share


@pytest.mark.usefixtures("coarse_worlds")
@pytest.mark.parametrize(
    "values",
    [
        {"climate.warmth": -80, "climate.wetness": 0, "biomes.variety": 3, "biomes.shallows": 3},
        {"climate.warmth": 80, "climate.wetness": 10, "biomes.variety": 0, "biomes.shallows": 0},
        {"liquid.glow": 5, "biomes": {"deep_sea": "#ffffff", "shallow_sea": "#ffffff"}},
        {"liquid.cover": 1, "body.tilt": 90, "climate.season": 1},
        {"liquid.enabled": False, "terrain.peak_height": 1e5, "colors.scheme": "gradient"},
    ],
)
def test_extremes_stay_in_range(values):
    world = planet(values | {"lights.enabled": True})
    for spacing, points in ((0.5, POINTS[:, :2000]), (3e-7, POINTS[:, :30].astype(np.float64))):
        fields = look(world, points, spacing)
        for name in ("color", "roughness", "emission", "lights"):
            assert fields[name].dtype == np.float32
            assert 0 <= fields[name].min() <= fields[name].max() <= 1, name
        assert np.isfinite(fields["temperature"] + fields["rainfall"]).all()
