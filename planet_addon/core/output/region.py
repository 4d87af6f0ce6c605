"""A square of ground at true scale, as a game engine's terrain takes it.

The square lies in the azimuthal equidistant projection about its centre, which has no special
place: a pole and the date line are like anywhere else. Samples are on its corners and edges.
"""

import itertools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ..engine.fields import Content, Fields
from ..engine.layers import Layer, layers_for, run_layer
from ..engine.steps import Progress, Steps, span
from ..engine.workers import Task, results
from ..errors import InputError
from ..numerics.arrays import Array, Floats, Ints
from ..numerics.chunks import chunks
from ..numerics.samples import Samples
from ..numerics.sphere import normalize
from ..planet import Planet, at_precision
from ..recipe import Recipe
from ..recipe.parameters import Section, count, number
from ..rocky.world import has_geology
from .closeup.cliffs import exposed_rock
from .maps.encoding import Encoding
from .shot import Shot

MASKS = ("rock", "soil", "sand", "grass", "forest", "snow", "water")
REGION_MAPS: dict[str, tuple[Content, int]] = {
    "height": ("measure", 1),
    "albedo": ("color", 3),
    "normal": ("share", 3),
    **dict.fromkeys(MASKS, ("share", 1)),
}
"""Each one's content and channels."""
FIELDS = (
    *("height", "water", "color", "river_cover", "snow", "cap", "beach", "forest", "stone"),
    *("grass", "dunes", "dune_sea", "erg"),
)
MOST_SAMPLES, FINEST_SPACING = 16_385, 1e-8
"""Along the side of all the tiles together; and radians."""
TASK_SIDE = 410
"""Samples. Each task traces its own valleys from the trunks down, so they are larger than usual."""


@dataclass(frozen=True)
class Region(Section):
    latitude: float = number(0.0, "Latitude", "Of the square's centre", (-90, 90), unit="deg")
    longitude: float = number(
        0.0, "Longitude", "Of the square's centre", (-360, 360), (-180, 180), "deg"
    )
    size: float = number(8.0, "Size", "The side of the whole square", (1e-3, 1e6), (0.5, 500), "km")
    width: int = count(
        1009,
        "Samples",
        "Along each tile's side: 1009, 2017 or 4033 for Unreal, and 513 to 4097 for Unity",
        (2, MOST_SAMPLES),
        (65, 8129),
    )
    tiles: int = count(1, "Tiles", "Along the side. Neighbours share their edges", (1, 32))

    @property
    def samples(self) -> int:
        """Along the whole side."""
        return self.tiles * (self.width - 1) + 1

    @property
    def metres(self) -> float:
        """Between samples."""
        return 1000 * self.size / (self.samples - 1)

    def check(self, recipe: Recipe) -> None:
        radius = recipe.body.radius_km
        if recipe.kind == "gas":
            raise InputError("a gas giant has no ground to export")
        if self.samples > MOST_SAMPLES:
            raise InputError(
                f"all the tiles may have {MOST_SAMPLES:,} samples a side, not {self.samples:,}"
            )
        if self.size > radius:
            raise InputError(
                f"a region may be as wide as the planet's radius, {radius:g} km, not {self.size:g}"
            )
        if self.metres < FINEST_SPACING * 1000 * radius:
            least = FINEST_SPACING * 1000 * radius
            raise InputError(f"samples must be {least:.2g} m apart or more, not {self.metres:.2g}")

    def directions(self, east: Floats, north: Floats, radius_km: float) -> Floats:
        """For places from -0.5 to 0.5 across the square."""
        right, ahead, up = Shot(self.latitude, self.longitude).frame()
        x, y = np.broadcast_arrays(east * (self.size / radius_km), north * (self.size / radius_km))
        away = np.hypot(x, y)
        scale = np.sinc(away / math.pi)
        return np.tensordot(
            np.stack([right, ahead, up], 1), [x * scale, y * scale, np.cos(away)], 1
        )


