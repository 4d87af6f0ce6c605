"""Temperature by latitude alone, from the sunlight of a circular orbit.

Heat diffuses toward the poles as in North's energy balance model (1975), which damps each Legendre
term of the sunlight by its own factor.
"""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.lat_lon import latitudes

SEASONS = np.array([-1.0, 0.0, 1.0], np.float32)[:, None, None]
"""Northern winter, the equinoxes and northern summer."""

EARTH_TILT = 23.44

MEAN_TEMPERATURE = 16.5
"""Celsius at sea level."""
SUN_SENSITIVITY = 67.4
"""Celsius per global mean of sunlight, where no heat is carried away."""
HEAT_DIFFUSION = 0.094
"""Relative to the rate at which heat radiates away."""
LEGENDRE_TERMS = 8


def declination(tilt: float) -> float:
    """The sun's latitude at midsummer, in degrees."""
    return min(tilt, 180.0 - tilt)


def daily_sunlight(latitude: Floats, sun: Floats | float) -> Floats:
    """The day's mean sunlight as a multiple of the globe's, for latitudes in degrees."""
    high = np.sin(np.radians(latitude)) * np.sin(np.radians(sun))
    wide = np.cos(np.radians(latitude)) * np.cos(np.radians(sun))
    sunset = np.arccos(np.clip(-high / np.maximum(wide, 1e-9), -1.0, 1.0))
    return 4 / np.pi * (sunset * high + wide * np.sin(sunset))


def yearly_temperature(rows: int, tilt: float) -> Floats:
    """Celsius at sea level, shaped (rows, 1)."""
    latitude = latitudes(rows).astype(np.float64)
    orbit = np.sin((np.arange(24) + 0.5) * np.pi / 12)
    sun = np.degrees(np.arcsin(np.sin(np.radians(tilt)) * orbit))
    sunlight = daily_sunlight(latitude, sun).mean(axis=1, keepdims=True)
    area = np.cos(np.radians(latitude))
    terms = np.polynomial.legendre.legvander(np.sin(np.radians(latitude[:, 0])), LEGENDRE_TERMS)
    terms, order = terms[:, 1:], np.arange(1, LEGENDRE_TERMS + 1)
    strengths = (2 * order + 1) * (terms * (sunlight - 1) * area).sum(axis=0) / area.sum()
    damped = strengths / (1 + HEAT_DIFFUSION * order * (order + 1))
    anomaly = (terms * damped).sum(axis=1, keepdims=True)
    return (MEAN_TEMPERATURE + SUN_SENSITIVITY * anomaly).astype(np.float32)


def seasonal_sunlight(rows: int, tilt: float) -> Floats:
    """Half of northern summer's sunlight less northern winter's, shaped (rows, 1)."""
    latitude, sun = latitudes(rows), declination(tilt)
    swing = daily_sunlight(latitude, sun) - daily_sunlight(latitude, -sun)
    return (swing / 2).astype(np.float32)
