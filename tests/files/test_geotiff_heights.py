"""GeoTIFFs that GDAL wrote, against what GDAL reads from them."""

import numpy as np
import pytest
import rasterio
import rasterio.warp
from known_ground import LAND, METRES, Read, globe, ground
from rasterio import Affine

from planet_addon.core import InputError
from planet_addon.core.rocky.guides.heightmap import HeightMap
from planet_addon.files.pictures import HEIGHTMAP

WHOLE = Affine(2, 0, -180, 0, -2, 90)
MARS = "+proj=eqc +lon_0=180 +R=3396190"
MARS_DEGREE = np.radians(3396190)


@pytest.fixture
def geotiff(tmp_path):
    def write(values, transform=WHOLE, crs="EPSG:4326", band=None, is_point=False, **options):
        rows, columns = values.shape
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.tif"
        shape = "GTiff", columns, rows, 1, crs, transform, values.dtype
        with rasterio.open(path, "w", *shape, **options) as file:
            file.update_tags(AREA_OR_POINT="Point" if is_point else "Area")
            file.write(values, 1)
            for name, value in (band or {}).items():
                setattr(file, name, [value])
        return path

    return write


@pytest.mark.parametrize(
    ("dtype", "scale", "offset", "no_data", "options"),
    [
        ("uint8", 20, 10, 255, {}),
        ("int8", 20, 2000, -128, {"compress": "lzw"}),
        ("uint16", 1, 0, 65_535, {"endianness": "big"}),
        ("uint16", 1, 0, 4095, {"nbits": 12}),
        ("uint16", 0.1, -500, 0, {"tiled": True}),
        ("int16", 1, 0, 32_767, {"compress": "deflate", "predictor": 2}),
        ("int16", -0.5, 0, 1234, {"bigtiff": "yes"}),
        ("uint32", 0.001, 0, 2**32 - 1, {"bigtiff": "yes", "endianness": "big"}),
        ("int32", 0.01, 100, -(2**31), {}),
        ("float32", 1, 0, np.nan, {}),
        ("float32", 1, 0, -9999.9, {}),
        ("float32", 1000, 0, np.finfo("f4").min, {"compress": "deflate", "predictor": 3}),
        ("float64", 1, 0, np.finfo("f8").min, {}),
    ],
)
def test_scale_offset_and_no_data_hold_in_every_type(
    geotiff, dtype, scale, offset, no_data, options
):
    stored = np.where(LAND, (METRES + 30 - offset) / scale, no_data).astype(dtype)
    path = geotiff(stored, band={"scales": scale, "offsets": offset}, nodata=no_data, **options)
    with rasterio.open(path) as file:
        expected = file.read(1, masked=True).filled(0) * float(file.scales[0]) + file.offsets[0]
    read = Read(path)
    assert read.metres[LAND] == pytest.approx(expected[LAND], abs=0.2)
    assert np.array_equal(read.metres > 0, LAND)
    assert not read.warnings
    assert HeightMap.from_bytes(read.map.to_bytes()).reading == read.map.reading


def test_a_declared_unit_is_used_unless_one_is_set(geotiff):
    path = geotiff((METRES / 0.3048).astype("f4"), band={"units": "feet"})
    assert Read(path).metres == pytest.approx(METRES, abs=0.3)
    assert Read(path, unit="dm").metres == pytest.approx(METRES / 3.048, abs=0.3)
    assert "heightmap.unit" in Read(geotiff(METRES, band={"units": "cubits"})).warnings


