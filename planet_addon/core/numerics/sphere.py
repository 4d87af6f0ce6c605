"""Geometry on the unit sphere. +Z is north; longitude 0 is +X and 90 E is +Y.

Products are written out because BLAS is slow on thin matrices and starts threads of its own.
"""

import numpy as np

from .arrays import Floats

CUBE_FACES = np.array(
    [
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
        [[-1, 0, 0], [0, -1, 0], [0, 0, 1]],
        [[0, 1, 0], [-1, 0, 0], [0, 0, 1]],
        [[0, -1, 0], [1, 0, 0], [0, 0, 1]],
        [[0, 0, 1], [0, 1, 0], [-1, 0, 0]],
        [[0, 0, -1], [0, 1, 0], [1, 0, 0]],
    ]
)
"""Each face's outward, right and up axes, as seen from outside."""


def dot(a: Floats, b: Floats) -> Floats:
    product: Floats = a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    return product


def cross(a: Floats, b: Floats) -> Floats:
    return np.stack([a[i] * b[j] - a[j] * b[i] for i, j in ((1, 2), (2, 0), (0, 1))])


def normalize(vectors: Floats) -> Floats:
    return vectors / np.sqrt(dot(vectors, vectors))


def transform(matrix: Floats, vectors: Floats) -> Floats:
    """`matrix @ vectors` for (3, n) vectors, in their precision."""
    columns = matrix.astype(vectors.dtype).T[:, :, None]
    result: Floats = columns[0] * vectors[0]
    result += columns[1] * vectors[1]
    result += columns[2] * vectors[2]
    return result


def direction(latitude: Floats | float, longitude: Floats | float) -> Floats:
    """Unit vectors for angles in radians, which broadcast against each other."""
    across = np.cos(latitude)
    parts = across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)
    return np.stack(np.broadcast_arrays(*parts))


def latitude(points: Floats) -> Floats:
    return np.arctan2(points[2], np.sqrt(points[0] * points[0] + points[1] * points[1]))


def longitude(points: Floats) -> Floats:
    return np.arctan2(points[1], points[0])


def cube_direction(face: int, right: Floats, up: Floats) -> Floats:
    """Unit vectors for coordinates from -1 to 1 on a face of the tangent-adjusted cube."""
    x, y = np.broadcast_arrays(np.tan(right * (np.pi / 4)), np.tan(up * (np.pi / 4)))
    return normalize(np.stack([out + a * x + b * y for out, a, b in CUBE_FACES[face].T.tolist()]))


def even_directions(count: int) -> Floats:
    """A Fibonacci spiral: each point stands for the same area, which suits taking shares."""
    index = np.arange(count)
    golden_angle = np.pi * (3 - np.sqrt(5))
    points = direction(np.arcsin(1 - (2 * index + 1) / count), index * golden_angle)
    return points.astype(np.float32)
