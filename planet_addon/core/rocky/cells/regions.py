"""Distances and connected regions among the cells."""

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, Ints, Mask, pick
from ...numerics.sphere import dot
from .voronoi import Cells

FAR = 2.0


def nearest_of(cells: Cells, sources: Mask, reach: float) -> Steps[tuple[Ints, Floats]]:
    """Each cell's nearest source and the chord to it; `FAR` if there is none within `reach`.

    A front spreads from the sources, each cell adopting the best source that a neighbour knows.
    """
    points = cells.samples.points
    nearest = np.arange(cells.count)
    squares = np.where(sources, 0.0, FAR * FAR).astype(np.float32)
    front = np.flatnonzero(sources)
    while len(front):
        yield Progress("Distances", 0.5)
        targets = pick(cells.neighbours, front, 1)
        offered = nearest[front]
        gaps = pick(points, targets, 1) - pick(points, offered, 1)[:, None]
        offers = dot(gaps, gaps)
        side, giver = np.nonzero(offers < np.minimum(squares[targets], reach * reach))
        targets, offers = targets[side, giver], offers[side, giver]
        np.minimum.at(squares, targets, offers)
        best = offers == squares[targets]
        nearest[targets[best]] = offered[giver[best]]
        front = np.unique(targets)
    return nearest, np.sqrt(squares)


def connected(cells: Cells, members: Mask) -> Steps[Ints]:
    """For each member, the lowest cell of its connected region; other cells name themselves."""
    labels = np.arange(cells.count)
    joins = members & members[cells.neighbours] & (cells.neighbours < labels)
    high, low = np.nonzero(joins)[1], cells.neighbours[joins]
    while len(high):
        yield Progress("Regions", 0.5)
        labels[high] = low
        labels = find_roots(labels)
        apart = labels[high] != labels[low]
        a, b = labels[high[apart]], labels[low[apart]]
        high, low = np.maximum(a, b), np.minimum(a, b)
    return labels


def find_roots(links: Ints) -> Ints:
    """Where following the links leads: to items that link to themselves."""
    while not np.array_equal(further := links[links], links):
        links = further
    return links
