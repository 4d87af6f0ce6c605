import functools

import numpy as np
import pytest
from coarse_worlds import coarse_worlds  # noqa: F401
from scipy import ndimage

from planet_addon.core import Recipe, build
from planet_addon.core.engine.layers import evaluate
from planet_addon.core.engine.sampler import Sampler
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.clusters import Pairs
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import direction, even_directions, normalize
from planet_addon.core.rocky.geology.scales import KM, METRE

pytestmark = pytest.mark.usefixtures("coarse_worlds")

TERRA = Recipe.preset("terra", 7).with_values({"world.cells": 24576, "clouds.enabled": False})
GLOBE = even_directions(12_000)


@functools.lru_cache(maxsize=2)
def terra(**geology):
    return build(TERRA.with_values({"geology": geology}))


def look(planet, points, spacing, *names):
    return finish(Sampler(points, spacing).fields(planet.shape + planet.paint, names))


def square(centre, spacing, size):
    east = normalize(np.cross([0.0, 0.0, 1.0], centre))
    steps = (np.arange(size) - size // 2) * spacing
    across, up = east[:, None, None] * steps, np.cross(centre, east)[:, None, None] * steps[:, None]
    return normalize((centre[:, None, None] + across + up).reshape(3, -1))


def patch(planet, centre, spacing, size, *names):
    fields = look(planet, square(centre, spacing, size), spacing, *names)
    return [fields[name].reshape(size, size) for name in names]


def mountains(count):
    """Rugged places that are too warm for ice."""
    seen = look(terra(), GLOBE, 0.01, "ruggedness", "summer_temperature", "water")
    merit = seen["ruggedness"] * (seen["summer_temperature"] > 14) * (seen["water"] == 0)
    return GLOBE.T[np.argsort(-merit, kind="stable")[: 6 * count : 6]].astype(float)


def standing_water(height):
    """Its depth if it can leave only over the edge, by greyscale reconstruction."""
    level = np.pad(np.full(np.subtract(height.shape, 2), np.inf), 1, constant_values=-np.inf)
    level = np.maximum(level, height)
    while (level != (lower := np.maximum(ndimage.minimum_filter(level, 3), height))).any():
        level = lower
    return level - height


def test_valleys_drain_where_noise_of_the_same_spectrum_does_not():
    shares = []
    for centre in mountains(5):
        (height,) = patch(terra(), centre, 100 * METRE, 160, "height")
        spectrum = np.fft.rfft2(np.pad(height - height.mean(), (0, 160), "reflect"))
        phases = np.angle(np.fft.rfft2(np.random.default_rng(1).normal(size=(320, 320))))
        noise = np.fft.irfft2(np.abs(spectrum) * np.exp(1j * phases))[:160, :160]
        shares.append([np.mean(standing_water(z) > 0.01 * np.ptp(z)) for z in (height, noise)])
    ours, theirs = np.median(shares, axis=0)  # one patch in five or so holds a true basin
    assert ours < 0.02
    assert ours < 0.2 * theirs


@pytest.mark.parametrize("metres", [2000, 100, 5])
def test_a_point_does_not_depend_on_its_company(metres):
    points = np.hstack([square(each, metres * METRE, 40) for each in mountains(2)])
    names = "height", "river_cover", "slope", "forest"
    whole, part = (look(terra(), p, metres * METRE, *names) for p in (points, points[:, 5::397]))
    for name in names:
        assert part[name] == pytest.approx(whole[name][5::397], rel=1e-4, abs=1e-3), name


def test_a_far_view_is_the_near_one_averaged():
    points = square(mountains(1)[0], 600 * METRE, 120)
    near, far = (look(terra(), points, km * KM, "height")["height"] for km in (0.1, 1.2))
    assert np.corrcoef(near, far)[0, 1] > 0.95
    assert abs(near.mean() - far.mean()) < 0.25 * near.std()


def test_the_ground_has_no_steps_and_keeps_gaining_detail():
    for centre in mountains(3):
        (height,) = patch(terra(), centre, 4 * METRE, 120, "height")
        slopes = np.diff(height) / 4
        assert np.abs(slopes).max() < 8
        assert np.diff(slopes).std() > 1e-4


def test_a_rugged_shore_is_no_wall():
    seen = look(terra(), GLOBE, 0.01, "ruggedness", "height", "flour")
    ashore = GLOBE.T[np.argsort(-seen["ruggedness"] * seen["flour"] * (seen["height"] > 0))[:40]]
    sea = GLOBE.T[seen["height"] < -100]
    offshore = sea[(ashore @ sea.T).argmax(axis=1)]
    nearest = np.argsort(-np.sum(ashore * offshore, axis=1))[:5]
    dry, wet = ashore[nearest].T.astype(float), offshore[nearest].T.astype(float)
    for _ in range(3):  # each pass narrows the way to a crossing thirtyfold
        line = normalize(np.linspace(dry, wet, 31, axis=-1).reshape(3, -1))
        height = look(terra(), line, 40 * METRE, "height")["height"].reshape(5, 31)
        first = (height <= 0).argmax(axis=1) + 31 * np.arange(5)
        dry, wet = line[:, first - 1], line[:, first]
    fall = height.ravel()[first - 1] - height.ravel()[first]
    assert (fall > 0).all()
    assert (fall < 4 * np.linalg.norm(dry - wet, axis=0) / METRE).all()


def test_an_old_seed_keeps_its_continents():
    points = direction(*np.meshgrid(np.radians(np.arange(-70, 70.0)), np.radians(range(360))))
    new, old = (
        look(each, points.reshape(3, -1), 0.015, "height")["height"].reshape(360, -1) > 0
        for each in (terra(), terra(enabled=False))
    )
    inland, offshore = (ndimage.minimum_filter(each, 5, mode="wrap") for each in (old, ~old))
    assert new.mean() == pytest.approx(old.mean(), abs=0.012)
    assert new[inland].mean() > 0.995
    assert new[offshore].mean() < 0.001


def test_rivers_widen_with_their_flow():
    seen = look(terra(), GLOBE, 0.004, "rivers", "water")
    centre = GLOBE[:, (seen["rivers"] * (seen["water"] == 0)).argmax()].astype(float)
    flow, cover = patch(terra(), centre, 200 * METRE, 300, "rivers", "river_cover")
    breadth = ndimage.uniform_filter(cover, 5)
    great, small = flow > 0.3 * flow.max(), (flow > 0) & (flow < 0.003 * flow.max())
    assert small.sum() > 100
    assert breadth[great].mean() > 3 * breadth[small].mean()


def test_ice_sand_and_salt_lie_in_their_own_climates():
    names = "glacier", "sand", "salt", "summer_temperature", "rainfall", "water"
    seen = look(terra(), GLOBE, 12 * KM, *names)
    land = seen["water"] == 0
    assert np.quantile(seen["summer_temperature"][seen["glacier"] > 0.5], 0.95) < 10
    for deposit in ("sand", "salt"):
        rain = seen["rainfall"][land & (seen[deposit] > 0.5)]
        assert np.median(rain) < 0.5 * np.median(seen["rainfall"][land])


@pytest.mark.parametrize(("control", "field"), [("wind", "sand"), ("ice", "glacier")])
def test_a_process_can_be_taken_away(control, field):
    usual, none = (
        look(each, GLOBE, 12 * KM, field)[field] for each in (terra(), terra(**{control: 0.0}))
    )
    assert usual.sum() > 10
    assert none.max() == 0


def test_bars_and_reefs_only_build_up_the_sea_floor():
    height = look(terra(), GLOBE, 0.01, "height")["height"]
    shallows = GLOBE[:, (height < 0) & (height > -60)].astype(float)
    built, bare = (
        look(each, shallows, 2 * KM, "height")["height"] for each in (terra(), terra(coasts=0.0))
    )
    assert 0.02 < np.mean(built > bare + 1) < 0.7
    assert np.mean(built < bare - 0.01) < 0.03
    assert built[built > bare].max() < 5


def test_a_placed_range_is_gullied_but_keeps_its_shape():
    place = {"kind": "mountains", "latitude": 5, "longitude": 40, "size": 600}
    planet = build(TERRA.with_values({"features": [place]}))
    points = square(direction(*np.radians([5, 40])).ravel(), 60 * METRE, 100)
    gullied = look(planet, points, 60 * METRE, "height", "slope")
    smooth = look(planet, points, 2 * KM, "height")["height"]
    assert gullied["slope"].std() > 0.03
    assert 3 < np.abs(gullied["height"] - smooth).mean() < 0.2 * smooth.mean()


@pytest.mark.parametrize("spacing", [1e-6, 1.0])
def test_scattered_points_meet_only_the_rivers_near_them(monkeypatch, spacing):
    outline, met, rounds = terra().world.ground.outline, [], Pairs.rounds
    monkeypatch.setattr(Pairs, "rounds", lambda own: met.append(own.counts.max()) or rounds(own))
    evaluate(outline, Samples(even_directions(40), spacing))
    assert max(met) < 200


def test_the_highest_summit_is_as_steep_as_its_shoulders():
    centre = GLOBE.T[look(terra(), GLOBE, 0.01, "height")["height"].argmax()].astype(float)
    points = square(centre, 1.5 * KM, 120)
    top = points[:, look(terra(), points, 1.5 * KM, "height")["height"].argmax()]
    (height,) = patch(terra(), top, 100 * METRE, 100, "height")
    slope, drop = np.hypot(*np.gradient(height)), height.max() - height
    assert 0.85 < height.max() / TERRA.terrain.peak_height < 1
    assert np.median(slope[drop < 150]) > 0.4 * np.median(slope[drop > 700])


def test_rivers_keep_their_bends_when_the_last_digits_change():
    """As they do from one NumPy or processor to another."""
    trunks = terra().world.ground.layers[0].hillsides.dissection.trunks
    nudged = build(TERRA.with_values({"climate.wetness": TERRA.climate.wetness * (1 + 1e-6)}))
    others = nudged.world.ground.layers[0].hillsides.dissection.trunks
    assert not np.array_equal(trunks.flow, others.flow)
    greatest = np.argsort(-trunks.flow, kind="stable")[:60]
    one, other = (each[greatest].shortened(0.5 * KM, 1) for each in (trunks, others))
    assert np.isin(one.names, other.names).mean() > 0.99
    _, own, theirs = np.intersect1d(one.names, other.names, return_indices=True)
    assert np.percentile(np.abs(one.start[:, own] - other.start[:, theirs]), 99) < METRE
