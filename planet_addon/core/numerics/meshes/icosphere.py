"""The icosphere, as ten square grids and two poles.

The icosahedron's faces pair up into ten diamonds, a northern and a southern one at each of five
longitudes. Each is cut into a grid of squares, and each square into two triangles. So faces and
edges follow by slicing, and smooth noise can be interpolated across a diamond.

Arrays are (hemisphere, longitude, row, column). From a diamond's western corner, the row rises to
the north-east and the column to the south-east. It owns its two western sides, and borrows the
eastern ones from its neighbours.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Array, Floats, Ints
from ..sphere import direction, normalize
from .mesh import Mesh

NORTH, SOUTH = 0, 1
EDGE_ANGLE = np.arctan(2.0)
"""Radians along one of the icosahedron's edges."""

MOST_VISIBLE_CUTS = 32
"""While faces are large enough to see, they are made nearly equal. That creases each
grid along its diagonal, so finer spheres give some of it up to be smooth."""


def icosphere(level: int) -> Mesh:
    """Level 1 is the icosahedron, with a vertex on each pole."""
    cuts = 2 ** (level - 1)
    west = np.arange(10 * cuts * cuts, dtype=np.int32).reshape(2, 5, cuts, cuts)
    vertices = _with_eastern_sides(west)
    north, south, east = vertices[..., 1:, :-1], vertices[..., :-1, 1:], vertices[..., 1:, 1:]
    faces = np.stack([west, south, east, west, east, north], axis=-1).reshape(-1, 3)
    edges = np.stack([west, north, west, south, west, east], axis=-1).reshape(-1, 2)
    mesh = Mesh.of_faces(_points(cuts), faces)
    grid = (cuts, cuts) if cuts > MOST_VISIBLE_CUTS else None
    return replace(mesh, edges=edges, corner_edges=_corner_edges(west), grid=grid)


def _points(cuts: int) -> Floats:
    longitudes = np.arange(5) * (2 * np.pi / 5) + np.pi
    upper = direction(np.arctan(0.5), longitudes).T
    lower = direction(-np.arctan(0.5), longitudes + np.pi / 5).T
    pole = np.tile([0.0, 0.0, 1.0], (5, 1))
    pairs = (upper, lower), (pole, _next(upper)), (lower, -pole), (_next(upper), _next(lower))
    blend = np.zeros((3, 10, cuts, cuts), np.float32)
    for pair, weight in zip(pairs, _corner_weights(cuts), strict=True):
        blend += np.vstack(pair, dtype=np.float32).T[..., None, None] * weight.astype(np.float32)
    poles = np.array([[0, 0], [0, 0], [1, -1]], np.float32)
    return np.hstack([normalize(blend.reshape(3, -1)), poles])


def _corner_weights(cuts: int) -> tuple[Floats, ...]:
    """Of a diamond's western, northern, southern and eastern corners, spacing its sides evenly."""
    column = np.arange(cuts) * (EDGE_ANGLE / cuts)
    row = column[:, None]
    if cuts <= MOST_VISIBLE_CUTS:
        west, east = EDGE_ANGLE - np.maximum(row, column), np.minimum(row, column)
        return tuple(np.sin(angle) for angle in (west, row - east, column - east, east))
    rows, columns = ((np.sin(EDGE_ANGLE - along), np.sin(along)) for along in (row, column))
    return tuple(of_row * of_column for of_column in columns for of_row in rows)


def _with_eastern_sides(own: Ints) -> Ints:
    """The grids of vertex numbers with a last row and column. The poles are numbered last."""
    whole = np.pad(own, ((0, 0), (0, 0), (0, 1), (0, 1)))
    whole[NORTH, :, -1, 0], whole[SOUTH, :, 0, -1] = own.size, own.size + 1
    whole[NORTH, :, -1, 1:] = _next(own[NORTH, :, ::-1, 0])
    whole[NORTH, :, :-1, -1] = own[SOUTH, :, :, 0]
    whole[SOUTH, :, -1, :-1] = _next(own[NORTH, :, 0, :])
    whole[SOUTH, :, 1:, -1] = _next(own[SOUTH, :, 0, ::-1])
    return whole


def _corner_edges(own: Ints) -> Ints:
    """Each vertex but the poles starts three edges: one rising, one falling and one level."""
    rising, falling, level = 3 * own, 3 * own + 1, 3 * own + 2
    far_rising, far_falling = np.roll(rising, -1, axis=3), np.roll(falling, -1, axis=2)
    far_falling[NORTH, :, -1] = _next(rising[NORTH, :, ::-1, 0])
    far_rising[NORTH, :, :, -1] = rising[SOUTH, :, :, 0]
    far_falling[SOUTH, :, -1] = _next(falling[NORTH, :, 0, :])
    far_rising[SOUTH, :, :, -1] = _next(falling[SOUTH, :, 0, ::-1])
    return np.stack([falling, far_rising, level, level, far_falling, rising], axis=-1).ravel()


def _next(diamonds: Array) -> Array:
    """The same of the neighbour to the east."""
    return np.roll(diamonds, -1, axis=0)
