"""An artist's own terrain: a grid of heights, compact enough for a .blend."""

import dataclasses
import functools
import json
import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats, Ints
from ...recipe.pictures import Description, Picture
from .extent import Extent

WIDEST, TALLEST = 8192, 4096
"""Larger pictures are averaged down to fit."""

COARSE_ROWS = 128
WHITE = 65_535
HIGHEST_METRES = 1e5
AUTOMATIC_PEAK = 8000.0
FLAT_SEA_SHARE = 0.1
"""A picture with this much of its darkest grey is taken to have its sea painted flat."""

HEADER = struct.Struct("<4sIIddd")
MAGIC, PLAIN_MAGIC = b"PHM2", b"PHM1"
"""The plain format, which saved files may hold, has no JSON after its levels."""
LONGEST_JSON = 65_536


@dataclass(frozen=True, eq=False)
class HeightMap(Picture):
    levels: Ints
    """(rows, columns) uint16, row 0 north and column 0 west."""
    lowest: float
    """Metres at level 0."""
    highest: float
    """Metres at level `WHITE`."""
    step: float = 1.0
    """Levels between the greys that the picture could hold: 257 for 8 bits."""
    is_mask: bool = False
    """The levels only tell sea, at 0, from land, at `WHITE`."""
    has_flat_sea: bool = False
    """The sea's depth is unknown, even if some ground lies below sea level."""
    extent: Extent | None = None
    """As far as the file tells it."""
    is_located: bool = True
    """False if the extent gives only a size."""
    file_aspect: float = 0.0
    """Width over height before it was averaged down, or 0 for that of the levels."""
    reading: Description = dataclasses.field(default_factory=Description)

    def __post_init__(self) -> None:
        if not -HIGHEST_METRES <= self.lowest < self.highest <= HIGHEST_METRES:
            raise InputError(
                f"a height range must rise, within {HIGHEST_METRES:,.0f} m of sea level, "
                f"not run from {self.lowest:g} to {self.highest:g}"
            )

    @classmethod
    def of_metres(cls, metres: Floats) -> "HeightMap":
        """Rounded so that every texel stays on its side of sea level."""
        lowest, highest = float(metres.min()), float(metres.max())
        if lowest >= 0 or highest <= 0:
            levels = np.ceil((metres - lowest) / (highest - lowest) * WHITE)
            return cls(np.minimum(levels, WHITE).astype(np.uint16), lowest, highest)
        unit = (highest - lowest) / (WHITE - 2)
        shore = math.ceil(-lowest / unit)
        levels = np.clip(np.ceil(metres / unit) + shore, 0, WHITE).astype(np.uint16)
        return cls(levels, -(shore + 0.5) * unit, (WHITE - shore - 0.5) * unit)

    @classmethod
    def of_greys(cls, greys: Floats, step: float = 1.0) -> "HeightMap":
        """Greys from 0 to 1. Sea level is just above a flat darkest grey, or else mid-grey."""
        levels = np.rint(greys * WHITE).astype(np.uint16)
        darkest = int(levels.min())
        if darkest > WHITE // 2 or np.mean(levels == darkest) < FLAT_SEA_SHARE:
            return cls(levels, -AUTOMATIC_PEAK, AUTOMATIC_PEAK, step)
        return cls.above_sea(levels, darkest, step)

    @classmethod
    def above_sea(cls, levels: Ints, sea: int, step: float) -> "HeightMap":
        """With sea level just above the level `sea`."""
        lowest = -AUTOMATIC_PEAK * (sea + step / 2) / (WHITE - sea - step / 2)
        return cls(levels, max(lowest, -HIGHEST_METRES), AUTOMATIC_PEAK, step)

    @property
    def aspect(self) -> float:
        return self.file_aspect or self.levels.shape[1] / self.levels.shape[0]

    @functools.cached_property
    def extremes(self) -> tuple[float, float]:
        """Metres of the lowest and the highest texel."""
        unit = (self.highest - self.lowest) / WHITE
        low, high = int(self.levels.min()), int(self.levels.max())
        return self.lowest + low * unit, self.lowest + high * unit

    def metres(self, rows: slice = slice(None)) -> Floats:
        unit = (self.highest - self.lowest) / WHITE
        return (self.levels[rows] * np.float64(unit) + self.lowest).astype(np.float32)

    @functools.cached_property
    def thinned(self) -> "HeightMap":
        """Every few texels, for a sketch."""
        stride = max(1, len(self.levels) // COARSE_ROWS)
        levels = self.levels[stride // 2 :: stride, stride // 2 :: stride]
        if not levels.size:
            return self
        return dataclasses.replace(self, levels=levels.copy(), file_aspect=self.aspect)

    def to_bytes(self) -> bytes:
        # Differences along rows, high bytes apart from low, pack far better than the levels.
        changes = np.diff(self.levels, axis=1, prepend=np.uint16(0)).astype("<u2")
        planes = changes.view(np.uint8).reshape(-1, 2).T.tobytes()
        about = json.dumps(self._about | {"reading": self.reading}).encode()
        return self._header + zlib.compress(planes + about, 1)

    @classmethod
    def from_bytes(cls, data: bytes) -> "HeightMap":
        damaged = InputError("the stored height map is damaged; choose its file again")
        try:
            magic, rows, columns, lowest, highest, step = HEADER.unpack_from(data)
            if magic not in (MAGIC, PLAIN_MAGIC) or not (
                0 < rows <= TALLEST and 0 < columns <= WIDEST
            ):
                raise damaged
            unpacker = zlib.decompressobj()
            size = 2 * rows * columns
            planes = unpacker.decompress(data[HEADER.size :], size + LONGEST_JSON)
            about = _parse_about(planes[size:]) if magic == MAGIC else {}
        except (struct.error, zlib.error, ValueError, TypeError, KeyError):
            raise damaged from None
        if not unpacker.eof or len(planes) < size or not 1 <= step <= WHITE:
            raise damaged
        low, high = (
            np.frombuffer(planes, np.uint8, size).reshape(2, rows, columns).astype(np.uint16)
        )
        levels = np.cumsum(low | high << 8, axis=1, dtype=np.uint16)
        return cls(levels, lowest, highest, step, **about)

    @property
    def _about(self) -> dict[str, Any]:
        return {
            "is_mask": self.is_mask,
            "has_flat_sea": self.has_flat_sea,
            "extent": self.extent and dataclasses.astuple(self.extent),
            "is_located": self.is_located,
            "file_aspect": self.aspect,
        }

    @property
    def _header(self) -> bytes:
        return HEADER.pack(MAGIC, *self.levels.shape, self.lowest, self.highest, self.step)

    def content(self) -> Iterator[bytes | memoryview]:
        yield self._header
        yield json.dumps(self._about).encode()
        yield np.ascontiguousarray(self.levels, "<u2").data


def _parse_about(data: bytes) -> dict[str, Any]:
    about = json.loads(data)
    extent = about["extent"] and Extent(*about["extent"])
    return about | {"extent": extent, "reading": Description(*map(tuple, about["reading"]))}
