"""Where the air has been, and noise that formed along its way and has been stretched ever since."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.noise import Warp
from ...numerics.noise.grain import Grain
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import direction, latitude, longitude, normalize
from ...recipe.sections.giant import Flow
from ..eddies import Eddies, Parcels
from ..zones import along
from .currents import SPELLS, Currents

SHEARS = (0.8, 0.8, 1.1, 1.6)
"""The jets' time before each spell of eddies, and after the last."""
LARGEST_RIPPLE, RIPPLES_PER_OCTAVE, RIPPLE_SPIN = 0.026, 2.5, 3.4
RUFFLE = 0.012
"""Radians, so that no storm is a true ellipse."""

OLD = Grain(9.0, (1.0, 0.75, 0.42))
MATURE = Grain(13.0, (1.0, 0.55, 0.3))
RIBBONS = Grain(12.0, (1.0, 0.45))
YOUNG = Grain(34.0, (0.8, 0.85, 0.8, 0.6, 0.4))
GRAIN = Grain(110.0, (0.7, 0.9, 0.85, 0.75, 0.7, 0.65, 0.6, 0.55, 0.5, 0.45, 0.4, 0.3))


class Textures(NamedTuple):
    old: Floats
    mature: Floats
    ribbons: Floats
    young: Floats
    grain: Floats


@dataclass(frozen=True)
class Tracer:
    currents: Currents
    flow: Flow
    rng: Rng

    def ripple(self, at: Samples) -> tuple[Floats, Floats]:
        """Where the eddies too small for the chart took the air from, and the cloud of those."""
        flow, cloud = self.flow, np.zeros(at.points.shape[1], np.float32)
        largest = LARGEST_RIPPLE * flow.eddy_size
        count = math.ceil(RIPPLES_PER_OCTAVE * math.log2(largest / max(2.0 * at.spacing, 1e-6)))
        air = Parcels(latitude(at.points), longitude(at.points), np.ones_like(cloud))
        for step in reversed(range(count if flow.strength else 0)):
            size = largest * 2 ** (-step / RIPPLES_PER_OCTAVE)
            seen = at.visibility(1.6 / size)
            spin = RIPPLE_SPIN * math.sqrt(flow.turbulence * flow.strength) * seen
            air, found = Eddies(self.rng.child(step), size, spin, 0.5)(air, self.currents.ripples)
            cloud += found * (seen * (size / largest) ** 0.15)
        ruffled = Warp(self.rng.child("ruffles"), RUFFLE * min(flow.strength, 1.0), 9.0, 2)(at)
        return normalize(direction(air.latitude, air.longitude) + ruffled - at.points), cloud

    def trace(self, points: Floats, wave: Floats, jets: Floats) -> list[Floats]:
        """(2, n) longitudes and latitudes: lately, and before each spell."""
        flow, past = self.flow, []
        place = np.stack([longitude(points), np.clip(latitude(points) + wave, -1.5707, 1.5707)])
        for spell, shear in enumerate(SHEARS):
            place[0] -= along(jets, place[1]) * (shear * flow.jets * flow.strength)
            past.append(place)
            if spell < SPELLS:
                place = self.currents.upstream(spell, place, flow.turbulence * flow.strength)
        return past

    def textures(self, places: list[Floats], spacing: float) -> Textures:
        size, drawn_out = self.flow.eddy_size, 1.0 + 0.3 * self.flow.jets**2

        def noise(name: str, grain: Grain, age: int, length: float) -> Floats:
            scale = np.array([[1.0], [1.0], [length]], np.float32) / (size * max(length / 1.6, 1.0))
            stretched = Samples(places[age] * scale, spacing * (1.2 + 0.9 * age) / size)
            return grain(self.rng.child(name), stretched)

        return Textures(
            noise("old", OLD, 3, drawn_out),
            noise("mature", MATURE, 2, drawn_out),
            noise("ribbons", RIBBONS, 1, 1.5 * drawn_out),
            noise("young", YOUNG, 1, drawn_out),
            noise("grain", GRAIN, 0, 1.25),
        )
