"""Each kind is where it was put, has its consequences, and leaves the rest of the world alone."""

import numpy as np
import pytest
from directing import GLOBE, SPACING, disc, feature, km_from, planet_of, remotest, travel

from planet_addon.core.numerics.samples import Samples
from planet_addon.core.recipe.features import KINDS, Feature
from planet_addon.core.steering.footprints import Footprint, patches

HARD_PLACES = [(90, 0), (-90, 77), (5, 180), (-40, -179.5)]


@pytest.fixture(scope="module")
def terra():
    planet = planet_of("terra")
    return planet, planet.sample(GLOBE, SPACING)


@pytest.fixture(scope="module")
def directed(terra):
    """One world with many features, since each world takes seconds."""
    natural, free, places = terra[1], np.ones(len(GLOBE), np.bool_), {}
    # The sites go by a released climate, so that they stay put when the preset's changes.
    settled = planet_of("terra", climate={"model": "winds"}).sample(GLOBE, SPACING)
    land, rain = settled.water < 0.5, settled.data["rainfall"]
    for name, kind, size, is_wanted in [
        ("range", "mountains", 2200, land & (natural.height < 900)),
        ("continent", "land", 2200, ~land),
        ("desert", "desert", 900, land & (rain > 1000)),
        ("forest", "forest", 900, land & (rain < 300)),
        ("lake", "lake", 450, land & (rain < 400)),
        ("sea", "sea", 800, land),
        ("islet", "land", 40, ~land),
        ("volcano", "volcano", 120, ~land),
        ("city", "city", 100, ~land),
        ("pond", "lake", 50, land),
    ]:
        places[name] = feature(kind, *remotest(is_wanted & free, 45), size)
        free &= km_from(*where(places[name]), GLOBE) > 1.1 * size + 500
    return planet_of("terra", *places.values()), places


def where(entry):
    return entry["latitude"], entry["longitude"]


def within(planet, entry, share=0.3):
    """The surface over the middle of a feature."""
    km, radius = share * entry["size"] / 2, planet.recipe.body.radius_km
    return planet.sample(disc(*where(entry), km, radius), km / radius / 20)


def test_far_coasts_do_not_move(terra, directed):
    planet, places = directed
    is_far = np.all([km_from(*where(f), GLOBE) > 1.2 * f["size"] + 900 for f in places.values()], 0)
    before, after = terra[1].height > 0, planet.sample(GLOBE, SPACING).height > 0
    assert is_far.mean() > 0.6
    assert np.array_equal(before[is_far], after[is_far])


@pytest.mark.parametrize("name", ["continent", "islet"])
def test_an_island_has_its_size_a_ragged_coast_and_a_shelf(directed, name):
    planet, entry = directed[0], directed[1][name]
    radii, bearings = np.linspace(0.02, 1.9, 95), np.arange(0, 360, 5)
    points = travel(*where(entry), np.tile(radii, 72) * entry["size"] / 2, bearings.repeat(95))
    height = planet.sample(points, entry["size"] / 6371 / 200).height.reshape(72, 95)
    coast = (height <= 0).argmax(axis=1)
    assert radii[coast].mean() == pytest.approx(1, abs=0.25)
    assert radii[coast].std() > 0.12
    assert np.median(height[np.arange(72), coast + 1]) > -250
    assert np.median(height[:, -1]) < -1500


def test_a_range_is_high_sheds_rivers_and_casts_a_rain_shadow(terra, directed):
    planet, entry = directed[0], directed[1]["range"]
    crest = travel(*where(entry), np.linspace(-600, 600, 200), 0)
    assert np.median(planet.sample(crest, SPACING).height) > 2500
    world, cells = planet.world, planet.world.cells
    on_it = np.flatnonzero(km_from(*where(entry), cells.sites.T) < 500)
    on_it = on_it[(world.drainage.heights[on_it] > 1200) & (world.drainage.bodies[on_it] == 0)]
    middle = travel(*where(entry), 0, 0)[0]
    eastward = np.cross([0, 0, 1], middle)
    flow = (cells.sites[:, world.drainage.receivers[on_it]] - cells.sites[:, on_it]).T @ eastward
    assert np.mean(np.sign(flow) == np.sign(cells.sites[:, on_it].T @ eastward)) > 0.65

    def change(bearing):
        side = travel(
            *where(entry), np.linspace(150, 500, 60), bearing + np.resize([-25, 0, 25], 60)
        )
        after, before = (each.sample(side, SPACING).data["rainfall"] for each in (planet, terra[0]))
        return after.mean() / before.mean()

    lee, windward = sorted([change(90), change(270)])
    assert lee < 0.95
    assert windward > 1.3 * lee


def test_water_is_where_it_was_put(directed):
    planet, places = directed
    assert within(planet, places["sea"]).height.max() < 0
    for name in ("lake", "pond"):
        lake = within(planet, places[name])
        assert lake.water.mean() > 0.9
        assert lake.radius.min() > 1, "it stands above the sea"
        assert np.ptp(lake.radius[lake.water == 1]) < 1e-6, "and is level"


def test_a_low_lake_has_no_holes_at_sea_level():
    entry = feature("lake", 27.65, 7.46, 450)
    lake = within(planet_of("terra", entry), entry, 0.7)
    assert lake.water.mean() > 0.7
    assert lake.radius.min() > 1


