"""Where a giant is turbulent and where it is calm, on a coarse map of the globe.

Belts churn, in outbreaks, and zones lie smooth. Toward the poles the bands give way to patches of
folded filaments. The great storm trails a wake to its west, on the side toward the equator.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ..engine.stages import stage
from ..engine.steps import Progress, Steps
from ..numerics.arrays import Floats, pick
from ..numerics.curves import mix, smoothstep
from ..numerics.noise import Fractal
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..numerics.sphere import direction
from .drift import freedom
from .ovals import Oval
from .storms import wake_latitude
from .zones import Zones, along

ROWS, COLUMNS = 256, 128
WAKE_LENGTH = 7.0
"""In half-lengths of the storm."""


@dataclass(frozen=True, eq=False)
class TurbulenceMap:
    """Maps of ROWS + 1 by COLUMNS + 1, flattened, from the south pole and longitude 0."""

    vigour: Floats
    """How hard eddies turn, and which way."""
    unrest: Floats
    """From 0 in calm air to about 1 in an outbreak."""
    swell: Floats
    """Slow changes of tone along the bands."""

    def vigour_near(self, latitude: Floats, turn: Floats) -> Floats:
        """The nearest entry, for a longitude in turns."""
        row = np.floor(latitude * (ROWS / np.pi) + (ROWS + 1) / 2)
        index = row * (COLUMNS + 1) + (turn - np.floor(turn)) * COLUMNS
        return self.vigour.take(index.astype(np.intp), mode="clip")

    def at(self, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
        """Unrest and swell, interpolated."""
        turn = longitude * (0.5 / np.pi)
        x = np.minimum((turn - np.floor(turn)) * COLUMNS, COLUMNS - 0.001)
        y = np.clip(latitude * (ROWS / np.pi) + ROWS / 2, 0.0, ROWS - 0.001)
        left, below = np.floor(x), np.floor(y)
        index = (below * (COLUMNS + 1) + left).astype(np.intp)
        x, y = x - left, y - below

        def blend(table: Floats) -> Floats:
            south = mix(pick(table, index), pick(table[1:], index), x)
            north = mix(pick(table[COLUMNS + 1 :], index), pick(table[COLUMNS + 2 :], index), x)
            return mix(south, north, y)

        return blend(self.unrest), blend(self.swell)


@stage
def map_turbulence(
    zones: Zones, lanes: tuple[float, ...], storm: Oval | None, seed: int
) -> Steps[TurbulenceMap]:
    yield Progress("Winds", 0.5)
    latitude = np.linspace(-np.pi / 2, np.pi / 2, ROWS + 1)[:, None]
    longitude = np.linspace(0, 2 * np.pi, COLUMNS + 1)
    outbreaks, patches, swell = _noises(seed)
    polar = smoothstep(0.7, 1.05, np.abs(latitude))
    belt = along(zones.belt, latitude)
    banded = mix(0.16, 0.38, belt) + smoothstep(-0.1, 0.45, outbreaks) * mix(0.2, 0.55, belt)
    unrest = mix(banded, 0.4 + 0.42 * smoothstep(-0.05, 0.3, patches), polar)
    if storm:
        unrest = np.maximum(unrest, 1.1 * _wake(storm, latitude, longitude))
    shear = along(zones.wind, latitude + 0.01) - along(zones.wind, latitude - 0.01)
    vigour = np.where(shear < 0, -1.0, 1.0) * 0.72 * np.tanh((unrest / 0.62) ** 1.3)
    # Never quite 0, so that clouds still form on a lane.
    vigour *= 0.01 + 0.99 * freedom(lanes, latitude)
    return TurbulenceMap(*(table.astype(np.float32).ravel() for table in (vigour, unrest, swell)))


def _wake(storm: Oval, latitude: Floats, longitude: Floats) -> Floats:
    behind = (storm.longitude - longitude) % (2 * np.pi) * math.cos(storm.latitude) / storm.length
    reach = min(WAKE_LENGTH, 5.0 * math.cos(storm.latitude) / storm.length)
    aside = np.abs(latitude - wake_latitude(storm)) / storm.width
    along_it = smoothstep(0.0, 1.0, behind) * smoothstep(1.3 * reach, 0.4 * reach, behind)
    return along_it * smoothstep(1.2, 0.4, aside)


@functools.lru_cache(maxsize=2)
def _noises(seed: int) -> tuple[Floats, Floats, Floats]:
    rng = Rng.of(seed, "weather")
    latitude = np.linspace(-np.pi / 2, np.pi / 2, ROWS + 1)[:, None]
    points = direction(latitude, np.linspace(0, 2 * np.pi, COLUMNS + 1)).astype(np.float32)
    at = Samples(points.reshape(3, -1), np.pi / ROWS)

    def noise(name: str, frequency: float, squeeze: float, octaves: int) -> Floats:
        squeezed = at.points * np.array([[1], [1], [squeeze]], np.float32)
        return Fractal(rng.child(name), frequency, octaves)(at, squeezed).reshape(ROWS + 1, -1)

    return noise("outbreaks", 2.0, 4, 1), noise("patches", 7.0, 2, 1), noise("swell", 2.5, 5, 2)
