from types import SimpleNamespace

import bpy
import numpy as np
import pytest
from blender_helpers import positions, save_and_reopen

from planet_addon.core.engine import stages
from planet_addon.scene import previews
from planet_addon.scene.planets import HandEditedError
from planet_addon.scene.settings import read_recipe
from planet_addon.ui import browser, live, work
from planet_addon.ui.work import problems


@pytest.fixture
def slow_to_settle(monkeypatch):
    monkeypatch.setattr(previews, "DRAFT_LEVEL", 2)
    monkeypatch.setattr(live, "SETTLE_SECONDS", 1e6)


def drag(planet):
    """Edits that come faster than the planet can follow."""
    for seed in (31, 32):
        planet.planet.seed = seed
        live.tick(0.0)
    live.tick(1e6)


def test_an_edit_regenerates_on_the_timer(make_planet):
    planet = make_planet()
    planet.planet.seed = 8
    assert bpy.app.timers.is_registered(live.tick)
    assert live.tick(1e6) is None
    assert np.array_equal(positions(planet), positions(make_planet(seed=8)))


@pytest.mark.usefixtures("slow_to_settle")
def test_a_drag_shows_a_coarse_preview_and_settles(make_planet, monkeypatch):
    planet = make_planet()
    drag(planet)
    assert len(planet.data.vertices) == 42
    monkeypatch.setattr(live, "SETTLE_SECONDS", 0.0)
    assert live.tick(1e6) is None
    assert np.array_equal(positions(planet), positions(make_planet(seed=32)))


@pytest.mark.usefixtures("slow_to_settle")
def test_a_preview_is_never_saved(make_planet, tmp_path):
    drag(make_planet())
    save_and_reopen(tmp_path)
    assert len(bpy.context.object.data.vertices) == 642


@pytest.mark.usefixtures("slow_to_settle")
def test_a_drag_keeps_the_artists_vertex_data(make_planet):
    planet = make_planet()
    planet.vertex_groups.new().add([600], 0.5, "REPLACE")
    drag(planet)
    live.settle()
    assert planet.vertex_groups[0].weight(600) == 0.5
    assert np.array_equal(positions(planet), positions(make_planet(seed=32)))


def test_a_refused_edit_is_shown_until_the_next_good_one(make_planet):
    planet = make_planet()
    planet.data.vertices[0].co *= 2
    seed = planet.planet.seed
    planet.planet.seed += 1
    live.settle()
    assert isinstance(problems[planet.session_uid], HandEditedError)
    planet.planet.seed = seed
    live.settle()
    assert planet.session_uid not in problems


@pytest.mark.parametrize("mode", ["EDIT", "SCULPT"])
def test_an_edit_waits_for_object_mode(make_planet, mode):
    planet = make_planet()
    bpy.ops.object.mode_set(mode=mode)
    planet.planet.mesh.subdivisions = 2
    assert live.tick(1e6) is not None
    bpy.ops.object.mode_set(mode="OBJECT")
    assert len(planet.data.vertices) == 642
    live.tick(1e6)
    assert len(planet.data.vertices) == 42


@pytest.mark.parametrize("interruption", ["delete", "open"])
def test_an_update_ends_quietly_when_its_planet_goes(make_planet, interruption):
    planet = make_planet()
    planet.planet.seed = 61
    assert live.tick(0.0) is not None
    if interruption == "delete":
        bpy.ops.object.delete()
    else:
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    assert live.tick(1e6) is None
    assert not bpy.data.objects
    assert not problems


def test_seeds_fill_in_one_by_one_and_a_click_adopts_one(make_planet, monkeypatch):
    monkeypatch.setattr(browser, "SLICE", 0.0)
    planet = make_planet(seed=10)
    bpy.ops.planet.browse_seeds()
    seeds, drawn = browser.page.seeds, set()
    while browser.tick():
        drawn.add(sum(browser.preview(seed) is not None for seed in seeds))
    assert seeds == list(range(11, 20))
    assert drawn == set(range(10))
    assert len({tuple(browser.preview(seed).image_pixels[:]) for seed in seeds}) == 9
    bpy.ops.planet.use_seed(seed=15)
    assert np.array_equal(positions(planet), positions(make_planet(seed=15)))
    assert browser.page_for(planet.session_uid, read_recipe(planet))
    planet.planet.liquid.cover = 0.1
    assert not browser.page_for(planet.session_uid, read_recipe(planet))


def test_seeds_stop_being_drawn_once_the_planet_has_changed(make_planet, monkeypatch):
    monkeypatch.setattr(browser, "SLICE", 0.0)
    planet = make_planet()
    bpy.ops.planet.browse_seeds()
    assert browser.tick()
    planet.planet.liquid.cover = 0.1
    assert browser.tick() is None
    assert browser.page is None


def test_editing_one_of_ten_planets_rebuilds_no_other(make_planet):
    made = [make_planet("earthlike", seed=seed) for seed in range(10)]
    before = [stages._kept[planet.session_uid] for planet in made]
    for _ in range(5):
        made[-1].planet.terrain.frequency += 0.1
        live.settle()
    for planet in made[:-1]:
        planet.planet.colors.balance = 0.4
    live.settle()
    assert [stages._kept[planet.session_uid] for planet in made[:-1]] == before[:-1]


@pytest.mark.parametrize("drawing", [0.001, 2.0])
def test_a_window_that_draws_slowly_gets_as_much_work_done_between_redraws(monkeypatch, drawing):
    now, redraws, clock = 1.0, 0, work.RedrawClock()
    monkeypatch.setattr(work, "time", SimpleNamespace(monotonic=lambda: now))
    for _ in range(round(10 / work.SLICE)):
        now += work.SLICE
        if clock.is_due():
            now, redraws = now + drawing, redraws + 1
    assert redraws == pytest.approx(10 / work.REDRAW_SECONDS, rel=0.2)
