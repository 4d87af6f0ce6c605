"""Rings."""

from dataclasses import dataclass

from ..arrays import Floats
from ..meshes.mesh import Mesh
from ..recipe import Recipe


@dataclass(frozen=True)
class RingProfile:
    inner: float
    outer: float

    def strip(self, width: int) -> tuple[Floats, Floats]:
        """(3, width) colours and (width,) optical depths, averaged over equal radial steps."""
        raise NotImplementedError

    def torus(self, steps: int) -> Mesh:
        """A closed, very flat torus in planet radii, with `steps` loops across each face."""
        raise NotImplementedError


def build_ring(recipe: Recipe, top: float) -> RingProfile | None:
    return None
