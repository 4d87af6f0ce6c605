"""Craters of every size and age, each wiping out the older ones under it.

The count of craters larger than a diameter falls as that diameter squared. Sizes are laid from the
largest down. A crater erases the relief of its near equals, and records its date so that smaller,
older ones are left out of it.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Grid, Hits, Scatter
from ...recipe.sections.craters import Craters
from .bedrock import RELIEF_FIELDS, field_or_zeros, rubble
from .profile import REACH, Crater, crater

GRIDS_PER_OCTAVE = 4
"""One of these holds the late craters, which fell after the lava had flooded the basins."""

LATE_SHARE = 0.2
SETTLING = {"slumped": 0.14, "bowls": 0.33}
"""The share of relief that each step down in size puts beyond a new crater's power to erase."""

HUMMOCK_SIZE = 0.03
HUMMOCK_HEIGHT = 0.0009


@dataclass(frozen=True)
class Impacts(Layer):
    """Lays hashed craters a size at a time, four sizes to an octave."""

    reads = (*RELIEF_FIELDS, "rubble", "speckle")
    may_read = ("resurfaced",)
    writes = (*RELIEF_FIELDS, "old_exposure", "young_exposure", "crater_floor")

    rng: Rng
    craters: Craters
    hummock_height: float = HUMMOCK_HEIGHT

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        craters = self.craters
        scatter = Scatter(self.rng, at, frames=5)
        total, late = np.zeros_like(fields["relief"]), fields["young_craters"].copy()
        fresh, late_fresh, hollow = (np.zeros_like(fields["speckle"]) for _ in range(3))
        # Smooth plains between the craters keep their density uneven.
        plains = 0.5 * smoothstep(0.0, 0.5, rubble(fields, 0.25))
        resurfaced = np.maximum(field_or_zeros(fields, "resurfaced"), plains)
        hummocks = rubble(fields, HUMMOCK_SIZE) * mix(1.0, 0.25, ramp(0.2, 0.6, resurfaced))
        total += hummocks * (self.hummock_height * craters.density * craters.depth)
        erasable = total.copy()

        for grid in scatter.grids(craters.largest, GRIDS_PER_OCTAVE):
            is_late = grid.rank % GRIDS_PER_OCTAVE == GRIDS_PER_OCTAVE - 1
            is_bowl = grid.radius < 2 * craters.bowls
            smallness = min(max(math.log2(craters.largest / grid.radius) / 2 - 1, 0.0), 1.0)
            hits = scatter.hits(grid, REACH, self.chance(grid, is_late, smallness))
            index = hits.indices
            date = 0.75 + 0.25 * hits.draws[0] if is_late else 0.85 * hits.draws[0]
            wear = self.worn(hits, date, is_late, smallness)
            shape = self.shape(hits, grid, wear, fields, at.spacing)

            # Smaller craters are never as old, so they return to ground that large ones cleared.
            before = resurfaced.take(index)
            survival = smoothstep(-0.3, 0.05, date - before * (1.0 - 0.2 * smallness))
            strength = hits.visibility(at.spacing) * survival
            cover = shape.cover * strength
            relief = shape.relief * strength * craters.depth
            change = -erasable.take(index) * cover * (1.0 - 0.4 * wear)
            if is_late:
                late[index] += relief
            else:
                change += relief
            total[index] += change
            erasable[index] += change
            erasable *= 1.0 - SETTLING["bowls" if is_bowl else "slumped"]
            resurfaced[index] = np.maximum(before, cover * (0.3 + 0.65 * date))
            newness = self.newness(wear, is_bowl)
            exposed = (shape.wall * strength + 0.25 * cover) * newness
            (late_fresh if is_late else fresh)[index] += exposed * (0.34 if is_late else 0.17)
            if not is_bowl:
                hollow[index] += (
                    strength * ramp(0.8, 0.3, hits.distance) - hollow.take(index)
                ) * cover

        marked = {"old_exposure": fresh, "young_exposure": late_fresh, "crater_floor": hollow}
        return {
            "relief": fields["relief"] + total,
            "old_craters": total,
            "young_craters": late,
            **marked,
        }

    def chance(self, grid: Grid, is_late: bool, smallness: float) -> float:
        return self.craters.density * (LATE_SHARE if is_late else 1.0 - 0.45 * smallness)

    def worn(self, hits: Hits, date: Floats, is_late: bool, smallness: float) -> Floats:
        """Small craters wear away soonest."""
        wear = (1.0 - date) ** ((2.4 - 2.0 * self.craters.wear) * (1.0 - 0.62 * smallness))
        return wear * min(4 * self.craters.wear, 1.0)

    def shape(self, hits: Hits, grid: Grid, wear: Floats, fields: Fields, spacing: float) -> Crater:
        return crater(hits, grid.radius, wear, self.craters.bowls, fields, spacing)

    def newness(self, wear: Floats, is_bowl: bool) -> Floats:
        """How bright the walls still are."""
        return np.square(np.square(1.0 - wear))
