"""What a GeoTIFF's tags say: where it lies, its scale and unit, and its value for no data."""

import math
import re

import numpy as np

from ...core.errors import InputError, brief
from ...core.rocky.guides.extent import Extent
from . import tiff_tags
from .projections import transverse_mercator_place, utm_origin
from .raster import EARTH_RADIUS, Raster
from .tiff_tags import Tags

# Keys and codes of the OGC GeoTIFF standard.
MODEL, RASTER_TYPE, SEMI_MAJOR_AXIS, PROJECTED_SYSTEM, METHOD = 1024, 1025, 2057, 3072, 3075
LINEAR_UNIT, STANDARD_PARALLEL, FALSE_EASTING, FALSE_NORTHING = 3076, 3078, 3082, 3083
ORIGIN_LONGITUDE, ORIGIN_LATITUDE, CENTRE_LONGITUDE, CENTRE_LATITUDE = 3080, 3081, 3088, 3089
VERTICAL_UNIT = 4099
PROJECTED, PIXEL_IS_POINT, EQUIRECTANGULAR = 1, 2, 17
PLATE_CARREE, WEB_MERCATOR = (4087, 32662, 32663), (3857, 3785)
LENGTHS = {9001: ("m", 1.0), 9002: ("ft", 0.3048), 9003: ("ft", 1200 / 3937), 9036: ("km", 1e3)}
EQUATORIAL_RADIUS = 6_378_137.0

Keys = dict[int, float]
Edges = tuple[float, float, float, float]
"""Left, right, top and bottom."""


def apply_tags(raster: Raster, tags: Tags) -> None:
    keys = _geo_keys(tags)
    items = _band_items(tags.text(tiff_tags.GDAL_METADATA))
    if no_data := tags.text(tiff_tags.GDAL_NO_DATA):
        raster.no_data = (_number(raster, "no-data value", no_data),)
    raster.scale = _number(raster, "scale", items.get("scale", "1"))
    raster.offset = _number(raster, "offset", items.get("offset", "0"))
    raster.unit = items.get("unittype") or LENGTHS.get(int(keys.get(VERTICAL_UNIT, 0)), ("",))[0]
    affine = _affine(tags, keys)
    if affine or keys or no_data or items:
        raster.kind, raster.is_survey = "GeoTIFF", True
    if affine:
        _place(raster, affine, keys)
    elif tags.numbers(tiff_tags.TIE_POINTS):
        raster.warnings.append("its control points are ignored; see heightmap.placement")


