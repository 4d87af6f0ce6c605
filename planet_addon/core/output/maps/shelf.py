"""Whole 8-bit maps in memory, each kept for as long as no edit touches it."""

import functools
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...engine.layers import layers_for
from ...engine.sampler import Sampler
from ...engine.steps import Steps
from ...numerics.arrays import Array
from ...planet import Planet
from .baking import Sink, bake
from .catalogue import MAPS, fields_of
from .encoding import Encoding
from .sheets import Equirectangular
from .strips import MapStyle, Strip

WIDEST_PREVIEW = 512
"""Up to this width, every layer's fields are remembered from one edit to the next."""


def map_key(planet: Planet, name: str) -> Hashable:
    """Equal for planets whose maps of this name are."""
    style = MapStyle.of(planet)
    own = {"normal": style.radii_per_metre, "clouds_rgba": style.cloud_color}.get(name)
    return name, layers_for(planet.layers, MAPS[name].fields), own


def preview_seconds(planet: Planet, names: Iterable[str], width: int) -> float:
    return _preview_sampler(width).seconds(planet.layers, fields_of(names))


def forget_previews() -> None:
    _preview_sampler.cache_clear()


@dataclass(eq=False)
class _Bake:
    """It outlives whoever began it, so that an edit which spares its maps need not restart it."""

    steps: Steps[dict[str, Array]]

    def resume(self) -> Steps[dict[str, Array]]:
        try:
            while True:
                yield next(self.steps)
        except StopIteration as done:
            return done.value


class MapShelf:
    def __init__(self) -> None:
        self._pixels: dict[tuple[Hashable, int], Array] = {}
        self._bakes: dict[tuple[frozenset[Hashable], int], _Bake] = {}

    def missing(self, planet: Planet, names: Iterable[str], width: int) -> list[str]:
        return [name for name in names if (map_key(planet, name), width) not in self._pixels]

    def pixels(self, planet: Planet, names: Sequence[str], width: int) -> Steps[dict[str, Array]]:
        """The (height, width, channels) bytes of each map, as a PNG file would hold them."""
        if missing := self.missing(planet, names, width):
            keys = {name: map_key(planet, name) for name in missing}
            if width <= WIDEST_PREVIEW and width != planet.recipe.quality.width:
                made = yield from _preview(planet, missing, width)
            else:
                made = yield from self._bake(planet, keys, width)
            self._pixels |= {(key, width): made[name] for name, key in keys.items()}
        return {name: self._pixels[map_key(planet, name), width] for name in names}

    def keep_only(self, keys: set[Hashable]) -> None:
        self._pixels = {held: pixels for held, pixels in self._pixels.items() if held[0] in keys}
        self._bakes = {held: each for held, each in self._bakes.items() if held[0] <= keys}

    def cancel_bakes(self) -> None:
        self._bakes.clear()

    def drop_wider_than(self, width: int) -> None:
        self._pixels = {held: pixels for held, pixels in self._pixels.items() if held[1] <= width}

    def _bake(
        self, planet: Planet, keys: dict[str, Hashable], width: int
    ) -> Steps[dict[str, Array]]:
        held = frozenset(keys.values()), width
        begun = self._bakes.setdefault(held, _Bake(_baked(planet, list(keys), width)))
        try:
            made = yield from begun.resume()
        except (Exception, KeyboardInterrupt):
            self._bakes.pop(held, None)
            raise
        self._bakes.pop(held, None)
        return made


def _encoding(name: str) -> Encoding:
    return Encoding("png", MAPS[name].content)


def _baked(planet: Planet, names: list[str], width: int) -> Steps[dict[str, Array]]:
    sheet = Equirectangular(width)
    pixels = {
        name: np.empty((sheet.height, width, MAPS[name].channels), np.uint8) for name in names
    }
    filled = dict.fromkeys(names, 0)

    def fill(name: str, rows: Array) -> None:
        pixels[name][filled[name] : filled[name] + len(rows)] = rows
        filled[name] += len(rows)

    sinks = {name: Sink(_encoding(name), functools.partial(fill, name)) for name in names}
    yield from bake(planet, sheet, sinks)
    return pixels


def _preview(planet: Planet, names: list[str], width: int) -> Steps[dict[str, Array]]:
    sheet = Equirectangular(width)
    fields = yield from _preview_sampler(width).fields(planet.layers, fields_of(names))
    padded = {name: each.reshape(-1, sheet.height + 2, width) for name, each in fields.items()}
    strip = Strip(MapStyle.of(planet), sheet, np.arange(sheet.height), padded)
    return {name: _encoding(name)(np.moveaxis(strip.channels(name), 0, -1)) for name in names}


@functools.lru_cache(maxsize=4)
def _preview_sampler(width: int) -> Sampler:
    sheet = Equirectangular(width)
    points = sheet.directions(np.arange(-1, sheet.height + 1), np.arange(width))
    grid = sheet.height + 2, width
    return Sampler(points.reshape(3, -1).astype(np.float32), sheet.spacing, grid, remembers=True)
