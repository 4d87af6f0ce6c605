"""Instances stand on lattices that are fixed to the globe, so every camera finds the same."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...engine.fields import Fields
from ...numerics.arrays import Floats, Ints, pick
from ...numerics.meshes.mesh import Mesh
from ...numerics.noise.lattice import AXIS_PRIMES, scramble
from ...numerics.sphere import cross, dot, normalize
from ..models import Model
from ..specimens import SIZE, SPECIMEN, TINT, TURN, VARIANTS, specimens
from .quadtree import QUADS, unpack
from .sampling import closeup_model
from .stitching import Patchwork
from .viewpoint import Viewpoint

MOST_CELLS = 260_000
"""Of each lattice. Past it, instances must be nearer to be drawn."""


class Plots(NamedTuple):
    """Cells of a lattice, with the ground at a point in each."""

    cells: Ints
    """(3, n) face, column and row."""
    luck: Floats
    """(6, n) from 0 to 1."""
    position: Floats
    fields: Fields
    pixels: Floats
    """Of an instance's height there."""


class Stand(NamedTuple):
    kind: Ints
    position: Floats
    size: Floats
    """(3, n) metres."""
    tint: Floats
    luck: Floats


@dataclass(frozen=True, eq=False)
class Plantable:
    patches: Patchwork
    positions: Floats
    """In planet radii."""
    fields: Fields
    viewpoints: Sequence[Viewpoint]
    height: float
    """Of what is planted, in planet radii."""
    key: int

    def chunk_pixels(self, top: float) -> Floats:
        grids = self.patches.grids
        centres, pixels = self.positions[:, grids[:, QUADS // 2, QUADS // 2]], np.zeros(len(grids))
        for level in np.unique(self.patches.chunk_levels).tolist():
            own, reach = self.patches.chunk_levels == level, 1.2 / 2**level
            seen = [view.pixels_per_radius(centres[:, own], reach, top) for view in self.viewpoints]
            pixels[own] = np.max(seen, axis=0)
        # It stands up, however slanted the ground is seen.
        return pixels * (1.5 * self.height)

    def strictness(self, pixels: Floats, level: int, least: float) -> float:
        """How many times the usual pixels an instance must have, for the cells to be few enough."""
        order = np.argsort(-pixels)
        cells = np.cumsum(4.0 ** np.maximum(level - self.patches.chunk_levels[order], 0))
        return max(float(pixels[order][cells > MOST_CELLS].max(initial=0.0)) / least, 1.0)

    def plots(self, level: int, chunks: Ints, strictness: float) -> Plots:
        cells, owner = _cells_in(self.patches, level, chunks)
        luck = self.luck(cells, level, 8)
        _, column, row = unpack(self.patches.chunks[owner])
        scale = 2.0 ** (self.patches.chunk_levels[owner] - level)
        x, y = (
            ((cells[axis] + luck[5 + axis]) * scale - start) * QUADS
            for axis, start in ((1, column), (2, row))
        )
        inside = np.flatnonzero((np.minimum(x, y) >= 0) & (np.maximum(x, y) < QUADS))
        x, y, owner = x[inside], y[inside], owner[inside]
        left, low = x.astype(np.intp), y.astype(np.intp)
        x, y = x - left, y - low
        # The corners of the very triangle that it stands on.
        is_right = x > y
        steps = ((0, 0), (~is_right, is_right), (1, 1))
        vertices = np.stack(
            [self.patches.grids[owner, low + up, left + across] for up, across in steps]
        )
        weights = np.stack([1.0 - np.maximum(x, y), np.abs(x - y), np.minimum(x, y)])
        position = (pick(self.positions, vertices, 1) * weights).sum(axis=1)
        light = weights.astype(np.float32)
        fields = {
            name: (pick(values, vertices, -1) * light).sum(axis=-2)
            for name, values in self.fields.items()
        }
        pixels = np.zeros(len(owner))
        for view in self.viewpoints:
            away = position - view.eye[:, None]
            np.maximum(
                pixels,
                view.pixels[0] / (2 * view.half_width * np.sqrt(dot(away, away))),
                out=pixels,
            )
        return Plots(
            cells[:, inside],
            luck[:6, inside],
            position,
            fields,
            pixels * (self.height / strictness),
        )

    def luck(self, cells: Ints, level: int, count: int) -> Floats:
        face, column, row = cells.astype(np.uint32) * AXIS_PRIMES
        keys = (
            (self.key + 977 * level + np.arange(count, dtype=np.int64)) * 0x632BE5AB & 0xFFFFFFFF
        ).astype(np.uint32)
        hashes = scramble(scramble(scramble(face ^ column) + row) + keys[:, None])
        return (scramble(hashes ^ (hashes >> np.uint32(16))) >> np.uint32(8)).astype(
            np.float32
        ) * 2.0**-24


def _cells_in(patches: Patchwork, level: int, chunks: Ints) -> tuple[Ints, Ints]:
    """The lattice's cells that each chunk touches, and the chunk of each."""
    shift = level - patches.chunk_levels[chunks].astype(np.int64)
    side = 1 << np.maximum(shift, 0)
    rank = np.arange(len(chunks)).repeat(side * side)
    row, column = np.divmod(
        np.arange(len(rank)) - (np.cumsum(side * side) - side * side)[rank], side[rank]
    )
    face, *corner = unpack(patches.chunks[chunks])
    left, low = ((each * side) >> np.maximum(-shift, 0) for each in corner)
    return np.stack([face[rank], left[rank] + column, low[rank] + row]), chunks[rank]


def instances_model(
    stands: Sequence[Stand], view: Viewpoint, radius: float, metre: float, origin: Floats
) -> Model | None:
    """Loose vertices for the instances, nearest first, after the faces of the specimens. `origin`
    is the close-up's, in scene units."""
    stand = Stand(*(np.concatenate(each, -1) for each in zip(*stands, strict=True)))
    if not len(stand.kind):
        return None
    away = stand.position - view.eye[:, None]
    order = np.argsort(dot(away, away))
    stand = Stand(*(pick(each, order, -1) for each in stand))
    made, spin = specimens(), 2 * np.pi * (stand.luck[3] * 61.0 % 1.0)
    corners = np.concatenate([each.corners for each in made], axis=1).reshape(3, -1)
    count = corners.shape[1]
    numbers = np.arange(len(made)).repeat([3 * each.shade.shape[1] for each in made])
    shades = np.hstack([each.shade for each in made]).repeat(3, axis=1)
    chosen = stand.kind * VARIANTS + (stand.luck[4] * 97.0 % 1.0 * VARIANTS).astype(np.intp)
    # Specimens are as small as a shrub, so that they do not show when the modifier is off.
    points = np.hstack([corners * (metre * radius), stand.position * radius - origin[:, None]])

    def after_specimens(own: Floats, instances: Floats) -> Floats:
        return np.hstack([np.broadcast_to(own, (3, count)), instances]).T

    attributes = {
        SPECIMEN: np.concatenate([numbers, chosen]),
        TURN: after_specimens(np.zeros(1), _upright(normalize(stand.position), spin)),
        SIZE: after_specimens(np.zeros(1), stand.size),
        TINT: after_specimens(shades, np.clip(stand.tint, 0.0, 0.9)),
    }
    model = closeup_model(
        Mesh.of_faces(points, np.arange(count).reshape(-1, 3)), points, attributes
    )
    return replace(model, origin=tuple(origin.tolist()))


def bare_model() -> Model:
    """For ground on which nothing stands: one specimen of no size, and no instances."""
    points = np.zeros((3, 3))
    attributes = {SPECIMEN: np.zeros(3, np.intp), TURN: points, SIZE: points, TINT: points}
    return closeup_model(Mesh.of_faces(points, np.arange(3)[None]), points, attributes)


def _upright(up: Floats, spin: Floats) -> Floats:
    """XYZ Euler angles that take +Z to `up`, after a spin about it."""
    east = normalize(cross(np.array([[1e-9], [0.0], [1.0]]), up))
    ahead = east * np.cos(spin) + cross(up, east) * np.sin(spin)
    left = cross(up, ahead)
    return np.stack(
        [
            np.arctan2(left[2], up[2]),
            -np.arcsin(ahead[2].clip(-1, 1)),
            np.arctan2(ahead[1], ahead[0]),
        ]
    )
