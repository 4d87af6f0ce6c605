"""What a ring's modifier needs to strew particles: some lumps, and the ring's profile."""

import numpy as np

from ..numerics.arrays import Array
from ..numerics.meshes.mesh import Mesh
from ..rings import RingProfile
from .specimens import SIZE, SPECIMEN, TINT, TURN, lumps

OPACITY = "opacity"
LATTICE, PARTICLE_GAP = 300, 2.4
"""Particles along a side of the lattice round the camera, and their radii between them."""
PARTICLE_REACH = LATTICE / 2 * PARTICLE_GAP
STEPS = 4096


def particle_mesh(ring: RingProfile, radius: float) -> tuple[Mesh, dict[str, Array]]:
    """In scene units. The lumps are specks at the centre, and the profile is loose vertices."""
    made = lumps()
    corners = np.concatenate([each.corners for each in made], axis=1).reshape(3, -1)
    count = corners.shape[1]
    colors, depths = ring.strip(STEPS)
    profile = np.linspace(ring.inner, ring.outer, STEPS) * np.array([[radius], [0.0], [0.0]])
    numbers = np.arange(len(made)).repeat(count // len(made))
    attributes = {
        SPECIMEN: np.pad(numbers, (0, STEPS)),
        SIZE: np.pad(np.full((STEPS, 3), ring.ring.particles * radius), ((count, 0), (0, 0))),
        TURN: np.zeros((count + STEPS, 3)),
        TINT: np.hstack([np.ones((3, count)), colors]).T,
        OPACITY: np.pad(-np.expm1(-depths), (count, 0)),
    }
    points = np.hstack([corners * (ring.ring.particles * radius), profile])
    return Mesh.of_faces(points, np.arange(count).reshape(-1, 3)), attributes
