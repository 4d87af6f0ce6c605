"""Flow routing by steepest descent, with every depression drained to the sea.

Depressions are joined over their lowest passes, a minimum spanning tree of the basins (Cordonnier,
Bovy and Braun 2019). Sums along the resulting tree use pointer jumping, which doubles its stride
each round, so a river of 1,000 cells takes ten rounds.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, Ints, Mask, pick
from ...numerics.sphere import dot
from ..cells.regions import find_roots
from ..cells.voronoi import Cells


@dataclass(frozen=True, eq=False)
class FlowTree:
    receivers: Ints
    """The neighbour that each cell drains to. A sink drains to itself."""

    def strides(self) -> Iterator[tuple[Ints, Ints]]:
        """The cells with 1, 2, 4... more below them, and the cells that far down."""
        ahead = self.receivers.copy()
        going = ahead != np.arange(len(ahead))
        cells = np.flatnonzero(going)
        while len(cells):
            below = ahead[cells]
            yield cells, below
            onward = going[below]
            ahead[cells], going[cells] = ahead[below], onward
            cells = cells[onward]

    def accumulate(self, amounts: Floats) -> Floats:
        """Each cell's amount plus all those upstream."""
        totals = amounts.astype(np.float64)
        for cells, below in self.strides():
            totals += np.bincount(below, totals[cells], len(totals))
        return totals

    def filled(self, heights: Floats) -> Floats:
        """The highest ground between each cell and its sink: the level that its pit fills to."""
        levels = heights.copy()
        for cells, below in self.strides():
            levels[cells] = np.maximum(levels[cells], levels[below])
        return levels

    def breached(self, heights: Floats) -> Floats:
        """The lowest ground upstream of each cell: every pit's rim cut through."""
        levels = heights.copy()
        for cells, below in self.strides():
            lower = levels[cells] < levels[below]
            np.minimum.at(levels, below[lower], levels[cells[lower]])
        return levels

    def solve(self, own: Floats, carried: Floats) -> Floats:
        """`x = own + carried * x[receivers]`, and `own` at the sinks."""
        own, carried = own.copy(), carried.copy()
        for cells, below in self.strides():
            own[cells] += carried[cells] * own[below]
            carried[cells] *= carried[below]
        return own


@dataclass(frozen=True, eq=False)
class FlowRouter:
    """Routes water over the cells that are not sinks. There must be a sink."""

    count: int
    land: Ints
    neighbours: Ints
    nearness: Floats

    @classmethod
    def over(cls, cells: Cells, sinks: Mask) -> "FlowRouter":
        land = np.flatnonzero(~sinks)
        neighbours = np.ascontiguousarray(pick(cells.neighbours, land, 1).T)
        gaps = pick(cells.samples.points, neighbours, 1) - cells.samples.points[:, land, None]
        return cls(cells.count, land, neighbours, 1 / np.sqrt(dot(gaps, gaps) + 1e-20))

    def __call__(self, heights: Floats) -> Steps[FlowTree]:
        yield Progress("Rivers", 0.0)
        land, rows = self.land, np.arange(len(self.land))
        slopes = (heights[land, None] - heights[self.neighbours]) * self.nearness
        steepest = slopes.argmax(axis=1)
        receivers = np.arange(self.count)
        receivers[land] = np.where(
            slopes[rows, steepest] > 0, self.neighbours[rows, steepest], land
        )
        yield Progress("Rivers", 0.0)
        yield from self._open_pits(receivers, heights)
        return FlowTree(receivers)

    def _open_pits(self, receivers: Ints, heights: Floats) -> Steps[None]:
        drained = self.count
        names = np.full(self.count, drained)
        names[self.land] = self.land
        basins = names[find_roots(receivers)]
        rows = np.flatnonzero(basins[self.land] != drained)
        inner, outer = self.land[rows], self.neighbours[rows]
        row, side = np.nonzero(basins[outer] > basins[inner, None])
        passes = np.stack([inner[row], outer[row, side]])
        # One strict order of the passes leaves pairs of basins as the only possible loops.
        rims = heights[passes]
        passes = passes[:, np.argsort(rims.max(axis=0) + 1e-6 * rims.min(axis=0), kind="stable")]
        sides = basins[passes]
        while passes.size:
            yield Progress("Rivers", 0.5)
            pits, first = np.unique(sides.T.ravel(), return_index=True)
            pits, (choice, side) = pits[pits != drained], np.divmod(first[pits != drained], 2)
            merged = np.arange(drained + 1)
            merged[pits] = others = sides[1 - side, choice]
            stays = (merged[others] == pits) & (pits < others)
            merged[pits[stays]] = pits[stays]
            choice, side = choice[~stays], side[~stays]
            _reverse(receivers, passes[side, choice], passes[1 - side, choice])
            sides = find_roots(merged)[sides]
            apart = sides[0] != sides[1]
            passes, sides = passes[:, apart], sides[:, apart]


def _reverse(receivers: Ints, cells: Ints, targets: Ints) -> None:
    """Drain the cells to the targets, and turn round the paths from them to their pits."""
    while len(cells):
        below = receivers[cells]
        receivers[cells] = targets
        onward = below != cells
        cells, targets = below[onward], cells[onward]


def sinks_of(heights: Floats, sea: Mask) -> Mask:
    """The sea, or the lowest cell of a world that has none."""
    return sea if sea.any() else np.arange(len(heights)) == heights.argmin()
