"""Changing the size of a grid."""

import numpy as np

from .arrays import Floats


def shrink(grid: Floats, rows: int, columns: int) -> Floats:
    """Averaged down to at most this size."""
    for axis, size in enumerate((rows, columns)):
        if grid.shape[axis] > size:
            edges = np.rint(np.linspace(0, grid.shape[axis], size + 1)).astype(np.intp)
            counts = np.expand_dims(np.diff(edges), 1 - axis).astype(grid.dtype)
            grid = np.add.reduceat(grid, edges[:-1], axis) / counts
    return grid
