"""Swells a sheet of cloud tops into heaps that bulge and overhang.

Large billows come first, and small ones grow on those. Before each round, the faces that steep
walls and swelling have stretched are cut up, so that a cloud's side is as fine as its top.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...engine.parallel import parallel_map
from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Floats, Ints, pick
from ...numerics.chunks import chunks
from ...numerics.curves import ramp, smoothstep
from ...numerics.meshes.triangles import Triangles, split_edges
from ...numerics.noise.heaps import heaps
from ...numerics.noise.lattice import placement
from ...numerics.randomness import Rng
from ...numerics.sphere import dot, normalize, transform

LARGEST, OCTAVES, LACUNARITY = 1.3e-3, 9, 2.05
"""Billows run from 8 km down to 30 m on Earth."""
FOOT = 7e-5
"""How far up a wall the light is dim."""
LONGEST_EDGE = 2.0
"""In vertex spacings."""


class Round(NamedTuple):
    finest: float
    coarsest: float
    """Vertex spacings across the billows that it adds."""
    swell: float
    """Of a billow's size, for each unit of noise."""


ROUNDS = Round(9.0, 90.0, 0.55), Round(2.4, 9.0, 0.6)


@dataclass(frozen=True, eq=False)
class Heaps:
    """Lengths are in planet radii."""

    faces: Ints
    positions: Floats
    spacing: Floats
    depth: Floats
    """Down to the base."""
    puffiness: Floats
    shade: Floats
    """From 0 on a billow to 1 in the creases and toward the base."""
    outward: Floats
    """The normals of the heap without its finest billows."""
    carried: Floats
    """(k, n) other values of the vertices."""


def billow(rng: Rng, cloud: Heaps, room: int) -> Steps[Heaps]:
    """With at most `room` more vertices. The old ones keep their numbers."""
    if not cloud.puffiness.any():
        return cloud
    most = len(cloud.depth) + room
    for index, each in enumerate(ROUNDS):
        for _ in range(2):
            yield Progress("Billows", index / len(ROUNDS))
            cloud = _evened(cloud, (most - len(cloud.depth)) // 2)
        cloud = yield from span(
            _swollen(rng, cloud, each), index / len(ROUNDS), (index + 1) / len(ROUNDS)
        )
    upright = dot(cloud.outward, normalize(cloud.positions))
    foot = np.exp(-cloud.depth / FOOT) * smoothstep(1.0, 0.6, upright) * cloud.puffiness
    foot *= smoothstep(FOOT, 0.3 * FOOT, cloud.spacing)
    return replace(cloud, shade=np.clip(0.3 * cloud.shade + foot, 0.0, 1.0))


def _evened(cloud: Heaps, room: int) -> Heaps:
    """The longest edges halved."""
    faces = cloud.faces
    spacing = cloud.spacing[faces]
    stretch = Triangles(faces, len(cloud.depth)).squared_edges(cloud.positions)
    stretch /= np.square(0.5 * (spacing + np.roll(spacing, -1, axis=1)))
    long = stretch[stretch > LONGEST_EDGE**2]
    if not len(long) or room < 1:
        return cloud
    # An open edge has one face, so this may count on no pairs.
    limit = LONGEST_EDGE**2 if len(long) <= room else np.partition(long, -room)[-room]
    parts = cloud.positions, cloud.outward, cloud.spacing, cloud.depth, cloud.puffiness, cloud.shade
    faces, values = split_edges(faces, np.vstack([*parts, cloud.carried]), stretch > limit)
    spacing, depth, puffiness, shade = values[6:10]
    return Heaps(faces, values[:3], spacing, depth, puffiness, shade, values[3:6], values[10:])


def _swollen(rng: Rng, cloud: Heaps, sizes: Round) -> Steps[Heaps]:
    triangles = Triangles(cloud.faces, len(cloud.depth))
    yield Progress("Billows", 0.0)
    # Smoothing would pull a sheet's open edge inward, but nothing is puffy there.
    softening = cloud.puffiness * (0.3 + 0.7 * smoothstep(2e-4, 3e-5, cloud.spacing))
    positions = (
        cloud.positions + (triangles.smoothed(cloud.positions, 2) - cloud.positions) * softening
    )
    yield Progress("Billows", 0.3)
    outward = normalize(triangles.smoothed(triangles.normals(positions), 2) + 1e-12)
    shade = cloud.shade.copy()

    def swell(part: slice) -> None:
        for octave in range(OCTAVES):
            size = LARGEST / LACUNARITY**octave
            across = size / cloud.spacing[part]
            strength = ramp(sizes.finest, 1.6 * sizes.finest, across)
            strength *= ramp(1.6 * sizes.coarsest, sizes.coarsest, across) * cloud.puffiness[part]
            strength *= smoothstep(0.0, 0.55, cloud.depth[part] / size)
            near = np.flatnonzero(strength > 0)
            index, strength = near + part.start, strength[near]
            key, rotation, shift = placement(rng, octave)
            noise = heaps(transform(rotation / size, pick(positions, index, 1)) + shift, key)
            positions[:, index] += pick(outward, index, 1) * (
                (noise + 0.25) * strength * (sizes.swell * size)
            )
            shade[index] -= noise * strength

    yield Progress("Billows", 0.6)
    parallel_map(swell, chunks(len(shade)))
    return replace(cloud, positions=positions, shade=shade, outward=outward)
