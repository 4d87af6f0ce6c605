"""A guide: a grey picture of the globe, which steers it wherever the picture is opaque."""

import functools
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array, Floats
from ..numerics.lat_lon import LatLonGrid
from ..numerics.noise import Fractal, Warp
from ..numerics.randomness import Rng
from ..numerics.resampling import shrink
from ..numerics.samples import Samples
from ..recipe import Recipe
from ..recipe.pictures import Picture, Pictures
from .suitability import guide_needs

MOST_ROWS = 2048
HEADER, MAGIC = struct.Struct("<4sII"), b"PGD1"


@dataclass(frozen=True, eq=False)
class Guide(Picture):
    texels: Array
    """(2, rows, 2 rows) uint8, with row 0 north: the grey, and the opacity."""
    remark: str = ""
    """What the artist should know about how its file was read."""

    @classmethod
    def of(cls, grey: Floats, opacity: Floats | float = 1.0, remark: str = "") -> Self:
        """From equirectangular values from 0 to 1, twice as wide as tall."""
        both = np.stack(np.broadcast_arrays(grey, opacity))
        return cls(np.rint(np.clip(both, 0.0, 1.0) * 255).astype(np.uint8), remark)

    @property
    def rows(self) -> int:
        return self.texels.shape[1]

    def inverted(self) -> Self:
        return type(self)(np.stack([255 - self.texels[0], self.texels[1]]), self.remark)

    def under(self, over: "Guide") -> Self:
        """With the other in its place, wherever that is mostly opaque."""
        below, above = (enlarged(each.texels, max(self.rows, over.rows)) for each in (self, over))
        return type(self)(np.where(above[1] > 127, above, below))

    def weighted(self, rows: int) -> tuple[Floats, Floats]:
        """The grey times the opacity, and the opacity, averaged down to at most so many rows."""
        grey, opacity = self.texels * np.float32(1 / 255)
        return shrink(grey * opacity, rows, 2 * rows), shrink(opacity, rows, 2 * rows)

    def __call__(self, at: Samples, points: Floats | None = None) -> tuple[Floats, Floats]:
        """The grey and the opacity, averaged over about a sample."""
        rows = self.rows
        while rows > 8 and rows * at.spacing > 1.5 * np.pi:
            rows //= 2
        weighted, opacity = _grid(self, rows)(at.points if points is None else points).clip(0, 1)
        return np.minimum(weighted / np.maximum(opacity, 1e-4), 1.0), opacity

    def loosely(self, at: Samples, rng: Rng, radians: float) -> tuple[Floats, Floats]:
        """The same, with strokes frayed and softened over about this distance, to hide the brush.

        A whole map already has nature's outlines, and is only stirred enough to hide its texels.
        """
        if self.is_whole:
            texel = np.pi / self.rows
            return self(at, Warp(rng, min(1.5 * texel, radians), 0.5 / texel, 3)(at))
        pushes = [Fractal(rng.child(axis), 0.25 / radians, 7, 0.66)(at) for axis in "xyz"]
        blurred = Samples(at.points, max(at.spacing, radians))
        return self(blurred, at.points + np.stack(pushes) * (2.6 * radians))

    @functools.cached_property
    def is_whole(self) -> bool:
        return bool(self.texels[1].all())

    def content(self) -> Iterator[bytes | memoryview]:
        yield np.ascontiguousarray(self.texels).data

    def to_bytes(self) -> bytes:
        remark = self.remark.encode()
        header = HEADER.pack(MAGIC, self.rows, len(remark))
        return header + remark + zlib.compress(self.texels.tobytes(), 1)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        try:
            magic, rows, length = HEADER.unpack_from(data)
            if magic != MAGIC or not 0 < rows <= MOST_ROWS:
                raise ValueError
            start = HEADER.size + length
            texels = zlib.decompressobj().decompress(data[start:], 4 * rows * rows)
            shaped = np.frombuffer(texels, np.uint8).reshape(2, rows, 2 * rows)
            return cls(shaped, data[HEADER.size : start].decode())
        except (struct.error, zlib.error, ValueError):
            raise InputError("the guide that this planet carries is damaged") from None


def enlarged(grid: Array, rows: int) -> Array:
    """An equirectangular grid with its texels repeated."""
    down, across = (np.arange(n * rows) * grid.shape[-2] // rows for n in (1, 2))
    return grid.take(down, axis=-2).take(across, axis=-1)


@functools.lru_cache(maxsize=8)
def _grid(guide: Guide, rows: int) -> LatLonGrid:
    return LatLonGrid(*guide.weighted(rows))


def guide_for(recipe: Recipe, pictures: Pictures, name: str) -> Guide | None:
    """None if the recipe names none, or the planet cannot show it."""
    path = getattr(recipe.guides, name)
    if not path or guide_needs(recipe, name):
        return None
    guide = pictures.get(f"guides.{name}")
    if not isinstance(guide, Guide):
        raise InputError(f"guides.{name} names {path}, but that picture has not been loaded")
    return guide
