"""Equirectangular grids: interpolating them at any direction, and blurring them."""

import numpy as np

from .arrays import Floats
from .sphere import latitude, longitude


class LatLonGrid:
    """Several fields on one grid, interpolated bilinearly across the date line and the poles."""

    def __init__(self, *fields: Floats) -> None:
        table = np.stack(np.broadcast_arrays(*fields), axis=-1).astype(np.float32)
        self.rows, self.columns = table.shape[:2]
        # Halfway to these rows lies the pole, which gets its ring's mean from every side.
        over_the_poles = 2 * table[[0, -1]].mean(axis=1, keepdims=True) - table[[0, -1]]
        table = np.concatenate([over_the_poles[:1], table, over_the_poles[1:]])
        table = np.concatenate([table[:, -1:], table, table[:, :1]], axis=1)
        self._table = table.reshape(-1, len(fields))  # a texel's fields share a cache line

    def __call__(self, points: Floats) -> Floats:
        """(fields, n) values toward (3, n) points, which need not be unit vectors."""
        down = (self.rows + 1) / 2 - latitude(points) * (self.rows / np.pi)
        across = (self.columns + 1) / 2 + longitude(points) * (self.columns / (2 * np.pi))
        row, column = np.floor(down), np.floor(across)
        stride = self.columns + 2
        corner = (row * stride + column).astype(np.intp)
        corners = corner + np.array([[0], [1], [stride], [stride + 1]])
        values = np.ascontiguousarray(self._table.take(corners, axis=0).transpose(0, 2, 1))
        upper, lower = values[:2], values[2:]
        lower -= upper
        lower *= (down - row).astype(np.float32, copy=False)
        west, east = upper + lower
        return west + (east - west) * (across - column).astype(np.float32, copy=False)


def latitudes(rows: int) -> Floats:
    """Each row's latitude in degrees, shaped (rows, 1)."""
    return (90 - (np.arange(rows)[:, None] + 0.5) * 180 / rows).astype(np.float32)


def blur(field: Floats, north_south: float, east_west: float | None = None) -> Floats:
    """A Gaussian blur of so many degrees, which carries on over the poles."""
    rows, columns = field.shape[-2:]
    waves = np.arange(rows + 1) * (2 * np.pi / 360)
    across = (east_west or north_south) / np.cos(np.radians(latitudes(rows)))
    spectrum = np.fft.rfft(field) * np.exp(-0.5 * np.square(waves * across))
    field = np.fft.irfft(spectrum, columns)
    half = columns // 2
    meridians = np.concatenate([field[..., :half], field[..., ::-1, half:]], axis=-2)
    spectrum = np.fft.rfft(meridians, axis=-2)
    spectrum *= np.exp(-0.5 * np.square(waves * north_south))[:, None]
    meridians = np.fft.irfft(spectrum, axis=-2).astype(np.float32)
    return np.concatenate([meridians[..., :rows, :], meridians[..., : rows - 1 : -1, :]], axis=-1)
