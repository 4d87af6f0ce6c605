"""The pictures that Blender's Solid shading shows, which can draw one opaque texture and no more.

So relief, glow, clouds and air are painted into one, as in a thumbnail but with no night side.
"""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer, written_by
from ...engine.sampler import Sampler
from ...engine.stages import stage
from ...engine.steps import Progress, Steps
from ...engine.workers import Task, results
from ...numerics.arrays import Array, Floats
from ...numerics.chunks import chunks
from ...numerics.color import Color, column, to_linear, to_srgb
from ...numerics.curves import soft_limit
from ...numerics.samples import Samples
from ...planet import Planet
from ...rings import RingProfile
from ...rocky.cells.interpolation import Locator
from ...rocky.world import is_tiled
from ..optics import EARTH_DEPTH
from ..views import false_colors
from .baking import RING_ROWS
from .encoding import Encoding

GAIN = 2.2
"""Solid shading's lamps give about half the light of the studio's sun."""
RELIEF_SHADING = 1.6
"""Change of brightness for each unit of the normal's lean toward the north-west."""
CLOUD_SHADOW, SHADOW_OFFSET = 0.3, 0.004
"""How dark, and how many radians to the south-east."""
VEIL = 0.3
"""The share of the air's vertical optical depth that shows as its own colour."""
SMOG_VEIL = 0.5
"""The same for smog, so that the ground still shows to place things on."""
THINNEST_RING = 0.12
"""Solid shading cuts a hole wherever alpha is low, so a ring more open than this is a gap."""
BAND_TEXELS = 500_000

_LINEAR = to_linear(np.arange(256) / 255).astype(np.float32)


@dataclass(frozen=True)
class SolidStyle:
    veil: Color
    hidden: float
    """The share of the ground's own colour that smog hides."""
    glow: float
    is_flat: bool
    """For tiles and false colours, which have no relief."""


def solid_planet(planet: Planet, view: str) -> Steps[tuple[Planet, tuple[str, ...], SolidStyle]]:
    """The planet as Solid shading shows it, the maps of it that are needed, and how they blend."""
    is_view = view in written_by(planet.layers)
    if is_view:
        planet = replace(planet, paint=(*planet.paint, FalseColors(view)), sky=())
    world = planet.world if is_tiled(planet.recipe) else None
    if world:
        tiles = yield from _tile_colors(world.locate, planet.shape + planet.paint)
        planet = replace(planet, paint=(tiles,))
    is_flat, air = is_view or world is not None, planet.air
    depth = VEIL * air.enabled * (not is_view)
    hidden = -math.expm1(-SMOG_VEIL * air.smog * (depth > 0))
    red, green, blue = (
        depth * (min(air.density, 2.0) * EARTH_DEPTH * own + min(air.haze, 0.5) * haze)
        for own, haze in zip(air.color, air.haze_color, strict=True)
    )
    red, green, blue = (
        each + hidden * own for each, own in zip((red, green, blue), air.haze_color, strict=True)
    )
    # City lights and a giant's heat show only by night.
    by_day = planet.recipe.glows_by_day
    names = ("albedo", *("normal", "emission") * (not is_flat), *["clouds_rgba"] * bool(planet.sky))
    return planet, names, SolidStyle((red, green, blue), hidden, planet.glow * by_day, is_flat)


def solid_picture(maps: Mapping[str, Array], style: SolidStyle) -> Steps[Array]:
    """(height, width, 3) sRGB bytes, from those of the maps."""
    height, width, _ = maps["albedo"].shape
    picture = np.empty((height, width, 3), np.uint8)
    bands = chunks(height, max(1, BAND_TEXELS // width))
    shift = round(SHADOW_OFFSET * width / (2 * np.pi))
    # A few at a time, since a task's pixels are copied when it is made.
    for group in chunks(len(bands), 4):
        tasks = []
        for band in bands[group]:
            rows = {name: pixels[band] for name, pixels in maps.items()}
            if "clouds_rgba" in maps:
                above = np.arange(band.start, band.stop) - shift
                rows["shadow"] = maps["clouds_rgba"][np.maximum(above, 0), :, 3]
            tasks.append(Task(_blend, rows, shift, style, is_light=len(bands) == 1))
            yield Progress("Sharpening", group.start / len(bands))
        for band, blended in zip(
            bands[group], (yield from results("Sharpening", tasks)), strict=True
        ):
            picture[band] = blended
    return picture


def solid_ring(ring: RingProfile, width: int) -> Array:
    """Thin parts are dark, as they are against space, and the thinnest are cut away."""
    colors, depths = ring.strip(width)
    opacity = -np.expm1(-2.0 * depths)  # as seen at a slant
    row = np.vstack([soft_limit(colors * opacity * GAIN), opacity > THINNEST_RING]).T
    return Encoding("png", "color")(np.tile(row.astype(np.float32), (RING_ROWS, 1, 1)))


def _blend(maps: dict[str, Array], shift: int, style: SolidStyle) -> Steps[Array]:
    yield Progress("Sharpening", 0.0)

    def linear(name: str) -> Floats:
        return _LINEAR.take(np.moveaxis(maps[name][..., :3], 2, 0))

    color = linear("albedo")
    if not style.is_flat:
        east, north = (maps["normal"][..., axis].astype(np.float32) for axis in (0, 1))
        color *= np.clip(1.0 + (north - east) * (RELIEF_SHADING / 255), 0.45, 1.4)
        if style.glow and maps["emission"].any():
            color += linear("emission") * style.glow
    if "shadow" in maps:
        color *= 1.0 - np.roll(maps["shadow"], shift, 1).astype(np.float32) * (CLOUD_SHADOW / 255)
        cover = maps["clouds_rgba"][..., 3].astype(np.float32) / 255
        color += (linear("clouds_rgba") - color) * cover
    color *= 1.0 - style.hidden
    color += column(style.veil)[:, None]
    # The brightest channel sets the shoulder, which keeps the hue.
    brightest = np.maximum(color.max(axis=0), 1e-6)
    color *= soft_limit(brightest * GAIN, 0.45) / brightest
    steps = (np.sqrt(color, out=color) * (len(_srgb_of_root()) - 1)).astype(np.intp)
    return np.ascontiguousarray(np.moveaxis(_srgb_of_root().take(steps, mode="clip"), 0, 2))


@functools.cache
def _srgb_of_root() -> Array:
    """A table, since a root is far cheaper than sRGB's power."""
    return (to_srgb(np.linspace(0.0, 1.0, 1024) ** 2) * 255 + 0.5).astype(np.uint8)


@dataclass(frozen=True)
class FalseColors(Layer):
    writes = ("color",)

    view: str

    @property
    def inputs(self) -> tuple[str, ...]:
        return (self.view,)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return {"color": false_colors(self.view, fields[self.view])}


@dataclass(frozen=True, eq=False)
class TileColors(Layer):
    """Each cell in the one colour that its face has."""

    writes = ("color",)

    locate: Locator
    colors: Floats

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return {"color": self.colors.take(self.locate(at.points).nearest(), axis=1)}


@stage
def _tile_colors(locate: Locator, layers: tuple[Layer, ...]) -> Steps[TileColors]:
    sampler = Sampler(locate.cells.samples.points, locate.cells.spacing)
    return TileColors(locate, (yield from sampler.fields(layers, ["color"]))["color"])
