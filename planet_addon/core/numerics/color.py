"""Colours. They are linear RGB everywhere, and sRGB only in hex codes and 8-bit files."""

from typing import NamedTuple

import numpy as np

from .arrays import Floats, pick
from .sphere import transform

Color = tuple[float, float, float]

GRADIENT_STEPS = 4096

RGB_TO_CONES = np.array(
    [
        [0.4122214708, 0.5363325363, 0.0514459929],
        [0.2119034982, 0.6806995451, 0.1073969566],
        [0.0883024619, 0.2817188376, 0.6299787005],
    ]
)
CONES_TO_OKLAB = np.array(
    [
        [0.2104542553, 0.7936177850, -0.0040720468],
        [1.9779984951, -2.4285922050, 0.4505937099],
        [0.0259040371, 0.7827717662, -0.8086757660],
    ]
)


class Stop(NamedTuple):
    position: float
    color: Color


Gradient = tuple[Stop, ...]


def to_linear(srgb: Floats) -> Floats:
    return np.where(srgb <= 0.04045, srgb / 12.92, ((np.abs(srgb) + 0.055) / 1.055) ** 2.4)


def to_srgb(linear: Floats) -> Floats:
    linear = np.clip(linear, 0.0, 1.0)
    return np.where(linear <= 0.0031308, linear * 12.92, 1.055 * linear ** (1 / 2.4) - 0.055)


def luminance(rgb: Floats) -> Floats:
    return 0.2126 * rgb[0] + 0.7152 * rgb[1] + 0.0722 * rgb[2]


def to_oklab(rgb: Floats) -> Floats:
    """(3, n) colours in Oklab (Ottosson 2020), where equal steps look equal."""
    return transform(CONES_TO_OKLAB, np.cbrt(transform(RGB_TO_CONES, rgb)))


def from_oklab(lab: Floats) -> Floats:
    """(3, n) linear RGB, clipped to what a screen can show."""
    cones = transform(np.linalg.inv(CONES_TO_OKLAB), lab) ** 3
    return np.clip(transform(np.linalg.inv(RGB_TO_CONES), cones), 0.0, 1.0)


def from_hex(code: str) -> Color:
    red, green, blue = to_linear(np.array(list(bytes.fromhex(code.removeprefix("#")))) / 255)
    return float(red), float(green), float(blue)


def column(color: Color) -> Floats:
    """A colour shaped (3, 1), to broadcast against samples."""
    return np.array(color, np.float32)[:, None]


def gradient_colors(gradient: Gradient, at: Floats) -> Floats:
    """(3, n) colours at positions from 0 to 1, held level past the first and last stop."""
    positions = [stop.position for stop in gradient]
    steps = np.linspace(0.0, 1.0, GRADIENT_STEPS)
    channels = zip(*(stop.color for stop in gradient), strict=True)
    table = np.array([np.interp(steps, positions, channel) for channel in channels], np.float32)
    index = (np.clip(at, 0.0, 1.0) * (GRADIENT_STEPS - 1) + 0.5).astype(np.intp)
    return pick(table, index, 1)
