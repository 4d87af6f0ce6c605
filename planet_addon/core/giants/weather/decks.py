"""Three decks of cloud, each of its own age, so that their filaments cross and do not nest.

The deepest has been stirred longest. Pale sheets lie over it, bright ribbons over those, and tiny
heaps stand on top.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import bell, mix, ramp, smoothstep, soft_limit
from ...numerics.noise import Warp
from ...numerics.noise.grain import Grain
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Scatter
from ...numerics.sphere import direction, latitude, longitude, normalize
from ...recipe.sections.giant import Flow
from ..eddies import Eddies, Parcels
from ..festoons import festoons
from ..ovals import Oval, pass_storms
from ..zones import Zones, along
from .currents import SPELLS, Currents, Outlook

SHEARS = (0.55, 0.8, 1.1, 1.6)
"""The jets' time before each spell of eddies, and after the last."""
MEMORIES = (0.2, 0.4, 0.28, 0.12)
"""The share of today's tone that comes from the band where the air then was."""
LARGEST_RIPPLE, RIPPLES_PER_OCTAVE, RIPPLE_SPIN = 0.026, 2.5, 3.0
LARGEST_SPOT, SMALLEST_SPOT = 0.011, 0.003
LARGEST_HEAP, SMALLEST_HEAP = 0.0017, 2e-5
"""Radii, in radians."""
HEAP_HEIGHT = 0.3
"""Of the largest, as a share of the cloud relief."""
RUFFLE = 0.012

OLD = Grain(9.0, (1.0, 0.8, 0.55))
MATURE = Grain(13.0, (1.0, 0.62, 0.42, 0.3))
RIBBONS = Grain(13.0, (1.0, 0.5))
YOUNG = Grain(34.0, (0.8, 0.85, 0.8, 0.66, 0.5))
GRAIN = Grain(110.0, (0.7, 0.9, 0.9, 0.8, 0.7, 0.62, 0.55, 0.5, 0.45, 0.4, 0.36, 0.3))


class Textures(NamedTuple):
    """Noise that formed at several times, and has been stretched ever since."""

    old: Floats
    mature: Floats
    ribbons: Floats
    young: Floats
    grain: Floats
    ripples: Floats


