"""Where a rectangle of a UTM grid lies on the globe."""

import math

from ...core.rocky.guides.extent import Extent

UTM_SYSTEMS = (
    (32600, range(1, 61), 0.0),  # WGS 84, north
    (32700, range(1, 61), 1e7),  # WGS 84, south
    (26900, range(1, 24), 0.0),  # NAD83
    (26700, range(1, 23), 0.0),  # NAD27
    (25800, range(28, 39), 0.0),  # ETRS89
    (28300, range(48, 59), 1e7),  # GDA94
)
"""The EPSG code of zone 0, the zones that exist, and the false northing."""
FALSE_EASTING, CENTRAL_SCALE = 500_000.0, 0.9996
SEMI_MAJOR_AXIS, FLATTENING = 6_378_137.0, 1 / 298.257223563


def utm_origin(system: int) -> tuple[float, float] | None:
    """The central meridian and false northing of an EPSG code, if it is a UTM zone's."""
    for first, zones, false_northing in UTM_SYSTEMS:
        if system - first in zones:
            return 6.0 * (system - first) - 183.0, false_northing
    return None


def transverse_mercator_place(
    origin: tuple[float, float], middle: tuple[float, float], width: float, height: float
) -> Extent:
    """The footpoint latitude on the ellipsoid, and from there the inverse on its tangent sphere."""
    meridian, false_northing = origin
    x, y = (middle[0] - FALSE_EASTING) / CENTRAL_SCALE, (middle[1] - false_northing) / CENTRAL_SCALE
    n, eccentricity2 = FLATTENING / (2 - FLATTENING), FLATTENING * (2 - FLATTENING)
    rectifying = y * (1 + n) / (SEMI_MAJOR_AXIS * (1 + n * n / 4))
    foot = rectifying + 1.5 * n * math.sin(2 * rectifying)
    foot += 21 / 16 * n * n * math.sin(4 * rectifying)
    flatness = 1 - eccentricity2 * math.sin(foot) ** 2
    prime_vertical = SEMI_MAJOR_AXIS / math.sqrt(flatness)
    meridional = prime_vertical * (1 - eccentricity2) / flatness
    aside = min(max(x / prime_vertical, -3.0), 3.0)
    return Extent(
        latitude=math.degrees(math.asin(math.sin(foot) / math.cosh(aside))),
        longitude=meridian + math.degrees(math.atan2(math.sinh(aside), math.cos(foot))),
        width=math.degrees(width / CENTRAL_SCALE / prime_vertical),
        height=math.degrees(height / CENTRAL_SCALE / meridional),
        is_plane=True,
        heading=math.degrees(math.atan(math.tan(foot) * math.tanh(aside))),
    )
