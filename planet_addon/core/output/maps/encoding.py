"""From a map's linear values to the numbers that a file stores."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Content
from ...numerics.arrays import Array, Floats
from ...numerics.color import to_srgb

DITHER = (np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) + 0.5) / 16
"""Bayer's thresholds. A regular pattern hides banding and still compresses."""


@dataclass(frozen=True)
class Encoding:
    """PNG holds 0 to 1 (or labels to 255), colour as sRGB with straight alpha. EXR is linear, with
    alpha premultiplied as that format requires. npy holds the values as they are."""

    format: str
    content: Content

    @property
    def dtype(self) -> np.dtype[np.generic]:
        if self.format == "png":
            return np.dtype("uint16" if self.content == "measure" else "uint8")
        return np.dtype("<i2" if (self.format, self.content) == ("npy", "label") else "<f4")

    def __call__(self, rows: Array, first_row: int = 0) -> Array:
        """(rows, width, channels) values, which begin so far down their picture."""
        if self.format == "png":
            return self._quantize(rows, first_row)
        if self.format == "exr" and rows.shape[2] == 4:
            rows = np.concatenate([rows[..., :3] * rows[..., 3:], rows[..., 3:]], axis=2)
        return np.ascontiguousarray(rows, self.dtype)

    def _quantize(self, rows: Array, first_row: int) -> Array:
        top = 65_535 if self.content == "measure" else 255
        if self.content == "label":
            return np.ascontiguousarray(np.clip(rows, 0, top), self.dtype)
        stored = np.empty(rows.shape, self.dtype)
        colors = 3 if self.content == "color" else 0
        thresholds = _dither(first_row, *rows.shape[:2]) if colors else 0.5
        for channel, values in enumerate(np.moveaxis(rows, 2, 0)):
            if channel < colors and values.any():
                stored[..., channel] = to_srgb(values) * top + thresholds
            else:
                stored[..., channel] = np.clip(values, 0.0, 1.0) * top + 0.5
        return stored


def _dither(first_row: int, rows: int, width: int) -> Floats:
    lines = DITHER.astype(np.float32)[:, np.arange(width) % len(DITHER)]
    return lines[(first_row + np.arange(rows)) % len(DITHER)]
