import numpy as np
import pytest

from planet_addon.core import Recipe, build
from planet_addon.core.engine import stages
from planet_addon.core.engine.stages import LATEST_KEPT, forget_stages, keep, recording, stage
from planet_addon.core.engine.steps import Progress, finish


@pytest.fixture(autouse=True)
def _nothing_remembered():
    forget_stages()


@pytest.fixture
def megabyte():
    """A stage whose results each take a megabyte, with a list of its runs."""

    @stage
    def work(name):
        work.runs.append(name)
        yield Progress("Working", 0.0)
        return {"values": np.zeros(10**6, np.uint8)}

    work.runs = []
    return work


def build_and_keep(work, planet):
    keep(planet, finish(recording(work(planet)))[1])


def test_a_stage_remembers_its_latest_finished_results():
    runs = []

    @stage
    def work(name):
        runs.append(name)
        yield Progress("Working", 0.0)
        return [name]

    cancelled = work("a")
    next(cancelled)
    cancelled.close()
    first = finish(work("a"))
    for other in range(LATEST_KEPT + 1):
        finish(work(other))
        assert finish(work("a")) is first
    runs.clear()
    finish(work(0))
    forget_stages()
    finish(work("a"))
    assert runs == [0, "a"]


def test_ten_planets_all_keep_their_results(megabyte):
    for planet in [*range(10), *range(10)]:
        build_and_keep(megabyte, planet)
    assert megabyte.runs == list(range(10))


def test_editing_one_planet_again_and_again_evicts_no_other_and_holds_no_more(megabyte):
    build_and_keep(megabyte, "other")
    for edit in range(20):
        keep("edited", finish(recording(megabyte(edit)))[1])
    assert stages.bytes_held() == (1 + LATEST_KEPT) * 10**6
    build_and_keep(megabyte, "other")
    assert megabyte.runs.count("other") == 1


def test_past_the_limit_the_planet_edited_longest_ago_goes_first(megabyte, monkeypatch):
    monkeypatch.setattr(stages, "MEMORY_LIMIT", 4.5e6)
    for planet in (0, 1, 2, 3, 0, 4, 5):
        build_and_keep(megabyte, planet)
        assert stages.bytes_held() <= 4.5e6
    megabyte.runs.clear()
    for planet in (0, 3, 1):
        finish(megabyte(planet))
    assert megabyte.runs == [1]


def test_builds_that_take_turns_record_their_own_results(megabyte):
    first, second = recording(megabyte("a")), recording(megabyte("b"))
    next(first), next(second)
    for steps in (first, second):
        value, (result,) = finish(steps)
        assert result.value is value


def test_a_planet_in_a_scripts_hands_keeps_its_stages():
    recipes = [Recipe.preset("jupiter", seed) for seed in range(2 * LATEST_KEPT)]
    planets = [build(recipe) for recipe in recipes]
    assert build(recipes[0].with_values({"bands.haze": 0.1})).shape == planets[0].shape


def test_a_stage_cannot_read_a_parameter_that_is_not_in_its_key():
    some = Recipe().clouds.only("cover")
    assert some == Recipe().with_values({"clouds.swirl": 1}).clouds.only("cover")
    with pytest.raises(AttributeError, match="swirl"):
        _ = some.swirl
