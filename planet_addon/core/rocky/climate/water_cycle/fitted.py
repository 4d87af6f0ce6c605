"""The constants that `scripts/fit_climate.py` fits. A change to one changes saved planets."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Constants:
    mean_temperature: float
    """Celsius at sea level, before land, snow and currents."""
    polar_contrast: float
    """A multiple of the contrast in `sunlight.yearly_temperature`."""
    land_seasons: float
    """Celsius per global mean of sunlight."""
    snow_cooling: float
    """Celsius that ground loses by being white."""
    monsoon: float
    """Ascent a day over land, per global mean of sunlight beyond the year's."""
    land_ascent: float
    """Ascent a day over tropical land all year, since no current takes its heat away."""
    desert_descent: float
    """Descent a day over bright, bare ground."""
    subsidence: float
    """Descent a day under the subtropical highs."""
    poleward_ascent: float
    """Ascent a day for each degree a day that subtropical air moves poleward."""
    rain_rate: float
    """How many times a day a saturated column would rain itself out."""
    storm_mixing: float
    """Square degrees a day, in the storm tracks."""
    climb_drying: float
    """The share of its vapour that humid air loses by climbing a kilometre."""


FITTED = Constants(
    mean_temperature=16.0,
    polar_contrast=0.934,
    land_seasons=28.8,
    snow_cooling=16.5,
    monsoon=0.261,
    land_ascent=0.199,
    desert_descent=0.291,
    subsidence=0.0368,
    poleward_ascent=0.0386,
    rain_rate=0.892,
    storm_mixing=58.8,
    climb_drying=0.194,
)
