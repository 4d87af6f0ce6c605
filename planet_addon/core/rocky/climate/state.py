"""A simulated climate, and what it means for a place at a given height."""

import functools
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, Ints
from ...numerics.lat_lon import LatLonGrid
from .heat import LAPSE_RATE


@dataclass(frozen=True, eq=False)
class ClimateState:
    """Grids shaped (3, rows, columns): northern winter, the equinoxes and northern summer."""

    temperature: Floats
    """Celsius at sea level."""
    rain: Floats
    """Millimetres a year, were the season to last."""
    wind: Floats
    """Eastward and northward parts on a first axis, in units of the trade winds' speed."""
    current: Floats
    """Celsius that ocean currents add, the same in every season."""
    is_locked: bool = False
    """Whether its belts are rings round a fixed sun, and not parallels."""

    @functools.cached_property
    def annual(self) -> LatLonGrid:
        """Yearly temperature at sea level, the warmest and coldest season's, yearly rain, and the
        share of that rain which falls in the warmer half of the year."""
        january, _, july = self.temperature
        rain = yearly(self.rain)
        summer_excess = (self.rain[2] - self.rain[0]) * np.tanh(july - january)
        return LatLonGrid(
            yearly(self.temperature),
            self.temperature.max(axis=0),
            self.temperature.min(axis=0),
            rain,
            0.5 + 0.25 * summer_excess / (rain + 1.0),
        )

    def water_balance(self, points: Floats, heights: Floats) -> tuple[Floats, Floats]:
        """Yearly rain and potential evaporation in mm, at (3, n) points of given heights."""
        mean, warmest, _, rain, _ = self.annual(points)
        chill = cooling(heights)
        return rain, evaporation(mean - chill, warmest - chill)


def yearly(seasons: Floats) -> Floats:
    return 0.25 * (seasons[0] + seasons[2]) + 0.5 * seasons[1]


def in_season(seasons: Floats, season: float) -> Floats:
    """The grid between northern winter, at -1, and northern summer, at 1."""
    return seasons[1] + (seasons[2 if season > 0 else 0] - seasons[1]) * abs(season)


def cooling(heights: Floats) -> Floats:
    """Celsius below the temperature at sea level, at heights in metres."""
    return np.maximum(heights, 0.0).astype(np.float32) * (LAPSE_RATE / 1000)


def evaporation(mean: Floats, warmest: Floats) -> Floats:
    """Potential millimetres a year: Holdridge's 58.93 per degree of mean warmth above freezing."""
    return 58.93 * np.maximum(np.maximum(mean, 0.2 * mean + 0.33 * warmest), 0.5)


def dry_limit(mean: Floats, summer_share: Floats) -> Floats:
    """The yearly rain in mm below which Köppen calls a climate arid, without his steps."""
    return 20.0 * mean + np.clip(700.0 * summer_share - 210.0, 0.0, 280.0)


def koppen(
    mean: Floats, warmest: Floats, coldest: Floats, rain: Floats, summer_share: Floats
) -> Ints:
    """Main classes A to E as 1 to 5, by the rules of Kottek and others (2006)."""
    classes = np.uint8(4) - (coldest > -3.0).view(np.uint8) - 2 * (coldest >= 18.0).view(np.uint8)
    classes[rain < dry_limit(mean, summer_share)] = 2
    classes[warmest < 10.0] = 5
    return classes
