"""The large eddies, as stream functions on a grid, and what kind of weather each place has.

Air is traced back through three spells of eddies with the jets' shear between them. The flow is
given, not solved, so a seed has the same clouds on every machine.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, pick
from ...numerics.curves import bell, mix, smoothstep
from ...numerics.lat_lon import LatLonGrid
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import direction
from ..drift import freedom
from ..ovals import Oval
from ..storms import wake_latitude
from ..turbulence import COLUMNS, ROWS, TurbulenceMap
from ..zones import along
from .belts import Belts, Character

GRID_ROWS, COARSE_ROWS = 400, 144
SPELLS, STEPS = 3, 4
EDDIES = ((5.0, 2.9), (9.5, 2.6), (21.0, 1.7), (46.0, 1.1))
"""Of each size: its frequency, and how much longer than wide it is in the tropics."""
TURN = 0.9
"""Sets how far the most vigorous eddies turn in one spell."""
WAKE_LENGTH = 8.0
"""In half-lengths of the storm."""


class Outlook(NamedTuple):
    """The weather of a place. Most are from 0 to 1."""

    outbreak: Floats
    """Bright storms, drawn out by the large eddies."""
    folded: Floats
    mottled: Floats
    swell: Floats
    """Slow changes of tone along the bands, about 0."""
    hue: Floats
    haze: Floats
    """Calm, smooth air that hides the texture beneath."""

    @property
    def busy(self) -> Floats:
        return np.maximum(self.outbreak, self.folded)


@dataclass(frozen=True, eq=False)
class Currents:
    velocities: Floats
    """(SPELLS, 2, rows + 1, 2 rows + 1) east and north, from the south pole and longitude 0."""
    outlook: LatLonGrid
    ripples: TurbulenceMap

    def upstream(self, spell: int, place: Floats, time: float) -> Floats:
        """Where the air at (2, n) longitudes and latitudes was when the spell began."""
        rows, stride = self.velocities.shape[2] - 1, self.velocities.shape[3]
        table, scale = self.velocities[spell].reshape(2, -1), rows / math.pi
        place = (place + np.array([[0.0], [math.pi / 2]], place.dtype)) * scale
        for _ in range(STEPS):
            np.clip(place[1], 0.0, rows - 0.001, out=place[1])
            cell = np.floor(place)
            x, y = place - cell
            cell[0] -= np.floor((cell[0] + 0.5) * (0.5 / rows)) * (2 * rows)
            index = (cell[1] * stride + cell[0]).astype(np.intp)
            south = mix(pick(table, index, 1), pick(table, index + 1, 1), x)
            index += stride
            north = mix(pick(table, index, 1), pick(table, index + 1, 1), x)
            place -= mix(south, north, y) * (time * scale / STEPS)
        np.clip(place[1], 0.0, rows, out=place[1])
        return place / scale - np.array([[0.0], [math.pi / 2]], place.dtype)


@heavy_stage("Winds")
def chart_currents(
    seed: int,
    belts: Belts,
    lanes: tuple[float, ...],
    storms: tuple[Oval, ...],
    eddy_size: float,
    is_coarse: bool,
) -> Steps[Currents]:
    rng, rows = Rng.of(seed, "currents"), COARSE_ROWS if is_coarse else GRID_ROWS
    north = np.linspace(-np.pi / 2, np.pi / 2, rows + 1, dtype=np.float32)[:, None]
    east = np.linspace(0, 2 * np.pi, 2 * rows + 1, dtype=np.float32)
    at = Samples(direction(north, east).reshape(3, -1), np.pi / rows, (rows + 1, 2 * rows + 1))

    def noise(name: str, frequency: float, length: float, octaves: int = 1) -> Floats:
        # Squeezing z leaves the poles round, as their eddies are.
        points = at.points * np.array([[1.0], [1.0], [length]], np.float32)
        dense = Samples(at.points, at.spacing * length, at.grid)
        values = Fractal(rng.child(name), frequency, octaves)(dense, points)
        return values.reshape(rows + 1, -1) * at.visibility(0.8 * frequency * length)

    yield Progress("Winds", 0.0)
    rifts, folds, mottle, waves = (belts.character(north, part) for part in Character._fields[:4])
    patches, moods = noise("patches", 5.0, 2.2, 2), noise("moods", 2.4, 3.0, 3)
    outbreak = rifts * mix(0.13, 1.0, smoothstep(-0.06, 0.3, noise("outbreaks", 1.7, 6.0, 2)))
    folded = folds * mix(0.08, 1.0, smoothstep(0.06, 0.28, patches))
    for storm in storms:
        wake = _wake(storm, north, east)
        outbreak, folded = np.maximum(outbreak, wake), np.maximum(folded, 0.7 * wake)
    # Bands slide past each other along the lanes, where nothing large may be cut.
    free = freedom(lanes, north)
    outbreak, folded = outbreak * free, folded * free
    mottled = mottle * mix(0.3, 1.0, smoothstep(-0.3, 0.2, moods)) * (1.0 - 0.7 * folded)
    vigours = (
        0.035 + 0.42 * outbreak + 0.14 * np.sin(north) ** 4,
        0.05 + 0.57 * outbreak + 0.3 * folded,
        0.05 + 0.22 * outbreak + 0.72 * folded + 0.12 * mottled,
        0.04 + 0.08 * outbreak + 0.5 * folded + 0.42 * mottled,
    )
    velocities = []
    for spell in range(SPELLS):
        yield Progress("Winds", (spell + 1) / (SPELLS + 1))
        stream = np.zeros_like(patches)
        for rank, ((frequency, length), vigour) in enumerate(zip(EDDIES, vigours, strict=True)):
            frequency /= eddy_size
            eddies = noise(f"{spell} {rank}", frequency, length)
            stream += (
                eddies * vigour * (free if rank < 2 else 1.0) * (TURN / (frequency**2 * length))
            )
        if spell == 0:
            stream += waves * _wave_trains(north, east, moods, patches, eddy_size)
        velocities.append(_curl(stream, north))

    swell = noise("swell", 2.2, 7.0, 3) * free
    hue = along(belts.hue, north) + noise("hue", 3.0, 4.0, 2) * (0.4 + 0.5 * free)
    unrest = np.maximum(np.maximum(outbreak, folded), 0.75 * mottled)
    haze = smoothstep(0.45, 0.0, unrest + 0.9 * noise("haze", 3.0, 3.5, 3) - 0.1 * (1.0 - free))
    outlook = Outlook(outbreak, folded, mottled, swell, hue, haze)
    shear = along(belts.zones.wind, north + 0.01) - along(belts.zones.wind, north - 0.01)
    ripples = np.where(shear < 0, -1.0, 1.0) * (0.16 + 0.6 * mottled + 0.12 * outlook.busy)
    return Currents(np.array(velocities, np.float32), _as_grid(outlook), _as_map(ripples))


def _wave_trains(north: Floats, east: Floats, moods: Floats, phase: Floats, size: float) -> Floats:
    """Packets of Rossby waves, with a whole number round each parallel."""
    count = round(46 / size)
    packets = smoothstep(-0.1, 0.3, -moods) * smoothstep(1.1, 0.6, np.abs(north))
    return packets * np.sin(count * east + 4.0 * phase + 30.0 * north) * (0.3 / count**2)


def _wake(storm: Oval, north: Floats, east: Floats) -> Floats:
    behind = (storm.longitude - east) % (2 * np.pi) * math.cos(storm.latitude) / storm.length
    reach = min(WAKE_LENGTH, 4.5 * math.cos(storm.latitude) / storm.length) + 1e-6
    along_it = smoothstep(0.3, 1.5, behind) * smoothstep(1.3 * reach, 0.4 * reach, behind)
    return along_it * bell(north - wake_latitude(storm), 0.8 * storm.width)


def _curl(stream: Floats, north: Floats) -> Floats:
    """Radians of longitude and latitude in unit time. A step must not cross a pole."""
    step, across = np.pi / (len(north) - 1), np.cos(north)
    stream = stream[:, :-1] * smoothstep(0.01, 0.09, across)
    eastward = -np.gradient(stream, step, axis=0)
    northward = (np.roll(stream, -1, 1) - np.roll(stream, 1, 1)) / (2 * step)
    flow = np.stack([eastward, northward]) / np.maximum(across, 0.01)
    return np.pad(flow, ((0, 0), (0, 0), (0, 1)), mode="wrap")


def _as_grid(outlook: Outlook) -> LatLonGrid:
    """At half the size, from the north and the date line."""
    halved = (each[-2::-2, 1::2] for each in outlook)
    return LatLonGrid(*(np.roll(each, len(each), axis=1) for each in halved))


def _as_map(vigour: Floats) -> TurbulenceMap:
    rows, columns = (
        np.linspace(0, size - 1, count + 1).round().astype(np.intp)
        for size, count in zip(vigour.shape, (ROWS, COLUMNS), strict=True)
    )
    table = vigour[rows[:, None], columns].astype(np.float32).ravel()
    return TurbulenceMap(table, np.abs(table), 0 * table)
