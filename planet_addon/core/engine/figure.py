"""From true heights to the radius that a mesh shows."""

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.samples import Samples
from .fields import Fields
from .layers import Layer


def ellipsoid_radius(points: Floats, flattening: float) -> Floats:
    """Distance to a spheroid whose equatorial radius is 1."""
    stretch = 1 / (1 - flattening) ** 2 - 1
    return 1.0 / np.sqrt(1.0 + stretch * points[2] * points[2])


@dataclass(frozen=True)
class Figure(Layer):
    """Scales true heights to the relief of the mesh, on an oblate spheroid."""

    reads = ("level",)
    writes = ("radius",)
    uses_up = ("level",)

    radii_per_metre: float
    flattening: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        # The floor keeps a deep basin on an exaggerated planet from passing through the centre.
        radius = np.maximum(1.0 + fields["level"] * self.radii_per_metre, 0.05)
        if self.flattening:
            radius = radius * ellipsoid_radius(at.points, self.flattening)
        return {"radius": radius}
