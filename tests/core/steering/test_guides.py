"""Worlds from sketches, and strokes that steer only where they lie."""

import numpy as np
import pytest
from directing import (
    GLOBE,
    SPACING,
    dab,
    disc,
    is_drawn_land,
    km_from,
    planet_of,
    remotest,
    texel_places,
    toward,
)

from planet_addon.core import InputError, Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.core.output.canvas import canvas_for, with_strokes
from planet_addon.core.rocky.guides.heightmap import WHITE, HeightMap
from planet_addon.core.steering.guide import Guide

SKETCH = Guide.of(is_drawn_land(texel_places(256)))
SMALL = {"clouds.enabled": False}


def test_a_sketch_gives_a_whole_world_and_each_seed_other_mountains():
    one, other = (planet_of("terra", guides={"land": SKETCH}, seed=s, **SMALL) for s in (3, 4))
    first, second = (each.sample(GLOBE, SPACING) for each in (one, other))
    land = first.height > 0
    assert np.mean((first.water < 0.5) == is_drawn_land(GLOBE)) > 0.97
    assert np.mean(land == (second.height > 0)) > 0.985
    assert np.median(first.height[land]) < 900
    assert 0.01 < np.mean(first.height[land] > 2000) < 0.25
    assert np.corrcoef(first.height[land] > 1500, second.height[land] > 1500)[0, 1] < 0.4
    assert 0.03 < np.mean(first.height[~land] > -250) < 0.4, "shelves"
    assert np.median(first.height[~land]) < -2500
    assert one.world.drainage.flow.max() > 10_000


def test_roughening_strays_from_the_drawing_as_far_as_it_is_told():
    strays = []
    for roughen in (0, 0.5, 1):
        planet = planet_of("earthlike", guides={"land": SKETCH}, **{"guides.roughen": roughen})
        strays.append(np.mean((planet.sample(GLOBE, SPACING).water < 0.5) != is_drawn_land(GLOBE)))
    assert strays[0] < 0.008 < strays[1] < 0.03 < strays[2] < 0.06


def test_a_mask_given_as_a_height_map_is_a_sketch():
    levels = (is_drawn_land(texel_places(128)) * WHITE).astype(np.uint16)
    mask = HeightMap(np.roll(levels, 128, axis=1), -500, 500, is_mask=True)
    values = {"terrain.source": "heightmap", "heightmap.longitude": 180, **SMALL}
    planet = build(Recipe.preset("terra").with_values(values), {"world.heightmap": mask})
    height = planet.sample(GLOBE, SPACING).height
    assert np.mean((height > 0) == is_drawn_land(GLOBE)) > 0.965
    assert height.max() > 2500
    assert planet.recipe.terrain.source == "heightmap"


def test_strokes_steer_only_where_they_lie():
    before = planet_of("terra")
    was = before.sample(GLOBE, SPACING)
    sea, inland = remotest(was.water > 0.5), remotest(was.water < 0.5)
    guides = {name: dab(*inland, 900, 1.0) for name in ("mountains", "rain", "lights")}
    guides |= {"land": dab(*sea, 900, 1.0), "clouds": dab(*sea, 1500, 1.0)}
    after = planet_of("terra", guides=guides)
    island, painted = (after.sample(disc(*place, 500), 0.002) for place in (sea, inland))
    assert island.water.mean() < 0.1
    assert island.cloud.mean() > 0.5
    assert painted.height.mean() > before.sample(disc(*inland, 500), 0.002).height.mean() + 1000
    assert np.median(painted.data["rainfall"]) > 3000
    assert painted.emission.mean() > 0.005
    is_far = (km_from(*sea, GLOBE) > 2500) & (km_from(*inland, GLOBE) > 2500)
    now = after.sample(GLOBE[is_far], SPACING)
    # New land changes the weather far away, which shifts a beach by a metre or two.
    has_crossed = (now.height > 0) != (was.height[is_far] > 0)
    assert np.abs(now.height - was.height[is_far])[has_crossed].max(initial=0) < 5
    assert not now.emission.any()


def test_a_thin_stroke_stays_where_it_was_drawn():
    places = texel_places(256)
    stroke = Guide.of(1.0, (np.abs(places[..., 2] - 0.5) < 0.025) & (places[..., 0] > 0))
    planet = planet_of("earthlike", guides={"land": stroke}, **{"liquid.cover": 1})
    assert np.mean(planet.sample(toward(30, np.arange(-80, 80)), SPACING).height > 0) > 0.9


def test_black_takes_away():
    everywhere = Guide.of(np.zeros((16, 32)))
    clear = planet_of("earthlike", guides={"clouds": everywhere}, **{"clouds.cover": 1})
    assert clear.sample(GLOBE, 0.02).cloud.mean() < 0.02
    assert planet_of("earthlike", guides={"land": everywhere}).sample(GLOBE, 0.02).water.min() == 1
    assert (
        planet_of("earthlike", guides={"mountains": everywhere}).sample(GLOBE, 0.02).height.max()
        < 2000
    )


def test_a_canvas_shows_the_world_and_only_changes_to_it_are_strokes():
    planet = planet_of("earthlike")
    start = finish(canvas_for(planet, "land", 64))
    land = planet.sample(texel_places(64).reshape(-1, 3), np.pi / 64).height > 0
    assert np.mean((start.ravel() > 127) == land) > 0.97
    assert with_strokes(None, start, start) is None
    painted = start.copy()
    painted[10:20], painted[40:50] = 255, 0
    earlier = Guide.of(0.5, np.arange(128)[:, None] < np.full(256, 30))
    grey, opacity = with_strokes(earlier, start, painted).texels
    assert np.flatnonzero(opacity.all(axis=1)).tolist() == [*range(40), *range(80, 100)]
    assert grey[[0, 25, 90], 0].tolist() == [128, 255, 0]
    assert not opacity[100:].any()


def test_a_guide_survives_packing_and_damage_is_noticed():
    packed = SKETCH.to_bytes()
    assert Guide.from_bytes(packed) == SKETCH
    for damaged in (b"", packed[:200], b"X" + packed[1:]):
        with pytest.raises(InputError, match="damaged"):
            Guide.from_bytes(damaged)