def test_deserts_and_forests_change_the_climate(directed):
    planet, places = directed
    desert, forest = (within(planet, places[name]) for name in ("desert", "forest"))
    assert np.median(desert.data["rainfall"]) < 120
    assert np.median(forest.data["rainfall"]) > 1200
    assert desert.color[:, 0].mean() > 4 * forest.color[:, 0].mean()
    simulated = planet.world.climate.annual(disc(*where(places["desert"]), 100).T)[3]
    assert simulated.mean() < 200, "which rivers and clouds go by"


def test_a_volcano_and_a_city_in_the_sea_stand_on_islands(directed):
    planet, places = directed
    assert within(planet, places["volcano"]).height.max() > 2500
    assert within(planet, places["volcano"], 0.7).water.mean() < 0.1
    assert within(planet, places["city"]).emission.max(axis=1).mean() > 0.2
    assert planet.recipe.has_lights


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "storm"])
@pytest.mark.parametrize("place", HARD_PLACES)
def test_on_a_stylised_planet_each_shows_anywhere_and_only_there(kind, place):
    cover = {"land": 0.97, "clear_sky": 0.5}.get(kind, 0.02)
    setting = {"liquid.cover": cover, "clouds.cover": 0.9 if kind == "clear_sky" else 0.02}
    entry = feature(kind, *place, 2000)
    before, after = planet_of("gaia", **setting), planet_of("gaia", entry, **setting)
    was, now = (within(each, entry, 0.6) for each in (before, after))
    change = np.abs(now.color - was.color).max(axis=1) + np.abs(now.cloud - was.cloud)
    assert np.mean(change + 10 * np.abs(now.radius - was.radius) > 0.03) > 0.3
    assert now.radius.max() <= after.top
    far = GLOBE[::8][km_from(*place, GLOBE[::8]) > 5200]
    was, now = (each.sample(far, 0.02) for each in (before, after))
    for name in ("radius", "color", "cloud", "emission"):
        assert np.allclose(getattr(was, name), getattr(now, name), atol=1e-6), name


@pytest.mark.parametrize("latitude", [20, -20])
def test_a_hurricane_has_an_eye_and_winds_as_its_hemisphere_does(latitude):
    entry = feature("hurricane", latitude, 180, 1600)
    planet, bearings = planet_of("earthlike", entry, **{"clouds.style": "weather"}), np.arange(360)

    def ring(km):
        return planet.sample(travel(latitude, 180, km, bearings), 0.001).cloud

    assert ring(5).mean() < 0.35
    assert ring(150).mean() > 0.75
    # Anticlockwise inflow: a band's compass bearing grows as it is followed outward.
    turns = [
        np.fft.rfft(ring(km * 1.15))[2] * np.fft.rfft(ring(km))[2].conj() for km in (500, 600, 700)
    ]
    assert np.sign(-np.angle(sum(turns))) == np.sign(latitude)


def test_a_crater_is_a_hole_in_a_rim_even_among_other_craters():
    planet = planet_of("moon", feature("crater", 10, 20, 120))
    floor, rim = (
        planet.sample(travel(10, 20, km, np.arange(0, 360, 5), 1737), 0.001).height
        for km in (24, 60)
    )
    assert np.median(rim) > np.median(floor) + 2000


@pytest.mark.parametrize("place", [(30, 180), (90, 0)])
def test_a_storm_parts_the_bands_and_leaves_the_far_side(place):
    before, after = planet_of("jovian"), planet_of("jovian", feature("storm", *place, 25_000))
    change = np.abs(after.sample(GLOBE, 0.01).color - before.sample(GLOBE, 0.01).color).max(axis=1)
    away = km_from(*place, GLOBE, 70_000)
    assert change[away < 6000].mean() > 0.1
    assert change[(away > 13_000) & (away < 18_000)].mean() > 0.005
    assert change[away > 110_000].max() < 1e-4


def test_a_feature_keeps_its_outline_as_it_is_moved_sized_and_turned():
    outlines = []
    for latitude, longitude, size, heading in ((0, 0, 500, 0), (63, -170, 900, 115)):
        entry = Feature("land", latitude, longitude, size, heading=heading, shape=7)
        points = travel(latitude, longitude, size / 2, heading + np.arange(0, 360, 10))
        (patch,) = patches([Footprint.of(entry, 6371)], Samples(points.T, size / 6371 / 100))
        outlines.append(patch.inside())
    assert np.allclose(*outlines, atol=1e-3)


def test_a_feature_is_given_just_the_samples_within_its_reach():
    random = np.random.default_rng(1)
    for part in (GLOBE, GLOBE[:900], GLOBE[GLOBE[:, 0] > 0.8]):
        for latitude, longitude, size in random.uniform([-90, -180, 100], [90, 180, 4000], (30, 3)):
            footprint = Footprint.of(Feature("land", latitude, longitude, size), 6371)
            found = [
                i for patch in patches([footprint], Samples(part.T, 0.01)) for i in patch.indices
            ]
            chords = 2 * np.sin(km_from(latitude, longitude, part) / 6371 / 2)
            assert found == np.flatnonzero(chords < footprint.reach * footprint.unit).tolist()