def bake_region(
    planet: Planet,
    region: Region,
    encodings: Mapping[str, Encoding],
    normals: str,
    write: Callable[[str, Array], object],
) -> Steps[None]:
    """Pass each map's (rows, samples, channels) to `write`, a band at a time from the north."""
    layers = layers_for(planet.shape + planet.paint, FIELDS)
    bands = chunks(region.samples, TASK_SIDE)
    shared = layers, planet.recipe, region, dict(encodings), normals
    started = ([Task(_tile, *shared, rows, columns) for columns in bands] for rows in bands)
    # The next band is under way while this one is written.
    for done, (tasks, _) in enumerate(itertools.pairwise(itertools.chain(started, [[]]))):
        tiles = yield from span(
            results("Ground", tasks), done / len(bands), (done + 1) / len(bands)
        )
        for name in encodings:
            write(name, np.concatenate([tile[name] for tile in tiles], axis=1))


def _tile(
    layers: tuple[Layer, ...],
    recipe: Recipe,
    region: Region,
    encodings: dict[str, Encoding],
    normals: str,
    rows: slice,
    columns: slice,
) -> Steps[dict[str, Array]]:
    def places(part: slice) -> Ints:
        return np.arange(part.start - 1, part.stop + 1)  # with a margin for the slopes

    down, across = (places(part) / (region.samples - 1) - 0.5 for part in (rows, columns))
    points = region.directions(across, -down[:, None], recipe.body.radius_km)
    spacing, shape = region.metres / 1000 / recipe.body.radius_km, points.shape[1:]
    at = Samples(at_precision(points.reshape(3, -1), spacing), spacing)
    # Broad noise is interpolated on a grid, which is close enough for all but the heights.
    gridded = Samples(at.points, spacing, (shape[0], shape[1]))
    shaped = max(rank for rank, layer in enumerate(layers) if "height" in layer.writes)
    fields: Fields = {}
    for done, layer in enumerate(layers):
        yield Progress("Ground", done / len(layers))
        fields |= run_layer(layer, at if done <= shaped else gridded, fields)

    height = fields["height"]
    south, east = (each.ravel() for each in np.gradient(height.reshape(shape), region.metres))
    has_strata = has_geology(recipe) and recipe.colors.scheme == "biomes"
    slope, spacings = np.hypot(south, east), np.full(len(height), spacing)
    bare, color = exposed_rock(recipe, fields, slope, height, spacings, has_strata)
    green = south if normals == "opengl" else -south
    maps = {
        "height": height,
        "albedo": color,
        "normal": 0.5 + 0.5 * normalize(np.stack([-east, green, np.ones_like(east)])),
        **_masks(fields, bare),
    }
    inner = {name: maps[name].reshape(-1, *shape)[:, 1:-1, 1:-1] for name in encodings}
    return {
        name: encodings[name](np.moveaxis(each, 0, -1).astype(np.float32), rows.start)
        for name, each in inner.items()
    }


def _masks(fields: Fields, bare: Floats) -> Fields:
    """They add up to 1. Each covers its share of what those above it leave, as the paint does."""
    masks = {name: np.zeros_like(bare) for name in MASKS}
    left = np.ones_like(bare)
    for name, cover in (
        *(("water", fields.get(each)) for each in ("water", "river_cover")),
        ("rock", bare),
        *(("snow", fields.get(each)) for each in ("snow", "cap")),
        ("sand", fields.get("beach")),
        ("forest", fields.get("forest")),
        ("rock", fields.get("stone")),
        ("grass", fields.get("grass")),
        *(("sand", fields.get(each)) for each in ("dunes", "dune_sea", "erg")),
    ):
        if cover is not None:
            taken = left * np.clip(cover, 0.0, 1.0)
            masks[name] += taken
            left -= taken
    return masks | {"soil": left}