@pytest.mark.parametrize(
    ("transform", "crs", "shape", "is_point"),
    [
        (Affine(2, 0, 0, 0, -2, 90), "EPSG:4326", (90, 180), False),
        (Affine(2, 0, -181, 0, -2, 91), "EPSG:4326", (91, 181), True),
        (Affine(2, 0, -25, 0, 2, -90), "EPSG:4326", (90, 180), False),
        (Affine(*np.multiply(WHOLE[:6], MARS_DEGREE)), MARS, (90, 180), False),
        (Affine(2, 0, -180, 0, -2, 60), "EPSG:4326", (56, 180), False),
        (Affine(0.5, 0, 160, 0, -0.25, -10), "EPSG:4326", (80, 90), True),
        (Affine(4e4, 0, -2e6, 0, -4e4, 9e6), "EPSG:3857", (200, 60), False),
        (Affine(2000, 0, 650_000, 0, -2000, 6_700_000), "EPSG:32632", (60, 80), False),
        (Affine(2000, 0, 200_000, 0, -2000, 6_200_000), "EPSG:32719", (60, 80), False),
    ],
)
def test_every_pixel_lands_where_gdal_puts_it(geotiff, transform, crs, shape, is_point):
    rows, columns = np.indices(shape)
    x, y = rasterio.transform.xy(transform, rows.ravel(), columns.ravel())
    angles = "+proj=longlat +R=3396190" if crs == MARS else "EPSG:4326"
    east, north = np.array(rasterio.warp.transform(crs, angles, x, y))
    heights = ground(north, east).reshape(shape)
    read = Read(geotiff(heights, transform, crs, is_point=is_point))
    step = max(np.abs(np.diff(heights, axis=axis)).max() for axis in (0, 1))
    tolerance = step * (0.6 if crs == "EPSG:3857" else 0.2)  # its rows are picked, not blended
    assert np.abs(read.at(north, east) - heights.ravel()).max() < tolerance
    assert ("whole globe" in read.facts) == (shape[0] in (90, 91))
    assert not read.warnings
    assert HeightMap.from_bytes(read.map.to_bytes()).extent == read.map.extent


def test_settings_override_the_files_place(geotiff):
    path = geotiff(globe(west=-90))
    assert Read(path).error() > 1000
    assert Read(path, longitude=90).error() < 30
    assert Read(geotiff(METRES, Affine(2, 0, 0, 0, -2, 90)), placement="globe").error() < 30


def test_craters_on_top_of_a_survey_are_pointed_out(geotiff):
    read = Read(geotiff(METRES))
    cratered = read.recipe.with_values({"craters.density": 0.5})
    assert "craters.density" in HEIGHTMAP.warnings(read.map, cratered)[0]


def test_an_unknown_projection_keeps_its_size_and_asks_for_a_place(geotiff):
    path = geotiff(METRES, Affine(1000, 0, 4e6, 0, -1000, 3e6), "EPSG:3035")
    assert "heightmap.latitude" in Read(path).warnings
    placed = Read(path, placement="region", latitude=-20, longitude=30)
    assert "180 km wide at 20°S, 30°E" in placed.facts
    assert not placed.warnings


def test_a_hole_in_a_survey_is_filled_unless_it_is_said_to_be_sea(geotiff):
    slope = np.add.outer(np.arange(60) * 10, np.arange(60) * 5 + 1500).astype("i2")
    holed = slope.copy()
    holed[20:26, 30:38] = -32_768
    path = geotiff(holed, Affine(0.01, 0, 7, 0, -0.01, 46), nodata=-32_768)
    assert Read(path).metres == pytest.approx(slope, abs=25)
    assert np.array_equal(Read(path, voids="sea").metres <= 0, holed < 0)
    coast = geotiff(np.where(LAND, METRES, np.nan))
    assert (Read(coast, voids="fill").metres > 0).mean() > 0.99


def test_what_cannot_be_read_is_refused_by_cause(geotiff):
    cut = geotiff(METRES)
    cut.write_bytes(cut.read_bytes()[:100])
    causes = {
        cut: "corrupt",
        geotiff(METRES.astype("i8")): "64-bit integers",
        geotiff(np.full((9, 18), 7, "i2"), nodata=7): "no data",
    }
    for path, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            Read(path)
