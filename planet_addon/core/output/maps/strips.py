"""A few rows of sampled fields, turned into the channels of each map."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...numerics.arrays import Floats, Ints
from ...numerics.color import Color, column
from ...numerics.curves import ramp
from ...planet import Planet
from .catalogue import HIGHEST_CLOUD, MAPS
from .sheets import Sheet

SMALLEST_RADIUS = 0.05


@dataclass(frozen=True)
class MapStyle:
    """What the maps need to know besides the fields."""

    radii_per_metre: float
    cloud_color: Color
    normals: str

    @classmethod
    def of(cls, planet: Planet, normals: str = "opengl") -> "MapStyle":
        terrain = planet.recipe.terrain
        return cls(terrain.amplitude / terrain.peak_height, planet.cloud_color, normals)


@dataclass(frozen=True, eq=False)
class Strip:
    style: MapStyle
    sheet: Sheet
    rows: Ints
    padded: Fields
    """Each (channels, rows, columns), with the margins that slopes need."""

    def channels(self, name: str) -> Floats:
        if name == "normal":
            return self._normals()
        parts = [self._field(field) for field in MAPS[name].fields]
        if name == "orm":  # nothing on a globe's scale is occluded
            return np.concatenate([np.ones_like(parts[0]), *parts])
        if name == "cloud_tops":
            return np.minimum(parts[0] / HIGHEST_CLOUD, 1.0)
        return np.concatenate(parts[::-1]) if name == "clouds_rgba" else parts[0]

    def _field(self, name: str) -> Floats:
        size = len(self.rows), self.sheet.width
        if name == "cloud" and name not in self.padded:
            return np.zeros((1, *size), np.float32)
        if name == "cloud_color" and name not in self.padded:
            return np.broadcast_to(column(self.style.cloud_color)[:, None], (3, *size))
        margin = self.sheet.side_margin
        return self.padded[name][:, 1:-1, margin : margin + self.sheet.width]

    def _normals(self) -> Floats:
        """Unit vectors (east, north, up), stored as (n + 1) / 2."""
        lift = self.padded["level"][0] * self.style.radii_per_metre
        # A surface's tilt is the gradient of its radius over that radius: of its logarithm.
        log_radius = np.log1p(np.maximum(lift, SMALLEST_RADIUS - 1))
        east, north = self.sheet.slopes(log_radius, self.rows)
        dry = ramp(0.5, 0.0, self._field("water")[0])
        east *= -dry
        north *= dry if self.style.normals == "directx" else -dry
        half_up = 0.5 / np.sqrt(1.0 + east * east + north * north)
        return np.stack([east * half_up, north * half_up, half_up]) + 0.5
