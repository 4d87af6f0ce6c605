"""Bends straight reaches into meanders, by warping the sample points at two scales."""

import functools
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, Ints
from ...numerics.curves import mix
from ...numerics.noise.bijective_warp import BijectiveWarp
from ...numerics.samples import Samples
from ...numerics.sphere import cross, dot
from .cell_surface import CellTraits


@dataclass(frozen=True)
class Meanders:
    bends: BijectiveWarp
    loops: BijectiveWarp

    def __call__(self, at: Samples, traits: CellTraits) -> "MeanderedPoints":
        # Rivers run true to their mouths, and those on plains have meanders of their own.
        freely = 1.0 - traits.offshore - traits.ponded
        return MeanderedPoints(self, at, freely, freely * mix(0.6, 1.0, traits.ruggedness))


@dataclass(frozen=True, eq=False)
class MeanderedPoints:
    winding: Meanders
    at: Samples
    bending: Floats
    looping: Floats

    @functools.cached_property
    def looped(self) -> Floats:
        return self.winding.loops(self.at, self.looping)

    @functools.cached_property
    def points(self) -> Floats:
        return self.winding.bends(Samples(self.looped, self.at.spacing), self.bending)

    @property
    def shifts(self) -> Floats:
        """(2, 3, n) how far the loops, and then the bends, moved each point."""
        shifts = np.stack([self.looped - self.at.points, self.points - self.looped])
        return shifts.astype(np.float32, copy=False)

    def stretch(self, index: Ints, directions: Floats) -> Floats:
        """How fast the moved points advance in these directions, at most, per radian."""
        points, step = self.at.points[:, index], min(self.at.spacing, 1e-3)
        squares = np.zeros(len(index), np.float32)
        for way in (directions, cross(points, directions)):
            beside = Samples(points + way * step, self.at.spacing)
            moved = MeanderedPoints(
                self.winding, beside, self.bending[index], self.looping[index]
            ).points
            squares += np.square(dot(moved - self.points[:, index], directions) / step)
        return np.sqrt(squares)
