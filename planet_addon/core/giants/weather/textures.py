"""Where the air has been, and noise that formed along its way and has been stretched ever since."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import mix
from ...numerics.noise import Warp, perlin
from ...numerics.noise.cascade import Cascade
from ...numerics.noise.grain import Grain
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import direction, latitude, longitude, normalize
from ...recipe.sections.giant import Flow
from ..eddies import Eddies, Parcels
from ..zones import along
from .currents import Currents

HISTORY = ((1.5, 0, 0.6), (0.3, 0, 0.5), (0.8, 1, 1.0), (1.1, 2, 1.0))
"""From the present backward: the jets' time, then a spell of eddies and its time."""
LARGEST_RIPPLE, RIPPLES_PER_OCTAVE, RIPPLE_SPIN = 0.026, 2.5, 3.4
RUFFLE = 0.016
"""Radians, so that no storm is a true ellipse."""

OLD = Grain(9.0, (1.0, 0.75, 0.42))
MATURE = Grain(13.0, (1.0, 0.55, 0.3))
RIBBONS = Grain(12.0, (1.0, 0.45))
YOUNG = Grain(34.0, (0.8, 0.85, 0.8, 0.6, 0.4))
GRAIN_FREQUENCY, GRAIN = 110.0, (0.7, 0.9, 0.85, 0.72, 0.58, 0.46, 0.37, 0.3, 0.24, 0.2, 0.16, 0.13)
GRAIN_AGES = (1.0, 0.8, 0.55, 0.35, 0.2)
"""The share of the latest flow that each octave has lived through. Small clouds are young, and so
lie across the filaments, which would otherwise look like marbled paper."""


class AirMarks(NamedTuple):
    old: Floats
    mature: Floats
    ribbons: Floats
    young: Floats
    grain: Floats
    swells: Floats
    """The grain with its finest parts weakened, since cloud has no steep relief."""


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
            spin *= (size / largest) ** 0.2  # or together they would comb the cloud into grain
            air, found = Eddies(self.rng.child(step), size, spin, 0.5)(air, self.currents.ripples)
            cloud += found * (seen * (size / largest) ** 0.3)
        ruffled = Warp(
            self.rng.child("ruffles"), RUFFLE * min(flow.strength * flow.turbulence, 1.0), 11.0, 3
        )(at)
        return normalize(direction(air.latitude, air.longitude) + ruffled - at.points), cloud

    def trace(self, points: Floats, wave: Floats, jets: Floats) -> list[Floats]:
        """(2, n) longitudes and latitudes: lately, and before each part of the history."""
        flow, past = self.flow, []
        place = np.stack([longitude(points), np.clip(latitude(points) + wave, -1.5707, 1.5707)])
        for shear, spell, time in HISTORY:
            place[0] -= along(jets, place[1]) * (shear * flow.jets * flow.strength)
            past.append(place)
            place = self.currents.upstream(spell, place, time * flow.turbulence * flow.strength)
        return [*past, place]

    def textures(self, places: list[Floats], at: Samples) -> AirMarks:
        size, drawn_out = self.flow.eddy_size, 1.0 + 0.3 * self.flow.jets**2

        def noise(name: str, grain: Grain, age: int, length: float) -> Floats:
            scale = np.array([[1.0], [1.0], [length]], np.float32) / (size * max(length / 1.6, 1.0))
            stretched = Samples(places[age] * scale, at.spacing * (1.2 + 0.7 * age) / size)
            return grain(self.rng.child(name), stretched)

        squeeze = np.array([[1.0], [1.0], [1.25]], np.float32)
        drawn = [mix(at.points, places[0], share) * squeeze for share in GRAIN_AGES]
        latest = Samples(drawn[0], 1.2 * at.spacing)
        grain = Cascade.of(self.rng, perlin, latest, GRAIN_FREQUENCY / size, len(GRAIN), drawn, 0.4)
        return AirMarks(
            noise("old", OLD, 4, drawn_out),
            noise("mature", MATURE, 2, drawn_out),
            noise("ribbons", RIBBONS, 1, 1.5 * drawn_out),
            noise("young", YOUNG, 1, drawn_out),
            grain(0, GRAIN).seen,
            grain(0, [each * 0.52**octave for octave, each in enumerate(GRAIN)]).seen,
        )
