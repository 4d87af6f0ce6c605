"""GeoTIFF heights. OpenImageIO writes the picture, but none of GeoTIFF's tags, so we add those."""

import struct
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..core.numerics.arrays import Array
from ..core.output.region import Region
from .heightmaps.tiff_tags import GEO_DOUBLES, GEO_KEYS, PIXEL_SCALE, SIGNATURES, TIE_POINTS
from .images.library import first_line, openimageio

SHORT, DOUBLE = 3, 12
USER_DEFINED, DEGREE, METRE, AZIMUTHAL_EQUIDISTANT = 32_767, 9102, 9001, 12
CODES = {
    1024: 1,  # a projected model
    1025: 1,  # whose pixels are areas
    **dict.fromkeys((2048, 2050, 2056), USER_DEFINED),  # its globe, datum and ellipsoid
    2054: DEGREE,
    **dict.fromkeys((3072, 3074), USER_DEFINED),  # its projection
    3075: AZIMUTHAL_EQUIDISTANT,
    3076: METRE,
}


def write_geotiff(
    path: Path, bands: Iterable[Array], region: Region, first: tuple[int, int], radius_km: float
) -> None:
    """`bands` are rows of float32 metres, from this (row, column) of the region's samples on."""
    oiio = openimageio()
    spec = oiio.ImageSpec(region.width, region.width, 1, "float")
    spec.attribute("compression", "zip")
    spec.attribute("DateTime", "2000:01:01 00:00:00")  # the same planet gives the same bytes
    output = oiio.ImageOutput.create("tiff")
    is_whole, top = output.open(str(path), spec), 0
    for rows in bands:
        is_whole = is_whole and output.write_scanlines(top, top + len(rows), 0, rows)
        top += len(rows)
    if not (is_whole and output.close()):
        raise OSError(f"{path.name} failed ({first_line(output.geterror())})")

    radius, step = 1000 * radius_km, region.metres
    # The ellipsoid's two axes, false easting and northing, and the centre.
    numbers = {2057: radius, 2058: radius, 3082: 0.0, 3083: 0.0}
    numbers |= {3088: region.longitude, 3089: region.latitude}
    keys = [(key, 0, 1, code) for key, code in CODES.items()]
    keys += [(key, GEO_DOUBLES, 1, index) for index, key in enumerate(numbers)]
    north, west = ((region.samples / 2 - start) * step for start in first)
    tags: dict[int, tuple[int, Sequence[float]]] = {
        PIXEL_SCALE: (DOUBLE, [step, step, 1.0]),
        TIE_POINTS: (DOUBLE, [0.0, 0.0, 0.0, -west, north, 0.0]),
        GEO_KEYS: (SHORT, [1, 1, 0, len(keys), *(part for key in sorted(keys) for part in key)]),
        GEO_DOUBLES: (DOUBLE, list(numbers.values())),
    }
    _add_tags(path, tags)


def _add_tags(path: Path, tags: dict[int, tuple[int, Sequence[float]]]) -> None:
    """Append the values and a longer directory, and point the header at that."""
    with path.open("r+b") as file:
        order = SIGNATURES[file.read(4)][0]
        file.seek(struct.unpack(f"{order}I", file.read(4))[0])
        entries = [file.read(12) for _ in range(struct.unpack(f"{order}H", file.read(2))[0])]
        file.write(bytes(-file.seek(0, 2) % 8))
        for tag, (kind, values) in tags.items():
            entries.append(struct.pack(f"{order}HHII", tag, kind, len(values), file.tell()))
            file.write(
                struct.pack(f"{order}{len(values)}{'d' if kind == DOUBLE else 'H'}", *values)
            )
        entries.sort(key=lambda entry: struct.unpack_from(f"{order}H", entry))
        directory = file.tell()
        file.write(struct.pack(f"{order}H", len(entries)) + b"".join(entries) + bytes(4))
        file.seek(4)
        file.write(struct.pack(f"{order}I", directory))
