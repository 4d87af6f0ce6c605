"""The flat pictures that a globe is laid out on, and slopes measured across them.

Slopes come from the Sobel operator, corrected for each projection's stretch. They are per radian,
toward the east and the north.
"""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...numerics.arrays import Floats, Ints
from ...numerics.sphere import cross, direction, dot, longitude, normalize

CUBE_MAP_AXES = {
    "px": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "nx": ((-1, 0, 0), (0, -1, 0), (0, 0, 1)),
    "py": ((0, 0, 1), (1, 0, 0), (0, 1, 0)),
    "ny": ((0, 0, -1), (1, 0, 0), (0, -1, 0)),
    "pz": ((0, -1, 0), (1, 0, 0), (0, 0, 1)),
    "nz": ((0, 1, 0), (-1, 0, 0), (0, 0, 1)),
}
"""OpenGL's faces, named in glTF's Y-up space: their outward, right and up axes in our Z-up one."""


@dataclass(frozen=True)
class Equirectangular:
    """Row 0 is north and column 0 is at 180 W."""

    width: int
    suffix: ClassVar[str] = ""
    side_margin: ClassVar[int] = 0
    """Columns that `slopes` needs beyond each side. Here the rows wrap round instead."""

    @property
    def height(self) -> int:
        return self.width // 2

    @property
    def spacing(self) -> float:
        return 2 * math.pi / self.width

    def directions(self, rows: Ints, columns: Ints) -> Floats:
        """(3, rows, columns) texel centres. Rows beyond the picture carry on over the poles."""
        return direction(self._latitudes(rows)[:, None], (columns + 0.5) * self.spacing - math.pi)

    def slopes(self, values: Floats, rows: Ints) -> tuple[Floats, Floats]:
        """Slopes along `rows`, from values that include one more row above and below."""
        # Texels narrow toward the poles, so the filter reaches over more of them to stay square.
        across = np.cos(self._latitudes(rows))[:, None]
        reach = np.minimum(1 / across, self.width // 12)
        whole, part = reach.astype(np.intp), (reach % 1).astype(np.float32)
        near, far = whole * self.spacing, (whole + 1) * self.spacing

        def beside(field: Floats, side: int) -> Floats:
            first = _shifted(field, side * whole[:, 0])
            return first + (np.roll(first, -side, axis=1) - first) * part

        smoothed, rise = values[:-2] + 2 * values[1:-1] + values[2:], values[:-2] - values[2:]
        east = beside(smoothed, 1) - beside(smoothed, -1)
        north = beside(rise, 1) + 2 * rise + beside(rise, -1)

        # What the same filter reads from a unit slope. Round a pole the neighbours lie on a circle.
        step = math.pi / self.height
        sine, cosine = ((1 - part) * f(near) + part * f(far) for f in (np.sin, np.cos))
        east /= (4 * sine * across * (1 + math.cos(step))).astype(np.float32)
        north /= (4 * math.sin(step) * (1 + cosine)).astype(np.float32)
        return east, north

    def _latitudes(self, rows: Ints) -> Floats:
        return math.pi * (0.5 - (rows + 0.5) / self.height)


def _shifted(field: Floats, shifts: Ints) -> Floats:
    """Each row read from its own number of columns further east, wrapping at the date line."""
    width = field.shape[1]
    windows = np.lib.stride_tricks.sliding_window_view(np.hstack([field, field]), width, axis=1)
    return windows[np.arange(len(field)), shifts % width]


@dataclass(frozen=True)
class CubeFace:
    """A face of a plain cube map, as graphics hardware samples it."""

    name: str
    width: int
    side_margin: ClassVar[int] = 1

    @property
    def suffix(self) -> str:
        return f"_{self.name}"

    @property
    def height(self) -> int:
        return self.width

    @property
    def spacing(self) -> float:
        return math.pi / 2 / self.width

    def directions(self, rows: Ints, columns: Ints) -> Floats:
        """(3, rows, columns) texel centres. Those beyond the picture carry on in its plane."""
        return normalize(self._on_plane(rows, columns))

    def slopes(self, values: Floats, rows: Ints) -> tuple[Floats, Floats]:
        """Slopes along `rows`, from values that include one more texel on every side."""
        smoothed, rise = values[:-2] + 2 * values[1:-1] + values[2:], values[:-2] - values[2:]
        rightward = (smoothed[:, 2:] - smoothed[:, :-2]) * (self.width / 16)
        upward = (rise[:, :-2] + 2 * rise[:, 1:-1] + rise[:, 2:]) * (self.width / 16)

        # The field is constant along each ray, which fixes its gradient's outward part.
        out, right, up = self._axes
        places = self._on_plane(rows, np.arange(self.width))
        distance = np.sqrt(dot(places, places))
        gradient = right * rightward + up * upward
        gradient = (gradient - out * dot(gradient, places)) * distance
        east = direction(0.0, longitude(places) + math.pi / 2).astype(np.float32)
        return dot(gradient, east), dot(gradient, cross(places / distance, east))

    @property
    def _axes(self) -> Floats:
        return np.array(CUBE_MAP_AXES[self.name], np.float32)[:, :, None, None]

    def _on_plane(self, rows: Ints, columns: Ints) -> Floats:
        out, right, up = self._axes
        x, y = (((2 * at + 1) / self.width - 1).astype(np.float32) for at in (columns, rows))
        return out + right * x - up * y[:, None]


Sheet = Equirectangular | CubeFace


def sheets(projection: str, width: int) -> tuple[Sheet, ...]:
    """The pictures that cover the globe with `width` texels round its equator."""
    if projection == "cube":
        return tuple(CubeFace(name, width // 4) for name in CUBE_MAP_AXES)
    return (Equirectangular(width),)
