"""The part of the globe that a height map covers."""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.sphere import latitude, longitude, transform


@dataclass(frozen=True)
class Extent:
    """A rectangle about its middle, in degrees."""

    latitude: float = 0.0
    longitude: float = 0.0
    width: float = 360.0
    height: float = 180.0
    is_plane: bool = False
    """Laid on by the azimuthal equidistant projection, and not along meridians and parallels."""
    heading: float = 0.0
    """Of a plane's top, clockwise from north."""

    @property
    def wraps(self) -> bool:
        return not self.is_plane and self.width >= 360

    @property
    def is_global(self) -> bool:
        return self.wraps and self.height >= 180

    @property
    def ground_width(self) -> float:
        """Degrees of arc across its middle."""
        return self.width * (1.0 if self.is_plane else math.cos(math.radians(self.latitude)))

    def locate(self, points: Floats) -> tuple[Floats, Floats]:
        """How far across and down the map the points lie: from 0 to 1 within it."""
        if self.is_plane:
            out, right, up = transform(self._axes(), points)
            aside = np.maximum(np.hypot(right, up), 1e-12)
            right = np.where(aside > 1e-12, right, aside)  # the antipode is not the middle
            stretch = np.arctan2(aside, out) / aside
            east, north = right * stretch, up * stretch
        else:
            east = longitude(points) - math.radians(self.longitude)
            east -= math.tau * np.rint(east / math.tau)
            north = latitude(points) - math.radians(self.latitude)
        return east / math.radians(self.width) + 0.5, 0.5 - north / math.radians(self.height)

    def inside(self, points: Floats) -> tuple[Floats, Floats]:
        """Radians within the nearer side, and the nearer end. A seam or a pole is no edge."""
        across, down = self.locate(points)
        width, height = math.radians(self.width), math.radians(self.height)
        sides, top, bottom = (0.5 - np.abs(across - 0.5)) * width, down, 1 - down
        if not self.is_plane:
            far = np.full_like(sides, np.pi)
            sides = far if self.wraps else sides * np.hypot(points[0], points[1])
            top = far if self.latitude + self.height / 2 >= 90 else top
            bottom = far if self.latitude - self.height / 2 <= -90 else bottom
        return sides, np.minimum(top, bottom) * height

    def _axes(self) -> Floats:
        north, east, turn = map(math.radians, (self.latitude, self.longitude, self.heading))
        out = np.array([math.cos(east), math.sin(east), math.tan(north)]) * math.cos(north)
        eastward = np.array([-math.sin(east), math.cos(east), 0.0])
        northward = np.cross(out, eastward)
        right = eastward * math.cos(turn) - northward * math.sin(turn)
        return np.stack([out, right, np.cross(out, right)])


GLOBE = Extent()
