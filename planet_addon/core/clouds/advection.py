"""Where the air came from: a walk backward through the prevailing winds and curl noise.

The eddies are the curl of a noise stream function (Bridson and others 2007), so they neither pile
air up nor thin it out, and have no poles.
"""

import numpy as np

from ..engine.steps import Progress, Steps
from ..numerics.arrays import Floats
from ..numerics.curves import smoothstep
from ..numerics.lat_lon import LatLonGrid, blur, latitudes
from ..numerics.noise import Fractal
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..numerics.sphere import cross, normalize
from ..rocky.climate.globe import slopes, texel_directions, widths

STEPS = 6
WIND_REACH = 0.07
"""Radians that a wind of the trades' speed carries air."""
EDDY_REACH = 0.05


def upstream(rng: Rng, wind: Floats, at: Samples, scale: float, swirl: float) -> Steps[Floats]:
    """(3, n) starting points of the air now at the samples, for a (2, rows, columns) wind."""
    rows = wind.shape[1]
    grid = Samples(texel_directions(rows), 2 * np.pi / rows, (rows, 2 * rows))
    eddies = Fractal(rng, 2.2 * scale, 4, roughness=0.27, lacunarity=2.1)(grid)
    strength = 0.6 + 0.45 * smoothstep(0.0, 40.0, np.abs(latitudes(rows)))
    to_east, to_north = slopes(eddies.reshape(rows, -1) * strength) * (180 / np.pi)
    # The grid counts polar texels as wider than they are. Eddies need the truth, and winds calm.
    narrowing = np.cos(np.radians(latitudes(rows))) * (180 / rows) / widths(rows)
    to_east /= narrowing
    speeds = WIND_REACH * narrowing * blur(wind, 3.0)
    speeds += np.stack([-to_north, to_east]) * (EDDY_REACH / scale**2)
    east = normalize(cross(np.array([0, 0, 1], np.float32), grid.points))
    velocity = east * speeds[0].ravel() + cross(grid.points, east) * speeds[1].ravel()
    stride = LatLonGrid(*velocity.reshape(3, rows, -1) * (swirl / STEPS))
    points = grid.points
    for step in range(STEPS):
        yield Progress("Clouds", step / STEPS)
        points = normalize(points - stride(points))
    journey = LatLonGrid(*(points - grid.points).reshape(3, rows, -1))
    return normalize(at.points + at.smoothly(journey, rows / 25))
