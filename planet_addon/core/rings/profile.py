"""A ring as colour and optical depth by radius, and the strips and meshes made from it."""

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Floats
from ..numerics.color import Color, Gradient, gradient_colors
from ..numerics.meshes.grids import quads
from ..numerics.meshes.mesh import Mesh
from ..recipe.sections.ring import Ring
from .structure import DUST_COLOR, dust_depth, ring_structure

SEGMENTS = 512
THICKNESS = 2e-4
"""Of the torus, in planet radii."""


@dataclass(frozen=True)
class RingProfile:
    """Profiles that compare equal give the same ring."""

    inner: float
    outer: float
    ring: Ring
    palette: Gradient
    seed: int
    variety: float = 0.0
    dust_color: Color = DUST_COLOR

    def strip(self, width: int) -> tuple[Floats, Floats]:
        """(3, width) colours and (width,) optical depths, averaged over equal radial steps.

        A step lets through as much light as its ringlets do together, and each ringlet gives its
        colour in proportion to the light that it stops.
        """
        if width < 1:
            raise InputError(f"a ring's strip must be at least 1 wide, not {width}")
        tone, depth = ring_structure(self.ring.style, self.ring.gaps, self.seed, self.variety)
        clear = np.exp(-depth * self.ring.density)
        weight = 1.0 - clear + 1e-4  # so that even a gap has a colour to filter toward
        ice = gradient_colors(self.palette, tone)
        if self.ring.dust:
            ice = ice * np.exp(-self.ring.dust * dust_depth(self.seed, depth, self.dust_color))
        colors = [_averages(part * weight, width) for part in ice]
        color = np.clip(np.stack(colors) / _averages(weight, width), 0.0, 1.0)
        depth = np.abs(np.log(np.clip(_averages(clear, width), 1e-9, 1.0)))
        return color.astype(np.float32), depth.astype(np.float32)

    def torus(self, steps: int) -> Mesh:
        """A closed, very flat torus in planet radii, with `steps` loops across each face."""
        if steps < 2:
            raise InputError(f"a ring needs at least 2 loops across, not {steps}")
        across = np.linspace(self.inner, self.outer, steps)
        radius = np.concatenate([across, across[::-1]])[:, None]
        z = np.repeat([-THICKNESS / 2, THICKNESS / 2], steps)[:, None]
        turn = np.arange(SEGMENTS) * (2 * np.pi / SEGMENTS)
        points = np.stack(np.broadcast_arrays(radius * np.cos(turn), radius * np.sin(turn), z))
        index = np.arange(2 * steps * SEGMENTS).reshape(-1, SEGMENTS)
        faces = quads(np.pad(index, (0, 1), mode="wrap"))
        return Mesh.of_faces(points.reshape(3, -1).astype(np.float32), faces)


def _averages(values: Floats, width: int) -> Floats:
    """Exact means of a step function over `width` equal parts."""
    totals = np.concatenate([[0.0], np.cumsum(values, dtype=np.float64)])
    edges = np.linspace(0, len(values), width + 1)
    return np.diff(np.interp(edges, np.arange(len(totals)), totals)) * (width / len(values))
