"""A built planet: a function of direction."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .engine.fields import DATA_FIELDS
from .engine.layers import Layer
from .engine.sampler import Sampler
from .engine.stages import StageResult
from .engine.steps import finish
from .errors import InputError
from .giants import DriftingBand
from .numerics.arrays import Array, Floats
from .numerics.color import Color
from .numerics.sphere import dot
from .recipe import Recipe
from .recipe.pictures import Pictures
from .recipe.sections.air import Atmosphere
from .recipe.sections.clouds import LAYERED_STYLES
from .rings import RingProfile
from .rocky.world import SimulatedWorld

DEFAULT_SPACING = 2 * math.pi / 8192
FLOAT32_SPACING = 2e-5
"""Samples closer than this many radians are worked out in float64."""


@dataclass(frozen=True, eq=False)
class Surface:
    """A planet at n directions. Each array is (n,), or (n, 3) linear RGB."""

    radius: Floats
    height: Floats
    water: Floats
    color: Floats
    roughness: Floats
    metallic: Floats
    emission: Floats
    cloud: Floats
    data: Mapping[str, Array]


@dataclass(frozen=True, eq=False)
class Planet:
    recipe: Recipe
    shape: tuple[Layer, ...]
    """Layers that give `height`, `level`, `water` and `radius`."""
    paint: tuple[Layer, ...]
    """Layers over `shape` that give `color`, `roughness`, `metallic`, `emission` and any data."""
    sky: tuple[Layer, ...]
    """Layers that give `cloud`, needing no others. Empty without clouds."""
    top: float
    """A radius that no peak exceeds."""
    glow: float
    """The strength of `emission`."""
    ring: RingProfile | None
    drift: tuple[DriftingBand, ...]
    world: SimulatedWorld | None
    air: Atmosphere
    cloud_color: Color
    aurora_colors: tuple[Color, Color]
    """These three are the recipe's, under its overall hue and saturation."""
    pictures: Pictures = field(default_factory=dict)
    is_sketch: bool = False
    """Whether it is a coarse likeness, to show while the real one is built."""
    stages: tuple[StageResult, ...] = ()
    """What it was built from. While it lives, a similar planet is built without repeating them."""

    @property
    def layers(self) -> tuple[Layer, ...]:
        return self.shape + self.paint + self.sky

    @property
    def has_decks(self) -> bool:
        return bool(self.sky) and self.recipe.clouds.style in LAYERED_STYLES

    def sample(self, directions: ArrayLike, spacing: float = DEFAULT_SPACING) -> Surface:
        """The surface at (n, 3) directions, with detail down to `spacing` radians."""
        if not 1e-9 <= spacing <= math.pi:
            raise InputError(f"spacing must be from 1e-9 to pi radians, not {spacing!r}")
        points = at_precision(_unit_points(directions), spacing)
        names = [name for name in Surface.__annotations__ if name != "data"]
        sampler = Sampler(points, float(spacing))
        fields = finish(sampler.fields(self.layers, [*names, *DATA_FIELDS]))
        fields.setdefault("cloud", np.zeros(points.shape[1], np.float32))
        return Surface(**{name: fields.pop(name).T for name in names}, data=fields)


def at_precision(points: Floats, spacing: float) -> Floats:
    return points.astype(np.float32 if spacing >= FLOAT32_SPACING else np.float64, order="C")


def _unit_points(directions: ArrayLike) -> Floats:
    points = np.asarray(directions, np.float64)
    if points.ndim != 2 or points.shape[1] != 3:
        raise InputError(f"directions must be shaped (n, 3), not {points.shape}")
    lengths = np.sqrt(dot(points.T, points.T))
    if not np.all(np.isfinite(lengths) & (lengths > 0)):
        raise InputError("directions must be finite and not zero")
    return points.T / lengths
