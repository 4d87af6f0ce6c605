"""The low wind and the rising of air: the belts, and what continents and ranges do to them.

Heated ground draws in a shallow layer of air, slowed by drag and turned by the spin, as in Gill's
model. That gives monsoon lows with moist, poleward flow on their east, and dry flow on their west.
"""

from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Floats
from ....numerics.curves import gaussian
from ....numerics.lat_lon import blur, latitudes
from ..globe import Geography, slopes
from .belts import WindBelts
from .fitted import Constants

CORIOLIS, DRAG, COOLING = 4 * np.pi, 1.5, 1.0
"""Per day: the Coriolis parameter at a pole, and how fast wind and warmth die away."""
WAVE_SPEED = 30.0
"""Degrees a day, of the layer's gravity waves."""
TROPICS, MONSOON_REACH = 25.0, 50.0
"""Degrees of latitude over which yearly and seasonal heating cease to lift the air."""
SUNNIEST = 10.0
"""Degrees of latitude within which even a desert gains heat."""
PLATEAU_ASCENT, CURRENT_ASCENT = 0.07, 0.015
"""Per day: for a kilometre of sunlit height, and for a degree Celsius of current."""
LAYER_DEPTH = 2.0
"""Kilometres."""
DETOUR = 15.0
"""Degrees that air will go out of its way round a range, rather than over it."""


@dataclass(frozen=True, eq=False)
class LowWinds:
    wind: Floats
    """Degrees a day, shaped (2, seasons, rows, columns)."""
    ascent: Floats
    """The share of a column's vapour that converging air adds each day."""


def airflow(
    geography: Geography,
    belts: WindBelts,
    current: Floats,
    desert: Floats | float,
    fitted: Constants,
) -> LowWinds:
    latitude, ground = geography.latitude, blur(geography.altitude, 1.0)
    tropics, sun = gaussian(latitude, TROPICS), np.clip(belts.sun, -0.8, 0.8)
    # Bright, bare ground loses more heat than it gains, so air sinks there (Charney's feedback).
    # Near the equator there is sunlight to spare.
    cooling = fitted.desert_descent * desert * (1.0 - gaussian(latitude, SUNNIEST))
    heating = geography.land * (fitted.land_ascent - cooling) * tropics
    heating = heating + CURRENT_ASCENT * current * geography.sea * tropics
    heating = heating + fitted.monsoon * geography.land * sun * gaussian(latitude, MONSOON_REACH)
    heating += PLATEAU_ASCENT * np.minimum(ground, 5.0) * np.maximum(sun + 0.2, 0.0)
    drawn, converging = inflow(blur(heating, 2.0), CORIOLIS, COOLING / WAVE_SPEED**2)

    # Poleward air glides up the sloping surfaces of equal warmth, and equatorward air down them.
    gliding = drawn[1] * np.tanh(latitude / 10.0) * gaussian(np.abs(latitude) - TROPICS, 15.0)
    ascent = belts.ascent - fitted.subsidence * belts.highs
    ascent = ascent + converging + fitted.poleward_ascent * gliding
    return LowWinds(round_ranges(belts.wind + drawn, ground), ascent)


def round_ranges(wind: Floats, ground: Floats) -> Floats:
    """High ground thins the layer, and the air that no longer fits goes to either side."""
    depth = np.exp(-ground / LAYER_DEPTH)
    deepening = slopes(depth)[:, None]
    turned, converging = wind, np.zeros_like(wind[0])
    for _ in range(2):
        converging = (1.0 - depth) * converging + (turned * deepening).sum(axis=0)
        turned = wind + inflow(converging, 0.0, DETOUR**-2 / DRAG)[0]
    return turned


def inflow(heating: Floats, coriolis: float, damping: float) -> tuple[Floats, Floats]:
    """The steady wind and its convergence, which is `heating + damping * pressure`.

    Each wave round the parallels has a tridiagonal system from pole to pole.
    """
    rows = heating.shape[-2]
    step = 180 / rows
    middles = np.radians(latitudes(rows).astype(np.float64))
    edges = np.radians(np.linspace(90.0, -90.0, rows + 1))[:, None]

    def mobility(latitude: Floats) -> Floats:
        """Wind per unit of pressure's slope: down it, and across it."""
        spin = coriolis * np.sin(latitude)
        return np.stack([np.full_like(spin, DRAG), spin]) / (DRAG**2 + spin * spin)

    (down, across), (edge_down, edge_across) = mobility(middles), mobility(edges)
    waves = np.radians(np.arange(rows + 1)) / np.cos(middles)
    passing = edge_down * np.cos(edges) / step**2
    north, south = passing[:-1] / np.cos(middles), passing[1:] / np.cos(middles)
    own = damping + north + south + down * waves**2
    own = own - 1j * waves * np.diff(edge_across, axis=0) / step
    spectrum = -np.fft.rfft(heating.astype(np.float64)).swapaxes(0, 1)
    for row in range(1, rows):
        share = north[row] / own[row - 1]
        own[row] -= share * south[row - 1]
        spectrum[row] += share * spectrum[row - 1]
    spectrum[-1] /= own[-1]
    for row in reversed(range(rows - 1)):
        spectrum[row] = (spectrum[row] + south[row] * spectrum[row + 1]) / own[row]

    pressure = np.fft.irfft(spectrum.swapaxes(0, 1)).astype(np.float32)
    eastward, northward = slopes(pressure)
    wind = [-down * eastward - across * northward, across * eastward - down * northward]
    return np.stack(wind).astype(np.float32), heating + damping * pressure
