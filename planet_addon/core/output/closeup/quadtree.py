"""A balanced quadtree of square chunks over the six faces of the cube sphere."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, Ints
from ...numerics.sphere import CUBE_FACES, normalize

QUADS = 16
"""Along each side of a chunk."""

FIRST_LEVEL = 2
PLACE_BITS = 24
NEIGHBOURS = np.array([(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1) if i or j]).T

Sharpness = Callable[[Floats, float], Floats]
"""Pixels per planet radius, for chunks with these (3, n) directions and this reach."""


def quad_size(level: int) -> float:
    """Radians across a quad."""
    return math.pi / 2 / (QUADS * 2**level)


def pack(face: Ints, column: Ints, row: Ints) -> Ints:
    return (((face.astype(np.int64) << PLACE_BITS) + column) << PLACE_BITS) + row


def unpack(keys: Ints) -> tuple[Ints, Ints, Ints]:
    mask = (1 << PLACE_BITS) - 1
    return keys >> (2 * PLACE_BITS), (keys >> PLACE_BITS) & mask, keys & mask


def directions(face: Ints, right: Floats, up: Floats) -> Floats:
    """Unit vectors for places from 0 to 1 on the faces of the tangent-adjusted cube."""
    out, across, upward = (CUBE_FACES[:, axis].T[:, face] for axis in range(3))
    x, y = np.tan((right - 0.5) * (np.pi / 2)), np.tan((up - 0.5) * (np.pi / 2))
    return normalize(out + across * x + upward * y)


def beside(keys: Ints, level: int, right: Ints | int, up: Ints | int) -> Ints:
    """The chunks a step away on the same level, round the cube's edges where need be."""
    face, column, row = unpack(keys)
    just_over, count = 0.501, 2**level
    places = (column + 0.5 + just_over * right) / count, (row + 0.5 + just_over * up) / count
    points = directions(*np.broadcast_arrays(face, *places))
    along = np.einsum("fak,k...->af...", CUBE_FACES, points)
    face = along[0].argmax(axis=0)
    out, across, upward = (np.take_along_axis(each, face[None], 0)[0] for each in along)
    column, row = (
        np.clip((np.arctan(each / out) * (2 / np.pi) + 0.5) * count, 0, count - 1).astype(np.int64)
        for each in (across, upward)
    )
    return pack(face, column, row)


def children(keys: Ints) -> Ints:
    face, column, row = (each[:, None] for each in unpack(keys))
    right, up = np.array([0, 1, 0, 1]), np.array([0, 0, 1, 1])
    return pack(face, 2 * column + right, 2 * row + up).ravel()


def parents(keys: Ints) -> Ints:
    face, column, row = unpack(keys)
    return pack(face, column >> 1, row >> 1)


@dataclass(frozen=True, eq=False)
class Quadtree:
    nodes: dict[int, Ints]
    """Every chunk by level, those that are split included."""
    leaves: dict[int, Ints]

    @property
    def leaf_count(self) -> int:
        return sum(map(len, self.leaves.values()))


def choose_chunks(sharpness: Sharpness, vertices: int, finest: float) -> Steps[Quadtree]:
    """Split the chunks that look largest, until quads are a pixel wide or the budget is spent."""
    most_leaves = vertices // (QUADS * QUADS + 2)
    keys = _roots()
    ceiling = np.full(len(keys), np.inf)
    candidates: dict[int, tuple[Ints, Floats]] = {}
    level, cut = FIRST_LEVEL, 1.0
    while len(keys) and quad_size(level + 1) >= finest:
        yield Progress("Choosing chunks", level / 20)
        face, column, row = unpack(keys)
        centres = directions(face, (column + 0.5) / 2**level, (row + 0.5) / 2**level)
        pixels = sharpness(centres, 0.8 * QUADS * quad_size(level)) * quad_size(level)
        pixels = np.minimum(pixels, ceiling)  # so that a split chunk's parent is always split
        candidates[level] = keys, pixels
        ranked = np.sort(np.concatenate([each for _, each in candidates.values()]))[::-1]
        cut = max(cut, float(ranked[most_leaves // 3]) if len(ranked) > most_leaves // 3 else 0.0)
        keys, ceiling = children(keys[pixels > cut]), np.repeat(pixels[pixels > cut], 4)
        level += 1

    while True:  # balancing adds chunks, so the cut rises until they fit too
        tree = _balanced({level: keys[size > cut] for level, (keys, size) in candidates.items()})
        if tree.leaf_count <= max(most_leaves, len(_roots())):
            return tree
        cut *= max(1.01, math.sqrt(tree.leaf_count / max(most_leaves, 1)))


def _roots() -> Ints:
    return pack(*np.indices((6, 2**FIRST_LEVEL, 2**FIRST_LEVEL)).reshape(3, -1))


def _balanced(wanted: dict[int, Ints]) -> Quadtree:
    """Split these, and whatever else keeps touching leaves within one level of each other."""
    none = np.zeros(0, np.int64)
    split: dict[int, Ints] = {}
    forced = none
    for level in sorted(wanted, reverse=True):
        split[level] = np.union1d(wanted[level], forced)
        around = beside(split[level][:, None], level, *NEIGHBOURS).ravel()
        forced = parents(np.concatenate([split[level], around]))
    nodes = {FIRST_LEVEL: _roots()}
    nodes |= {level + 1: children(keys) for level, keys in sorted(split.items()) if len(keys)}
    leaves = {level: np.setdiff1d(keys, split.get(level, none)) for level, keys in nodes.items()}
    return Quadtree(nodes, {level: keys for level, keys in leaves.items() if len(keys)})
