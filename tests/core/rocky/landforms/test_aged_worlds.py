"""Landforms with a history, and those of the newer dry worlds."""

import dataclasses

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from planet_addon.core import Recipe, build
from planet_addon.core.engine.layers import evaluate
from planet_addon.core.numerics.color import luminance
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.scatter import Hits, Site
from planet_addon.core.numerics.sphere import direction, even_directions, normalize
from planet_addon.core.rocky.landforms.aged import lineae, sites
from planet_addon.core.rocky.landforms.aged.craters import AgedImpacts, YoungCraters
from planet_addon.core.rocky.landforms.aged.plains import MareTectonics
from planet_addon.core.rocky.landforms.bedrock import Bedrock
from planet_addon.core.rocky.landforms.channels import DryChannels
from planet_addon.core.rocky.landforms.regolith import IcePaint

GLOBE = even_directions(8000)
MOON = Recipe.preset("moon")


def fields_of(name, points=GLOBE, spacing=0.002, **values):
    planet = build(Recipe.preset(name).with_values(values))
    return evaluate(planet.shape + planet.paint, Samples(points, spacing))


def layer_of(name, kind):
    return next(each for each in build(Recipe.preset(name)).shape if isinstance(each, kind))


def around(site, x, y):
    x, y = np.broadcast_arrays(x * site.radius, y * site.radius)
    return normalize(site.axes.T @ np.stack([x.ravel(), y.ravel(), np.ones(x.size)])).astype(
        np.float32
    )


def test_no_longitude_is_favoured():
    def first_features(seed):
        rng, heart = Rng.of(seed, "test"), sites.heart_direction(seed)
        yield sites.basins(rng.child(0), 1, heart)[0].centre
        yield sites.volcanoes(rng.child(1), 1, 0.1, heart)[0].centre
        yield sites.canyons(rng.child(2), 1, heart)[0].centre
        yield sites.great_craters(rng.child(3), MOON.craters, heart)[0].centre

    centres = np.array([list(first_features(seed)) for seed in range(150)])
    assert np.abs(centres.mean(axis=0)).max() < 0.15


@pytest.mark.parametrize("smallness", [0.0, 1.0])
def test_four_craters_in_five_are_worn(smallness):
    draws = np.random.default_rng(0).random((2, 1000))
    hits = Hits(*np.zeros((4, 1000)), draws)
    wear = layer_of("moon", AgedImpacts).worn(hits, draws[0], False, smallness)
    assert 0.8 <= np.mean(wear > 0.25) < 0.98


def test_rays_are_lopsided_and_chains_of_pits_point_at_their_crater():
    layer = layer_of("moon", YoungCraters)
    site = Site.at(np.ones(3), 0.03, Rng.of(1, "crater"))
    alone = dataclasses.replace(
        layer, great=(site,), craters=dataclasses.replace(MOON.craters, density=0)
    )
    turns, distance = np.linspace(0, 2 * np.pi, 1440)[:, None], np.linspace(3.8, 12, 120)
    at = Samples(around(site, distance * np.cos(turns), distance * np.sin(turns)), 3e-4)
    found = alone(at, Bedrock(site.rng)(at, {}))
    rays, pits = (found[name].reshape(1440, -1) for name in ("rays", "young_craters"))
    is_downrange = np.cos(turns[:, 0]) > 0
    assert rays[is_downrange].mean() > 1.5 * rays[~is_downrange].mean()
    is_pit = pits < -1e-4
    outward, sideways = ((is_pit & np.roll(is_pit, *step)).sum() for step in ((3, 1), (10, 0)))
    assert outward > 3 * sideways
    assert outward > 100


def test_the_three_largest_ray_craters_are_of_unlike_ages():
    layer = layer_of("europan", YoungCraters)
    for seed in range(30):
        great = sites.great_craters(Rng.of(seed, "great"), MOON.craters, np.ones(3))
        first, second, third = map(dataclasses.replace(layer, great=great).ray_reach, great[:3])
        assert first > 1.1 * second > 1.2 * third


def test_rays_on_ice_bury_its_stains():
    paint = next(e for e in build(Recipe.preset("europan")).paint if isinstance(e, IcePaint))
    none = np.zeros(2, np.float32)
    fields = {"color": np.full((3, 2), 0.5), "water": none, "frost": none, "stain": none + 1}
    red, _, blue = paint(Samples(GLOBE[:, :2], 0.01), fields | {"rays": np.arange(2.0)})["color"]
    assert red[0] > 3 * blue[0]
    assert red[1] == pytest.approx(blue[1], rel=0.15)


