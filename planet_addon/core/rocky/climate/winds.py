"""Prevailing winds: three cells in each hemisphere, which follow the sun, and monsoons.

Land that is warmer than its latitude draws air in, and the planet's spin turns that air to the
right in the north and to the left in the south. Winds are eastward and northward parts shaped
(2, seasons, rows, columns), in units of the trade winds' speed.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import gaussian
from ...numerics.lat_lon import blur
from .globe import Geography, slopes
from .sunlight import EARTH_TILT, SEASONS, declination

SEA_SHIFT = 2.6
"""Degrees that the belts follow the sun at Earth's tilt."""
LAND_SHIFT = 5.5
"""Degrees more that the equatorial belt follows it over a continent."""
CELL_WIDTH = 30.0
WESTERLIES = 2.2
TRADE_INFLOW = 0.7
MONSOON = 18.0
"""Wind per unit of land heating's slope per degree."""
MONSOON_REACH = 9.0
"""Degrees over which heated land lowers the pressure."""
SUBTROPICAL_HEATING = 0.65
"""Subtropical land outheats the sea all year, by this share of midsummer's excess."""
FRICTION = 0.24
"""Surface drag, relative to the Coriolis parameter at the poles."""


@dataclass(frozen=True, eq=False)
class Circulation:
    wind: Floats
    monsoon: Floats
    """The part of the wind that land and sea cause."""
    from_doldrums: Floats
    """Degrees north of where the trade winds meet."""
    belt_latitude: Floats
    """The latitude that has the same belt at the equinoxes."""


def circulate(geography: Geography, tilt: float) -> Circulation:
    latitude = geography.latitude
    sun = SEASONS * min(declination(tilt) / EARTH_TILT, 2.0)
    continents = blur(geography.land, MONSOON_REACH, 1.5 * MONSOON_REACH)
    belt_latitude = latitude - SEA_SHIFT * sun
    # Land in the summer hemisphere's subtropics pulls the rain belt toward itself.
    pull = gaussian(latitude - 20.0 * SEASONS, 12.0)
    summer_land = (geography.land * pull).sum(axis=1, keepdims=True) / pull.sum(1, keepdims=True)
    summer_land = blur(np.broadcast_to(summer_land, (3, *continents.shape)), MONSOON_REACH)
    from_doldrums = belt_latitude - LAND_SHIFT * sun * summer_land

    cells = np.abs(belt_latitude) * (np.pi / CELL_WIDTH)
    trades = gaussian(from_doldrums, 0.6 * CELL_WIDTH)
    westerlies = WESTERLIES * gaussian(cells - 1.6 * np.pi, 1.2)
    east = (
        westerlies - gaussian(cells - 0.45 * np.pi, 1.0) - 0.4 * gaussian(cells - 2.6 * np.pi, 0.7)
    )
    north = -TRADE_INFLOW * trades * np.tanh(from_doldrums / 5.0)
    north += 0.15 * westerlies * np.tanh(latitude / 5.0)

    heating = sun * np.tanh(latitude / 15.0) + SUBTROPICAL_HEATING
    heating = heating * gaussian(np.abs(latitude) - CELL_WIDTH, 0.6 * CELL_WIDTH)
    inflow = MONSOON * slopes(heating * (continents - continents.mean(axis=-1, keepdims=True)))
    spin = np.sin(np.radians(latitude))
    turned = np.stack([inflow[1], -inflow[0]]) * spin
    monsoon = (FRICTION * inflow + turned) / (FRICTION**2 + spin * spin)
    wind = np.stack(np.broadcast_arrays(east, north)) + monsoon
    return Circulation(wind, monsoon, from_doldrums, belt_latitude)
