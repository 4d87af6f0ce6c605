import numpy as np
import pytest

from planet_addon.core import Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.core.output.shot import MARGIN, Shot
from planet_addon.core.output.thumbnail import thumbnail

SIZE = 64
BALL = {"terrain.amplitude": 0, "liquid.enabled": False}


def draw(values, size=SIZE, *view):
    return finish(thumbnail(build(Recipe().with_values(values)), size, *view))


def extent(picture):
    return picture[..., 3].sum(axis=1).max(), picture[..., 3].sum(axis=0).max()


def test_a_ball_fills_the_frame_and_is_lit_from_the_left():
    picture = draw(BALL)
    assert picture.dtype == np.float32
    assert picture[..., 3].sum() == pytest.approx(np.pi * (SIZE / 2 / MARGIN) ** 2, rel=0.01)
    assert picture[32, 12, :3].sum() > 20 * picture[32, 60, :3].sum()


def test_flattening_and_tilt_shape_the_outline():
    flat = BALL | {"body.flattening": 0.3}
    width, height = extent(draw(flat, SIZE, 0, 0))
    assert height / width == pytest.approx(0.7, abs=0.02)
    assert extent(draw(flat | {"body.tilt": 45}, SIZE, 0, 0))[0] < 0.9 * width


@pytest.mark.parametrize("view", [(15, 0), (-40, 170)])
def test_it_shows_the_seas_of_the_full_planet_where_the_camera_would(view):
    colors = {f"colors.{name}": "#0000ff" for name in ("low_liquid", "high_liquid")}
    colors |= {f"colors.{name}": "#ff0000" for name in ("low_land", "high_land")}
    planet = build(
        Recipe(seed=4).with_values(colors | {"terrain.amplitude": 0, "terrain.octaves": 3})
    )
    picture = finish(thumbnail(planet, 128, *view))
    shot = Shot(*view)
    points = np.random.default_rng(0).normal(size=(4000, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    points = points[(points @ shot.eye() > 4) & (points @ shot.sun() > 0.2)]
    right, up, back = ((points - shot.eye()) @ shot.camera_axes()).T
    scale = 64 / shot.half_width(shot.camera_axes(), 1, 0, 1) / -back
    seen = picture[(64 - up * scale).astype(int), (64 + right * scale).astype(int)]
    is_sea = planet.sample(points).water > 0.5
    assert 0.1 < is_sea.mean() < 0.9
    assert np.mean((seen[:, 2] > seen[:, 0]) == is_sea) > 0.95


def test_an_asteroid_has_its_own_outline():
    planet = build(Recipe.preset("asteroid"))
    cover = finish(thumbnail(planet, SIZE, 0, 0))[..., 3]
    angle = np.linspace(-np.pi, np.pi, 720)
    equator = np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=1)
    x, y, _ = equator.T * planet.sample(equator, 0.04).radius
    shot = Shot(0, 0)
    pixel = 2 * shot.half_width(shot.camera_axes(), planet.top, 0, 1) / SIZE
    assert cover[31:33].sum() / 2 == pytest.approx(np.ptp(y / (shot.distance - x)) / pixel, abs=1)


def test_a_ring_fits_the_frame_and_shades_the_globe():
    ring = BALL | {"ring.enabled": True, "ring.inner": 1.1, "ring.outer": 2, "ring.gaps": 0}
    thin, dense = (draw(ring | {"ring.density": d}, SIZE, 40, 0) for d in (0.001, 20))
    assert not dense[[0, -1], :, 3].any()
    assert not dense[:, [0, -1], 3].any()
    assert extent(dense)[0] > 0.6 * SIZE > extent(thin)[0]
    assert dense[20:28, 28:34] == pytest.approx(thin[20:28, 28:34], abs=0.01)
    # From the south, the northern sun's shadow of the ring lies in plain view.
    thin, dense = (draw(ring | {"ring.density": d}, SIZE, -8, 0) for d in (0.001, 20))
    assert dense[31:33, 24:34, :3].sum() < 0.5 * thin[31:33, 24:34, :3].sum()


def test_air_glows_blue_beyond_the_sunlit_limb_only():
    picture = draw(BALL | {"atmosphere.enabled": True, "atmosphere.thickness": 0.03})
    red, _, blue, cover = picture[32, 4]
    assert 0 < cover < 1
    assert blue > red
    assert picture[32, -5, 3] < 0.01


def test_a_giant_glows_by_night_only():
    cold, hot = (draw({"kind": "gas", "bands.glow": glow}) for glow in (0, 4))
    assert hot[16:48, 8:30] == pytest.approx(cold[16:48, 8:30], abs=0.01)
    assert hot[:, 56:, 0].sum() > 2 * cold[:, 56:, 0].sum()


@pytest.mark.parametrize("view", [(0, 0), (90, 0), (-90, 180)])
@pytest.mark.parametrize("size", [2, 17])
def test_extremes_stay_finite(view, size):
    values = {"terrain.amplitude": 1, "body.flattening": 0.5, "body.tilt": 90, "ring.outer": 100}
    values |= {f"{part}.enabled": True for part in ("ring", "clouds", "atmosphere")}
    values |= {"clouds.height": 20, "atmosphere.density": 30, "atmosphere.thickness": 0.0002}
    picture = draw(values, size, *view)
    assert np.isfinite(picture).all()
    assert 0 <= picture[..., 3].min() <= picture[..., 3].max() <= 1