def test_ridges_and_rilles_keep_to_the_maria():
    layer, at = layer_of("moon", MareTectonics), Samples(even_directions(60_000), 2e-4)
    is_mare = at.points[0] > 0
    relief = layer(at, Bedrock(layer.rng)(at, {}) | {"mare": is_mare.astype(np.float32)})["relief"]
    assert not relief[~is_mare].any()
    assert np.mean(relief > 2e-4) > 0.01
    assert relief.min() < -1.5e-4


def test_a_young_crack_carries_the_ice_on_its_two_sides_opposite_ways():
    layer = layer_of("europan", lineae.Lineae)
    family = lineae._family(layer.rng, 1)
    at = Samples(even_directions(40_000), 1e-3)
    moved = at.points.copy()
    cracks = layer._cracks(family, moved, Bedrock(layer.rng)(at, {}), at.spacing)
    along = np.cross(family.axes[0], at.points.T).T
    slip = ((moved - at.points) * along).sum(axis=0)[cracks.indices] / family.width
    assert abs(np.corrcoef(np.sign(cracks.across), slip)[0, 1]) > 0.7
    assert np.abs(slip).max() > 1


def test_dry_channels_branch_as_trees_and_only_cut():
    segments = layer_of("martian", DryChannels).rivers.segments
    ends = np.hstack([segments.start, segments.start + np.rint(segments.way).astype(np.int64)])
    _, nodes = np.unique(ends, axis=1, return_inverse=True)
    tails, heads = nodes.reshape(2, -1)
    graph = coo_array((np.ones(len(tails)), (tails, heads)), (nodes.max() + 1,) * 2)
    networks, _ = connected_components(graph, directed=False)
    assert len(tails) == nodes.max() + 1 - networks
    assert np.mean(np.bincount(heads) > 1) > 0.02
    wet, dry = (fields_of("titan", landforms={"channels": n, "dunes": 0})["relief"] for n in (1, 0))
    assert np.all(wet <= dry)
    assert 0.01 < np.mean(wet < dry) < 0.5


def test_streaks_lie_downwind_of_their_craters():
    planet = build(Recipe.preset("martian"))
    layer = next(each for each in planet.shape if "wind_streak" in each.writes)
    points = even_directions(60_000)

    def found(shift):
        at = Samples(normalize(points + shift * layer.wind(points)), 1e-3)
        return layer(at, Bedrock(layer.rng)(at, {}))

    in_craters = found(0.0)["young_craters"] < -2e-4
    lee, windward = (found(shift)["wind_streak"][in_craters].mean() for shift in (0.012, -0.012))
    assert lee > 4 * windward


def test_canyon_walls_show_level_beds():
    fields = fields_of("martian", even_directions(60_000), 2e-5)
    tone = fields["wall_tone"]
    assert not tone[fields["canyon"] == 0].any()
    assert tone[np.abs(fields["canyon"] - 0.5) < 0.3].std() > 0.2


def test_titan_has_dunes_in_its_tropics_and_lakes_at_its_poles():
    fields, poleward = fields_of("titan"), np.abs(GLOBE[2])
    assert fields["water"].mean() == pytest.approx(0.035, abs=0.015)
    assert np.quantile(poleward[fields["water"] > 0.5], 0.05) > 0.75
    assert np.quantile(poleward[fields["dune_sea"] > 0.5], 0.95) < 0.6
    assert 0.08 < np.mean(fields["dune_sea"] > 0.4) < 0.3


def test_ice_plains_are_low_bright_and_uncratered_beside_dark_tropics():
    fields = fields_of("plutonian")
    plain, brightness = fields["ice_plain"] > 0.999, luminance(fields["color"])
    assert 0.01 < plain.mean() < 0.08
    assert np.abs(fields["old_craters"][plain]).max() < 1e-6
    assert fields["height"][plain].std() < 0.2 * fields["height"].std()
    assert fields["height"][plain].mean() < np.quantile(fields["height"], 0.2)
    is_dark = brightness < 0.25 * brightness[plain].mean()
    assert is_dark.mean() > 0.05
    assert np.abs(GLOBE[2, is_dark]).mean() < 0.3


def test_rubble_is_a_rough_spinning_top():
    north = np.radians([0.0, 45.0, -45.0])[:, None]
    ring = direction(north, np.linspace(0, 2 * np.pi, 2000)).reshape(3, -1).astype(np.float32)
    rough, bare = (
        fields_of("rubble", ring, landforms={"boulders": n})["radius"].reshape(3, -1)
        for n in (1, 0)
    )
    assert rough[0].mean() > 1.1 * rough[1:].mean()
    bumps = [(each - gaussian_filter(each, (0, 8))).std() for each in (rough, bare)]
    assert bumps[0] > 2 * bumps[1]