@dataclass(frozen=True)
class CloudDecks(Layer):
    reads = ("wave",)
    writes = ("tone", "tint", "band_hue", "poleward", "clearing", "storm_stain", "deck_height")

    zones: Zones
    lanes: tuple[float, ...]
    ovals: tuple[Oval, ...]
    currents: Currents
    flow: Flow
    rng: Rng

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        flow, zones = self.flow, self.zones
        points, ripples = self._ripple(at)
        storms = pass_storms(self.ovals, self._ruffled(at, points), at.spacing)
        past = self._trace(storms.origin, fields["wave"])
        places = [direction(north, east) for east, north in past]
        outlook = Outlook(*self.currents.outlook(places[1]))
        noise = self._textures(at, points, places, ripples)
        amount = min(1.0, 3.0 * flow.strength)

        blur = np.sqrt(storms.stretch) * at.spacing
        band = sum(
            memory * zones.tone(north, blur * (1.0 + age) + 0.002 * age)
            for age, (memory, (_, north)) in enumerate(zip(MEMORIES, past, strict=True))
        )
        busy = np.maximum(outlook.outbreak, outlook.folded)
        texture = (0.07 + 0.09 * busy) * noise.old + (0.07 + 0.07 * busy) * noise.young
        texture += (0.035 + 0.085 * outlook.mottled) * (noise.grain + 0.6 * noise.ripples)
        deep = band + amount * flow.clouds * (
            texture + 0.15 * outlook.swell - 0.06 * outlook.folded
        )

        soft = 12.0 * at.spacing
        fringe = 0.28 * noise.young + (0.1 + 0.45 * outlook.mottled) * noise.grain
        density = noise.mature + fringe + 0.9 * (band - 0.55) + 0.5 * outlook.swell
        sheets = smoothstep(-0.02 - soft, 0.12 + soft, density) * (0.55 + 0.45 * busy)
        sheets *= amount * min(flow.clouds, 1.2) / 1.2
        tone = mix(deep, 0.25 + 0.66 * deep + 0.1 * density + 0.1 * noise.ribbons, sheets)
        # Air sinks beside rising cloud, and clears a dark margin.
        margin = bell(density + 0.07, 0.07 + soft) * (0.25 + busy) * amount * flow.clouds

        cover = np.tanh(flow.white_clouds * (0.85 * outlook.outbreak + 0.6 * outlook.folded))
        ribbon = (
            0.36 * cover
            - 0.12
            - np.abs(noise.ribbons)
            + 0.12 * noise.old
            + 0.2 * noise.mature
            + 0.3 * fringe
        )
        ribbons = (
            smoothstep(-0.015 - 0.5 * soft, 0.13 + 0.5 * soft, ribbon)
            * amount
            * ramp(0.0, 0.3, cover)
        )
        margin += bell(ribbon + 0.04, 0.04 + 0.5 * soft) * cover * amount
        tone = mix(tone - 0.06 * margin, 0.68 + 0.7 * ribbon + 0.1 * noise.young, 0.8 * ribbons)

        air = Parcels(past[1][1], past[1][0], storms.stretch)
        dark, bright = festoons(
            zones, air, 2.0 * (noise.old + noise.young), self.rng.child("festoons")
        )
        dark *= flow.festoons * amount
        tone = mix(mix(tone, 0.92, 0.7 * bright * flow.festoons * amount), 0.32, 0.6 * dark)

        spots, spot_tint = self._spots(at, places[0], outlook.vortices * amount)
        inside = storms.cover * flow.clouds * amount * (0.9 * texture + 0.05 * noise.mature)
        tone = (tone + spots) * (1.0 - storms.cover) + storms.tone + inside
        heaps, rise = self._heaps(at, points, noise, outlook, sheets + ribbons)
        outside = 1.0 - storms.cover
        height = 0.2 + 0.3 * (deep - 0.5) + 0.16 * sheets + 0.2 * ribbons
        found = {
            "tone": mix(soft_limit(tone, 0.8), 0.97, heaps),
            "tint": along(zones.tint, past[2][1]) * outside
            + amount * (1.5 * noise.mature - 1.3 * noise.old + noise.young) * (0.6 + 0.4 * busy)
            + spot_tint,
            "band_hue": outlook.hue * outside + amount * (noise.ribbons + 0.7 * noise.young),
            "poleward": np.abs(past[2][1]) + 0.3 * outlook.swell - 0.25 * ribbons,
            "clearing": np.minimum(
                0.85 * dark
                + 0.22 * margin
                + 0.55 * smoothstep(0.1, 0.9, noise.old - density) * (0.45 + 0.55 * busy) * amount,
                1.0,
            )
            * outside
            * (1.0 - ribbons),
            "storm_stain": storms.stain,
            "deck_height": mix(height, 0.55 + inside, storms.cover) + rise,
        }
        return {name: field.astype(np.float32, copy=False) for name, field in found.items()}

    def _ripple(self, at: Samples) -> tuple[Floats, Floats]:
        """Where the eddies too small for the chart took the air from, and the cloud of those."""
        flow, cloud = self.flow, np.zeros(at.points.shape[1], np.float32)
        largest = LARGEST_RIPPLE * flow.eddy_size
        count = math.ceil(RIPPLES_PER_OCTAVE * math.log2(largest / max(2.0 * at.spacing, 1e-6)))
        if count <= 0 or not flow.strength:
            return at.points, cloud
        air = Parcels(latitude(at.points), longitude(at.points), np.ones_like(cloud))
        for step in reversed(range(count)):
            size = largest * 2 ** (-step / RIPPLES_PER_OCTAVE)
            seen = at.visibility(1.6 / size)
            spin = RIPPLE_SPIN * math.sqrt(flow.turbulence * flow.strength) * seen
            air, found = Eddies(self.rng.child(step), size, spin, 0.5)(air, self.currents.ripples)
            cloud += found * (seen * (size / largest) ** 0.15)
        return direction(air.latitude, air.longitude), cloud

    def _ruffled(self, at: Samples, points: Floats) -> Floats:
        """So that no storm is a true ellipse."""
        push = Warp(self.rng.child("ruffles"), RUFFLE * min(self.flow.strength, 1.0), 9.0, 2)
        return normalize(points + push(at) - at.points)

    def _trace(self, points: Floats, wave: Floats) -> list[Floats]:
        """(2, n) longitudes and latitudes: now, and before each spell."""
        flow = self.flow
        place = np.stack([longitude(points), np.clip(latitude(points) + wave, -1.5707, 1.5707)])
        past = []
        for spell, shear in enumerate(SHEARS):
            place[0] -= along(self.zones.wind, place[1]) * (shear * flow.jets * flow.strength)
            past.append(place)
            if spell < SPELLS:
                place = self.currents.upstream(spell, place, flow.turbulence * flow.strength)
        return past

    def _textures(
        self, at: Samples, points: Floats, places: list[Floats], ripples: Floats
    ) -> Textures:
        def noise(name: str, grain: Grain, place: Floats, stretch: float, length: float) -> Floats:
            squeeze = np.array([[1.0], [1.0], [length]], np.float32) / self.flow.eddy_size
            seen = Samples(place * squeeze, at.spacing * stretch / self.flow.eddy_size)
            return grain(self.rng.child(name), seen)

        drawn_out = 1.0 + 0.3 * self.flow.jets**2
        return Textures(
            noise("old", OLD, places[3], 4.0, drawn_out),
            noise("mature", MATURE, places[2], 3.0, drawn_out),
            noise("ribbons", RIBBONS, mix(places[1], places[2], 0.0), 2.0, 1.5 * drawn_out),
            noise("young", YOUNG, places[1], 2.0, drawn_out),
            noise("grain", GRAIN, places[0], 1.2, 1.25),
            ripples,
        )

    def _spots(self, at: Samples, points: Floats, amount: Floats) -> tuple[Floats, Floats]:
        """The tone and tint of countless small vortices, pale or dark, each with a rim."""
        tone, tint = np.zeros((2, len(amount)), np.float32)
        scatter = Scatter(self.rng.child("spots"), Samples(points, at.spacing))
        for grid in scatter.grids(LARGEST_SPOT, 1.5, SMALLEST_SPOT):
            hits = scatter.hits(grid, 2.0, 0.16)
            index, distance, (kind, need) = hits.indices, hits.distance, hits.draws
            shown = ramp(0.0, 0.3, amount[index] - need) * hits.visibility(at.spacing)
            core, rim = (
                smoothstep(1.15, 0.2, distance),
                smoothstep(0.7, 0.0, np.abs(distance - 1.25)),
            )
            tone[index] += shown * (core * (0.42 * kind - 0.22) - 0.06 * rim * kind)
            tint[index] += shown * core * 2.2 * kind
        return tone, tint

    def _heaps(
        self, at: Samples, points: Floats, noise: Textures, outlook: Outlook, cloud: Floats
    ) -> tuple[Floats, Floats]:
        """The cover and height of pop-up storms, which gather in lines on thick cloud."""
        cover, height = np.zeros((2, len(cloud)), np.float32)
        likely = 0.5 * outlook.mottled + 0.35 * cloud + noise.young + 0.6 * noise.old - 0.25
        likely = np.minimum(likely * 2.5, 1.0) * min(
            self.flow.white_clouds * self.flow.strength, 1.5
        )
        near = np.flatnonzero(likely > 0)
        scatter = Scatter(self.rng.child("heaps"), Samples(points[:, near], at.spacing))
        for grid in scatter.grids(LARGEST_HEAP, 2, SMALLEST_HEAP):
            hits = scatter.hits(grid, 1.3, min(0.12 * 1.3**grid.rank, 0.35))
            index = near[hits.indices]
            dome = np.maximum(
                1.0 - np.square(hits.distance * (1.0 - 0.35 * np.tanh(noise.grain[index]))), 0.0
            )
            dome *= ramp(0.0, 0.3, likely[index] - hits.draws[0]) * hits.visibility(at.spacing)
            dome *= ramp(1.3, 1.0, hits.distance)
            cover[index] = np.maximum(cover[index], dome * (0.35 + 0.5 * hits.draws[1]))
            height[index] += dome * hits.radius * (HEAP_HEIGHT / LARGEST_HEAP)
        return cover, height


@dataclass(frozen=True)
class DeckHeight(Layer):
    reads = ("deck_height",)
    writes = ("height", "level", "water")

    peak: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        share = soft_limit(np.maximum(fields["deck_height"], 0.0))
        height = share.astype(at.points.dtype) * self.peak
        return {"height": height, "level": height, "water": np.zeros_like(share)}
