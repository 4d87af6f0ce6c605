"""The flow's history: which jets and eddies a parcel of air has passed, and what it met there."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..recipe.sections.giant import Flow
from .eddies import Eddies, Parcels, slide
from .turbulence import TurbulenceMap
from .zones import Zones

SMALLEST_EDDY = 1e-6
FEATURES_PER_EDDY = 1.6
CLOUD_SPECTRUM = 0.08
"""Clouds fade as this power of their size: so slowly that a close-up is as rich as the globe."""


class Age(NamedTuple):
    """A stretch of time, in which eddies of a range of sizes (radians) each turn once."""

    smallest: float
    largest: float
    per_octave: int
    spin: float
    shear: float
    cloud: float
    """How much of the cloud that formed then is still there."""
    memory: float
    """The share of today's tone that comes from the band where the air then was."""


RIPPLES = Age(0.0, 0.04, per_octave=2, spin=2.8, shear=0.0, cloud=0.27, memory=0.0)
"""The youngest eddies. They are small, so leaving them out of a draft moves nothing else."""

AGES = (
    Age(0.05, 0.2, per_octave=4, spin=5.6, shear=0.5, cloud=0.6, memory=0.3),
    Age(0.028, 0.17, per_octave=4, spin=3.8, shear=1.1, cloud=1.0, memory=0.42),
    Age(0.007, 0.12, per_octave=3, spin=1.6, shear=2.4, cloud=1.1, memory=0.28),
)
"""From the recent past backward. Old clouds have been drawn out into the finest filaments."""


@dataclass(frozen=True)
class Winds:
    zones: Zones
    weather: TurbulenceMap
    flow: Flow
    rng: Rng

    def rewind(self, age: Age, air: Parcels, at: Samples) -> tuple[Parcels, Floats]:
        """Where the air was when the age began, and the cloud that it has gathered since."""
        cloud = np.zeros(len(air.latitude), np.float32)
        shear = age.shear * self.flow.jets * self.flow.strength
        for half in range(2):
            air = slide(air, self.zones, shear / 2) if shear else air
            for eddies, seen in self._eddies(age, half, at):
                # Clouds fade out as a sample's footprint grows from 0.15 to 0.7 of the eddy.
                strength = age.cloud * seen * (eddies.size / 0.05) ** CLOUD_SPECTRUM
                shown = np.sqrt(air.stretch)
                shown *= -strength * at.spacing / eddies.size / 0.55
                shown += strength * 0.7 / 0.55
                air, found = eddies(air, self.weather)
                found *= np.clip(shown, 0.0, strength, out=shown)
                cloud += found
        return air, cloud

    def _eddies(self, age: Age, half: int, at: Samples) -> Iterator[tuple[Eddies, float]]:
        """Every other size that the samples resolve, smallest first, with its visibility."""
        flow = self.flow
        largest = age.largest * flow.eddy_size
        smallest = max(age.smallest * flow.eddy_size, SMALLEST_EDDY)
        count = math.ceil(age.per_octave * math.log2(largest / smallest))
        for step in reversed(range(half, count, 2)):
            size = largest * 2 ** (-step / age.per_octave)
            if seen := at.visibility(FEATURES_PER_EDDY / size):
                spin = age.spin * flow.turbulence * flow.strength * seen
                rng = self.rng.child(f"{age.largest} {step}")
                yield Eddies(rng, size, spin, 0.2 + 0.42 * flow.jets**2), seen
