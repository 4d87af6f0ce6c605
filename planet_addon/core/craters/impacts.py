"""Craters of every size and age, each wiping out the older ones under it.

The count of craters larger than a diameter falls as that diameter squared. Sizes are laid from the
largest down. A crater erases the relief of its near equals, and records its date so that smaller,
older ones are left out of it. Adds `fresh`: how much newly dug, bright rock shows.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..curves import mix, ramp, smoothstep
from ..layers import Fields
from ..randomness import Stream
from ..recipe.craters import Craters
from ..samples import Samples
from .bedrock import marks, rubble
from .profile import REACH, crater
from .scatter import Scatter

GRIDS_PER_OCTAVE = 4
"""One of these holds the late craters, which fell after the lava had flooded the basins."""

LATE_CHANCE = 0.16
SETTLING = 0.13
"""The share of relief that each step down in size puts beyond a new crater's power to erase."""

HUMMOCK_SIZE = 0.03
HUMMOCK_HEIGHT = 0.0016


@dataclass(frozen=True)
class Impacts:
    stream: Stream
    craters: Craters

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        craters = self.craters
        scatter = Scatter(self.stream, at)
        settled, late = np.zeros_like(fields["scar"]), fields["late_scar"].copy()
        recent = np.zeros_like(settled)
        fresh = marks(fields, "fresh")
        resurfaced = np.maximum(marks(fields, "resurfaced"), self._plains(fields))

        for grid in scatter.grids(craters.largest, GRIDS_PER_OCTAVE):
            is_late = grid.rank % GRIDS_PER_OCTAVE == GRIDS_PER_OCTAVE - 1
            hits = scatter.hits(grid, REACH, craters.density * (LATE_CHANCE if is_late else 0.9))
            index = hits.index
            date = 0.75 + 0.25 * hits.luck[0] if is_late else 0.85 * hits.luck[0]
            wear = (1.0 - date) ** (1.7 - 1.45 * craters.wear) * min(4 * craters.wear, 1.0)
            shape = crater(hits, grid.radius, wear, craters.bowls, fields, at.spacing)
            before = resurfaced.take(index)
            strength = hits.visibility(at.spacing) * smoothstep(-0.3, 0.05, date - before)
            cover = shape.cover * strength
            relief = shape.relief * strength * craters.depth
            kept = recent.take(index) * (1.0 - cover * (1.0 - 0.5 * wear))
            if is_late:
                late[index] += relief
            recent[index] = kept if is_late else kept + relief
            resurfaced[index] = np.maximum(before, cover * (0.25 + 0.7 * date))
            fresh[index] += (
                (0.75 * shape.wall * strength + 0.25 * cover) * date**4 * (0.5 if is_late else 0.3)
            )
            settled += SETTLING * recent
            recent *= 1.0 - SETTLING

        hummocks = rubble(fields, HUMMOCK_SIZE) * (HUMMOCK_HEIGHT * craters.density * craters.depth)
        scar = (
            fields["scar"]
            + settled
            + recent
            + hummocks * mix(1.0, 0.25, ramp(0.2, 0.6, resurfaced))
        )
        return {"scar": scar, "late_scar": late, "fresh": fresh}

    def _plains(self, fields: Fields) -> Floats:
        """The date of smooth ground between the craters, which keeps their density uneven."""
        return 0.55 * smoothstep(0.0, 0.5, rubble(fields, 0.25))
