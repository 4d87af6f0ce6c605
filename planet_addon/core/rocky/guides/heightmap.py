"""An artist's own terrain: an equirectangular grid of heights, compact enough for a .blend."""

import dataclasses
import functools
import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats, Ints
from ...recipe.pictures import Picture

WIDEST, TALLEST = 8192, 4096
"""Larger pictures are averaged down to fit."""

COARSE_ROWS = 128
WHITE = 65_535
HIGHEST_METRES = 1e5
AUTOMATIC_PEAK = 8000.0
FLAT_SEA_SHARE = 0.1
"""A picture with this much of its darkest grey is taken to have its sea painted flat."""

HEADER = struct.Struct("<4sIIddd")
MAGIC = b"PHM1"


@dataclass(frozen=True, eq=False)
class HeightMap(Picture):
    levels: Ints
    """(rows, columns) uint16, row 0 north and column 0 at 180 W."""
    lowest: float
    """Metres at level 0."""
    highest: float
    """Metres at level `WHITE`."""
    step: float = 1.0
    """Levels between the greys that the picture could hold: 257 for 8 bits."""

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
        lowest = -AUTOMATIC_PEAK * (darkest + step / 2) / (WHITE - darkest - step / 2)
        return cls(levels, lowest, AUTOMATIC_PEAK, step)

    def metres(self, rows: slice = slice(None)) -> Floats:
        unit = (self.highest - self.lowest) / WHITE
        return (self.levels[rows] * np.float64(unit) + self.lowest).astype(np.float32)

    @functools.cached_property
    def thinned(self) -> "HeightMap":
        """Every few texels, for a sketch."""
        stride = max(1, len(self.levels) // COARSE_ROWS)
        levels = self.levels[stride // 2 :: stride, stride // 2 :: stride]
        return dataclasses.replace(self, levels=levels.copy()) if levels.size else self

    def to_bytes(self) -> bytes:
        # Differences along rows, high bytes apart from low, pack far better than the levels.
        changes = np.diff(self.levels, axis=1, prepend=np.uint16(0)).astype("<u2")
        return self._header + zlib.compress(changes.view(np.uint8).reshape(-1, 2).T.tobytes(), 1)

    @classmethod
    def from_bytes(cls, data: bytes) -> "HeightMap":
        damaged = InputError("the stored height map is damaged; choose its file again")
        try:
            magic, rows, columns, lowest, highest, step = HEADER.unpack_from(data)
            if magic != MAGIC or not (0 < rows <= TALLEST and 0 < columns <= WIDEST):
                raise damaged
            unpacker = zlib.decompressobj()
            planes = unpacker.decompress(data[HEADER.size :], 2 * rows * columns + 1)
        except (struct.error, zlib.error):
            raise damaged from None
        if not unpacker.eof or len(planes) != 2 * rows * columns or not 1 <= step <= WHITE:
            raise damaged
        low, high = np.frombuffer(planes, np.uint8).reshape(2, rows, columns).astype(np.uint16)
        return cls(np.cumsum(low | high << 8, axis=1, dtype=np.uint16), lowest, highest, step)

    @property
    def _header(self) -> bytes:
        return HEADER.pack(MAGIC, *self.levels.shape, self.lowest, self.highest, self.step)

    def content(self) -> Iterator[bytes | memoryview]:
        yield self._header
        yield np.ascontiguousarray(self.levels, "<u2").data
