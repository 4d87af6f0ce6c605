"""Fields on an equirectangular grid, shaped (..., rows, columns) with row 0 north.

Distances are degrees of arc, so every planet has weather of Earth's proportions.
"""

import functools
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.lat_lon import latitudes
from ...numerics.sphere import direction

NARROWEST = 0.25
"""Texels count as no narrower than this share of their height, which keeps the poles regular."""


@dataclass(frozen=True, eq=False)
class Geography:
    """What climate depends on: equirectangular grids twice as wide as tall, row 0 north."""

    heights: Floats
    """Mean metres above sea level, negative under the sea."""
    sea: Floats
    """Share of each texel that is sea."""
    fresh_water: Floats
    """From 0 to 1: how much of each texel lakes and rivers wet."""

    @functools.cached_property
    def land(self) -> Floats:
        return (1.0 - self.sea).astype(np.float32)

    @functools.cached_property
    def altitude(self) -> Floats:
        """Kilometres above sea level of the ground or the sea."""
        return (np.maximum(self.heights, 0.0) / 1000).astype(np.float32)

    @property
    def latitude(self) -> Floats:
        return latitudes(len(self.heights))


def widths(rows: int) -> Floats:
    """Each row's texel width in degrees of arc, shaped (rows, 1)."""
    return np.maximum(np.cos(np.radians(latitudes(rows))), NARROWEST) * (180 / rows)


def texel_directions(rows: int) -> Floats:
    """(3, rows x columns) unit vectors at the texels' centres."""
    east = np.radians((np.arange(2 * rows) + 0.5) * 180 / rows - 180)
    return direction(np.radians(latitudes(rows)), east).reshape(3, -1).astype(np.float32)


def west_minus_east(field: Floats, reach: float) -> Floats:
    """The field's mean to the west less its mean to the east, over about `reach` degrees."""
    rows, columns = field.shape[-2:]
    waves = np.arange(rows + 1) * (2 * np.pi / 360) * reach / np.cos(np.radians(latitudes(rows)))
    response = -2j * waves / (1 + waves * waves)
    return np.fft.irfft(np.fft.rfft(field) * response, columns).astype(np.float32)


def neighbours(field: Floats) -> Floats:
    """The values to the west, east, south and north, on a new first axis."""
    south = np.concatenate([field[..., 1:, :], field[..., -1:, :]], axis=-2)
    north = np.concatenate([field[..., :1, :], field[..., :-1, :]], axis=-2)
    return np.stack([np.roll(field, 1, -1), np.roll(field, -1, -1), south, north])


def slopes(field: Floats) -> Floats:
    """The rise per degree of arc toward the east and toward the north, on a new first axis."""
    rows = field.shape[-2]
    west, east, south, north = neighbours(field)
    return np.stack([(east - west) / (2 * widths(rows)), (north - south) * (rows / 360)])
