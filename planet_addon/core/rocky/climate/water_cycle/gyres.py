"""Ocean currents, as Celsius above or below the latitude's own water.

An ocean's east side wells up cold in the subtropics, and is warmed by the westerlies' drift further
on. Its west side is the reverse. A narrow sea has no room for a gyre.
"""

import numpy as np

from ....numerics.arrays import Floats
from ....numerics.curves import gaussian, smoothstep
from ....numerics.lat_lon import blur, latitudes
from ..globe import Geography

UPWELLING, WARM_CURRENT = 6.0, 2.5
WARM_DRIFT, COLD_CURRENT = 14.0, 5.0
"""Celsius, before they are spread along and off the coast."""


def gyres(geography: Geography) -> Floats:
    """It carries on a little way inland, as the sea's air does."""
    sea, poleward = geography.sea, np.abs(geography.latitude)

    def shore(reach: float) -> Floats:
        return np.clip(2.0 * _mean_eastward(geography.land, reach), 0.0, 1.0)

    east_side = shore(10.0) * smoothstep(0.4, 0.9, _mean_eastward(sea, -35.0))
    west_side = shore(-12.0) * smoothstep(0.4, 0.9, _mean_eastward(sea, 35.0))
    downwind = shore(25.0) * smoothstep(0.2, 0.7, _mean_eastward(sea, -20.0))
    current = WARM_CURRENT * west_side * gaussian(poleward - 27.0, 10.0)
    current -= UPWELLING * east_side * gaussian(poleward - 22.0, 11.0)
    current += (WARM_DRIFT * downwind - COLD_CURRENT * west_side) * gaussian(poleward - 58.0, 11.0)
    return blur(current * sea, 2.5) / np.maximum(blur(sea, 2.5), 0.3)


def _mean_eastward(field: Floats, reach: float) -> Floats:
    """Over about `reach` degrees, or westward if that is negative."""
    rows = len(field)
    waves = np.radians(np.arange(rows + 1)) * reach / np.cos(np.radians(latitudes(rows)))
    return np.fft.irfft(np.fft.rfft(field) / (1 - 1j * waves)).astype(np.float32)