def _number(raster: Raster, name: str, text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise InputError(f"{raster.path} is corrupt: its {name} is {brief(text)}") from None


def _band_items(metadata: str) -> dict[str, str]:
    """GDAL's items for the first band, by role."""
    items = {}
    for attributes, value in re.findall(r"<Item\b([^<>]*)>([^<]*)</Item>", metadata):
        role = re.search(r'role="(scale|offset|unittype)"', attributes)
        if role and not re.search(r'sample="[1-9]', attributes):
            items[role[1]] = value
    return items


def _geo_keys(tags: Tags) -> Keys:
    directory, doubles = tags.numbers(tiff_tags.GEO_KEYS), tags.numbers(tiff_tags.GEO_DOUBLES)
    keys = {}
    for start in range(4, len(directory) - 3, 4):
        key, location, _, value = directory[start : start + 4]
        if location == tiff_tags.GEO_DOUBLES and 0 <= value < len(doubles):
            keys[key] = doubles[int(value)]
        elif location == 0:
            keys[key] = value
    return {int(key): value for key, value in keys.items() if math.isfinite(key + value)}


def _affine(tags: Tags, keys: Keys) -> tuple[float, ...]:
    """x = a column + b row + c and y = d column + e row + f, from the top left corner."""
    matrix, scale = tags.numbers(tiff_tags.TRANSFORMATION), tags.numbers(tiff_tags.PIXEL_SCALE)
    tie = tags.numbers(tiff_tags.TIE_POINTS)
    if len(matrix) == 16:
        a, b, _, c, d, e, _, f = matrix[:8]
    elif len(scale) >= 2 and len(tie) >= 6:
        a, b, d, e = scale[0], 0.0, 0.0, -scale[1]
        c, f = tie[3] - a * tie[0], tie[4] - e * tie[1]
    else:
        return ()
    if keys.get(RASTER_TYPE) == PIXEL_IS_POINT:
        c, f = c - (a + b) / 2, f - (d + e) / 2
    is_sound = all(abs(each) < 1e12 for each in (a, b, c, d, e, f)) and a * e != b * d
    return (a, b, c, d, e, f) if is_sound else ()


def _place(raster: Raster, affine: tuple[float, ...], keys: Keys) -> None:
    is_projected = keys.get(MODEL) == PROJECTED or PROJECTED_SYSTEM in keys
    length = LENGTHS.get(int(keys.get(LINEAR_UNIT, 0)), ("", 1.0))[1] if is_projected else 1.0
    a, b, c, d, e, f = (each * length for each in affine)
    rows, columns = raster.pixels.shape[:2]
    edges = c, c + a * columns, f, f + e * rows
    system = int(keys.get(PROJECTED_SYSTEM, 0))
    radius = keys.get(SEMI_MAJOR_AXIS) or EQUATORIAL_RADIUS
    if b or d:
        degrees = math.degrees(1 / radius) if is_projected else 1.0
        _size_only(raster, math.hypot(a, d) * columns * degrees, math.hypot(b, e) * rows * degrees)
    elif not is_projected:
        raster.lay_between(*edges)
    elif system in PLATE_CARREE or keys.get(METHOD) == EQUIRECTANGULAR:
        _equirectangular(raster, edges, keys, radius)
    elif system in WEB_MERCATOR:
        _web_mercator(raster, edges)
    else:
        raster.pixels = raster.pixels[:: 1 if e < 0 else -1, :: 1 if a > 0 else -1]
        radius = keys.get(SEMI_MAJOR_AXIS) or EARTH_RADIUS
        size = math.degrees(abs(a) * columns / radius), math.degrees(abs(e) * rows / radius)
        if origin := utm_origin(system):
            middle = (edges[0] + edges[1]) / 2, (edges[2] + edges[3]) / 2
            raster.extent = transverse_mercator_place(
                origin, middle, abs(a) * columns, abs(e) * rows
            )
        else:
            _size_only(raster, *size)


def _size_only(raster: Raster, width: float, height: float) -> None:
    raster.extent, raster.is_located = Extent(0.0, 0.0, width, height, is_plane=True), False


def _equirectangular(raster: Raster, edges: Edges, keys: Keys, radius: float) -> None:
    parallel = radius * math.cos(math.radians(keys.get(STANDARD_PARALLEL, 0.0)))
    longitude = keys.get(CENTRE_LONGITUDE, keys.get(ORIGIN_LONGITUDE, 0.0))
    latitude = keys.get(CENTRE_LATITUDE, keys.get(ORIGIN_LATITUDE, 0.0))
    raster.lay_between(
        *(longitude + math.degrees((x - keys.get(FALSE_EASTING, 0)) / parallel) for x in edges[:2]),
        *(latitude + math.degrees((y - keys.get(FALSE_NORTHING, 0)) / radius) for y in edges[2:]),
    )


def _web_mercator(raster: Raster, edges: Edges) -> None:
    """Its rows are picked again at even steps of latitude."""
    left, right, top, bottom = (min(max(each / EQUATORIAL_RADIUS, -7.0), 7.0) for each in edges)
    north, south = (math.atan(math.sinh(y)) for y in (top, bottom))
    rows = len(raster.pixels)
    latitudes = north + (south - north) * (np.arange(rows) + 0.5) / rows
    picked = (np.arcsinh(np.tan(latitudes)) - top) / ((bottom - top) or 1.0) * rows
    raster.pixels = raster.pixels.take(picked.astype(np.intp), axis=0, mode="clip")
    raster.lay_between(*map(math.degrees, (left, right, north, south)))
