import json

import numpy as np
import pyproj
import pytest
import shapely
from coarse_worlds import coarse_worlds  # noqa: F401

from planet_addon.core import Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.sphere import direction
from planet_addon.core.output.atlas.geography import cut_at_date_line
from planet_addon.core.output.atlas.outlines import polygons
from planet_addon.core.output.atlas.page import Page
from planet_addon.core.output.atlas.projections import PROJECTIONS
from planet_addon.files.atlas import Atlas, write_atlas
from planet_addon.files.images import read_image

EAST, NORTH = np.random.default_rng(3).uniform((-180, -1), (180, 1), (3000, 2)).T
NORTH = np.degrees(np.arcsin(NORTH))
PLACES = direction(np.radians(NORTH), np.radians(EAST))


@pytest.mark.parametrize(
    ("name", "north", "proj"),
    [
        ("equal_earth", 0, "eqearth"),
        ("mercator", 0, "merc"),
        ("orthographic", -35, "ortho +lat_0=-35"),
        ("polar", 10, "stere +lat_0=90"),
        ("polar", -10, "stere +lat_0=-90"),
    ],
)
def test_projections_agree_with_proj(name, north, proj):
    ours = PROJECTIONS[name](*np.radians([north, 140]))
    x, y, is_seen = ours.forward(PLACES)
    theirs = np.array(pyproj.Proj(f"+proj={proj} +lon_0=140 +R=1")(EAST, NORTH))[:, is_seen]
    assert is_seen.mean() > 0.47
    assert np.allclose([x[is_seen], y[is_seen]], theirs, atol=1e-8)
    back, inside = ours.inverse(*theirs)
    assert np.allclose(back, PLACES[:, is_seen], atol=1e-6)
    assert (inside >= 0).all()
    assert np.abs(theirs).max(axis=1) == pytest.approx(ours.reach, rel=0.04)


def test_a_line_is_drawn_where_it_lies_and_not_across_the_map():
    page = Page(PROJECTIONS["equal_earth"](), 400)
    line = direction(np.radians([40.0, 40.0]), np.radians([178.0, -178.0]))
    rows, columns = np.nonzero(page.strokes([(line, np.full(2, 3.0))]) > 0.3)
    x, y = np.array(pyproj.Proj("+proj=eqearth +R=1")(179, 40)) * page.scale
    assert np.allclose(page.shape[0] / 2 - 0.5 - rows, y, atol=1)
    assert np.allclose(np.abs(columns - 199.5), x, atol=2)
    assert columns.min() < 200 < columns.max()


@pytest.mark.parametrize("seed", range(6))
def test_outlines_of_noise_are_valid_and_hold_just_what_is_inside(seed):
    values = np.random.default_rng(seed).random((19, 37)).round(1) + (seed - 2) * 0.1
    found = [shapely.Polygon(rings[0], rings[1:]) for rings in polygons(values)]
    whole = shapely.MultiPolygon(found)
    assert whole.is_valid
    assert all(each.exterior.is_ccw for each in found)
    east, north = np.meshgrid(np.linspace(-180, 180, 37), np.linspace(-90, 90, 19))
    assert np.array_equal(shapely.intersects_xy(whole, east, north), values > 0.5)
    assert polygons(0 * values) == []


def test_a_line_is_cut_at_the_date_line():
    pieces = cut_at_date_line(np.array([[170.0, 0], [-170, 10], [175, 40]]))
    assert [each.tolist() for each in pieces] == [
        [[170, 0], [180, 5]],
        [[-180, 5], [-170, 10], [-180, 30]],
        [[180, 30], [175, 40]],
    ]


@pytest.mark.usefixtures("coarse_worlds")
def test_an_atlas_shows_the_planet(tmp_path):
    planet = build(Recipe.preset("terra"))
    finish(write_atlas(planet, tmp_path, Atlas("mercator", 400)))
    layers = {
        path.stem: [
            shapely.from_geojson(json.dumps(each))
            for each in json.loads(path.read_text())["features"]
        ]
        for path in tmp_path.glob("*.geojson")
    }
    for name, shapes in layers.items():
        assert shapes, name
        assert shapely.is_valid(shapes).all()
        assert shapely.box(-180, -90, 180, 90).covers(shapely.GeometryCollection(shapes))
    for line in shapely.get_parts(layers["rivers"] + layers["coasts"]):
        assert np.abs(np.diff(shapely.get_coordinates(line)[:, 0])).max() < 180
    dry = shapely.MultiPolygon(layers["land"]) - shapely.MultiPolygon(layers["lakes"])
    is_dry = planet.sample(PLACES.T, np.pi / 200).water < 0.5
    assert (shapely.intersects_xy(dry, EAST, NORTH) == is_dry).mean() > 0.985
    for name in ("rivers", "cities"):
        assert shapely.intersects_xy(dry, shapely.get_coordinates(layers[name])).mean() > 0.75

    page, picture = Page(PROJECTIONS["mercator"](), 400), read_image(tmp_path / "relief.png")
    x, y, is_seen = page.projection.forward(PLACES)
    rows = (3 * page.letter + page.shape[0] / 2 - y * page.scale)[is_seen].astype(int)
    red, _, blue = picture[rows, (200 + x * page.scale)[is_seen].astype(int)].T
    assert ((blue < red + 0.1) == is_dry[is_seen]).mean() > 0.9
    assert {"biomes", "climate", "plates"} < {path.stem for path in tmp_path.glob("*.png")}


def test_placed_cities_are_listed_unless_muted(tmp_path):
    city = {"kind": "city", "latitude": -20, "longitude": 200, "size": 80}
    features = [city, city | {"muted": True}, city | {"kind": "crater"}]
    planet = build(Recipe.preset("earthlike").with_values({"features": features}))
    finish(write_atlas(planet, tmp_path, Atlas(width=400)))
    (listed,) = json.loads((tmp_path / "cities.geojson").read_text())["features"]
    assert listed["geometry"] == {"type": "Point", "coordinates": [-160, -20]}
    assert listed["properties"] == {"placed": True, "width": 80}
