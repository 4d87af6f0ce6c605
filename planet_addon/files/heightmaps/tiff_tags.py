"""A TIFF's tags. OpenImageIO decodes the pixels, but passes on none of GeoTIFF's or GDAL's tags."""

import struct
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from ...core.errors import InputError

BITS_PER_SAMPLE, SAMPLE_FORMAT = 258, 339
PIXEL_SCALE, TIE_POINTS, TRANSFORMATION = 33550, 33922, 34264
GEO_KEYS, GEO_DOUBLES = 34735, 34736
GDAL_METADATA, GDAL_NO_DATA = 42112, 42113
WANTED = (
    *(BITS_PER_SAMPLE, SAMPLE_FORMAT, PIXEL_SCALE, TIE_POINTS, TRANSFORMATION),
    *(GEO_KEYS, GEO_DOUBLES, GDAL_METADATA, GDAL_NO_DATA),
)

SIGNATURES = {b"II*\0": "<I", b"MM\0*": ">I", b"II+\0": "<Q", b"MM\0+": ">Q"}
"""The byte order and the type of an offset, in classic TIFF and in BigTIFF."""
FIELD_TYPES = {1: "B", 2: "s", 3: "H", 4: "I", 8: "h", 9: "i", 11: "f", 12: "d", 16: "Q"}
MOST_ENTRIES, MOST_VALUES = 4096, 1_000_000


@dataclass(frozen=True)
class Tags:
    values: dict[int, tuple[float, ...] | bytes] = field(default_factory=dict)

    def numbers(self, tag: int) -> tuple[float, ...]:
        found = self.values.get(tag)
        return found if isinstance(found, tuple) else ()

    def text(self, tag: int) -> str:
        found = self.values.get(tag)
        return found.decode(errors="replace").strip("\0 ") if isinstance(found, bytes) else ""


def read_tags(path: Path) -> Tags:
    """Of the first picture in a TIFF. Any other file has none."""
    with path.open("rb") as file:
        layout = SIGNATURES.get(file.read(4))
        try:
            return _first_directory(file, layout[0], layout[1]) if layout else Tags()
        except (struct.error, OverflowError, ValueError, OSError):
            raise InputError(f"{path} is corrupt: its tags are damaged or cut short") from None


def _first_directory(file: BinaryIO, order: str, offset: str) -> Tags:
    def take(layout: str) -> tuple[int, ...]:
        return struct.unpack(order + layout, file.read(struct.calcsize(order + layout)))

    size = struct.calcsize(order + offset)
    file.seek(size)
    file.seek(take(offset)[0])
    (entries,) = take("Q" if size == 8 else "H")
    start, tags = file.tell(), Tags()
    for entry in range(min(entries, MOST_ENTRIES)):
        file.seek(start + entry * (4 + 2 * size))
        tag, kind, count = take("HH" + offset)
        if tag in WANTED and kind in FIELD_TYPES and count <= MOST_VALUES:
            layout = f"{count}{FIELD_TYPES[kind]}"
            if struct.calcsize(order + layout) > size:
                file.seek(take(offset)[0])
            tags.values[tag] = file.read(count) if layout.endswith("s") else take(layout)
    return tags
