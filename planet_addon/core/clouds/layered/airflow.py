"""Air masses: where today's air was a few days ago.

Highs and lows travel with the jet, so in their frame they stand nearly still while the air streams
through them. Tongues of tropical air are drawn toward the poles, rise and cloud over; polar air
sinks toward the equator behind them; and the two are pressed together into long fronts that wind
into each low (Thorncroft, Hoskins and McIntyre 1993).
"""

import math
from typing import NamedTuple

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from ...numerics.curves import smoothstep
from ...numerics.lat_lon import LatLonGrid, latitudes
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import cross, direction, dot, normalize
from ...rocky.climate.globe import slopes, texel_directions, widths
from .regimes import NORTH, Parallels

STEPS = 14
SYSTEMS = (  # latitudes, count in each hemisphere, radius in radians, and depth
    ((42.0, 57.0), 5, 0.2, 0.115),
    ((58.0, 72.0), 4, 0.11, 0.035),
    ((21.0, 36.0), 4, 0.32, -0.19),
)
MOST_SYSTEMS = 24


class Airflow(NamedTuple):
    """At the texels of a grid."""

    journey: Floats
    """(3, n) from here to where the air began."""
    drift: Floats
    """The same for the last part of its way, which is all that a cloud's texture has lived."""
    ascent: Floats
    """Radians that it has lately come toward the pole."""
    eddies: Floats
    """Today's stream function, without the prevailing winds."""


def grid_samples(rows: int) -> Samples:
    return Samples(texel_directions(rows), np.pi / rows, (rows, 2 * rows))


def trace_air(rng: Rng, rows: int, scale: float, swirl: float, regime: Parallels) -> Steps[Airflow]:
    at = grid_samples(rows // 2)
    poleward = regime.poleward(at.points)
    lively = 0.35 + 0.65 * smoothstep(8.0, 36.0, poleward)
    systems = _highs_and_lows(rng.child("systems"), at.points, scale, regime.shift)
    today, earlier = (
        Fractal(rng.child(name), 2.4 * scale, 5, 0.235, 2.1)(at) * lively * (0.17 / scale**2)
        for name in ("today", "earlier")
    )
    zonal = regime.current(at.points)
    flows = (curl(each, at) + zonal for each in (systems + today, 0.6 * systems + earlier))
    stride = as_grid(at, *np.concatenate(list(flows)) * (math.sqrt(swirl) / STEPS))

    here = points = recent = grid_samples(rows).points
    ascent = np.zeros(here.shape[1], np.float32)
    for step in range(STEPS):
        yield Progress("Clouds", step / STEPS)
        now, then = np.split(stride(points), 2)
        moved = normalize(points - now - (then - now) * (step / STEPS))
        ascent += (regime.coldward(points) - regime.coldward(moved)) * 0.88**step
        points = moved
        recent = points if step < STEPS // 4 else recent
    return Airflow(points - here, recent - here, ascent, as_grid(at, systems + today)(here)[0])


def curl(stream: Floats, at: Samples) -> Floats:
    """(3, n) wind on a grid, which blows with the higher stream function on its right."""
    assert at.grid is not None
    rows = at.grid[0]
    to_east, to_north = slopes(stream.reshape(rows, -1)) * (180 / np.pi)
    # The grid counts polar texels as wider than they are.
    to_east *= widths(rows) / (np.cos(np.radians(latitudes(rows))) * (180 / rows))
    east = normalize(cross(NORTH, at.points))
    return cross(at.points, east) * to_east.ravel() - east * to_north.ravel()


def as_grid(at: Samples, *fields: Floats) -> LatLonGrid:
    assert at.grid is not None
    return LatLonGrid(*(field.reshape(at.grid) for field in fields))


def _highs_and_lows(rng: Rng, points: Floats, scale: float, shift: float) -> Floats:
    """Their stream function. A low's winds are strongest near its centre."""
    stream = np.zeros(points.shape[1], np.float32)
    for side in (1, -1):
        for track, ((low, high), count, radius, strength) in enumerate(SYSTEMS):
            own, count = rng.child(side).child(track), min(math.ceil(count * scale), MOST_SYSTEMS)
            start = own.child("start").number()
            for index, (north, east, size, age) in enumerate(own.uniform(4 * count).reshape(-1, 4)):
                centre = direction(
                    math.radians(side * (low + (high - low) * north) + shift),
                    math.tau * (start + (index + 0.8 * east) / count),
                ).astype(np.float32)
                size = float(0.7 + 0.6 * size) / scale
                squares = (2.0 - 2.0 * dot(points, centre)) / (radius * size) ** 2
                depth = side * strength * size * size * float(0.6 + 0.9 * age)
                stream -= depth / (1.0 + squares) ** 1.2
    return stream
