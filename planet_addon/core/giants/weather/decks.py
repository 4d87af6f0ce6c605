"""Three decks of cloud, each of its own age, so that their filaments cross and do not nest.

The deepest has been stirred longest. Pale sheets lie over it, bright ribbons over those, and tiny
heaps stand on top. Air sinks beside rising cloud, and clears a dark margin round it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import bell, mix, ramp, smoothstep, soft_limit
from ...numerics.samples import Samples
from ...numerics.sphere import direction, latitude
from ..drift import freedom
from ..eddies import Parcels
from ..festoons import festoons
from ..ovals import Oval, pass_storms
from ..zones import along
from .belts import Belts
from .currents import Outlook
from .specks import heaps, spots
from .textures import AirMarks, Tracer

MEMORIES = (0.06, 0.16, 0.5, 0.18, 0.1)
"""The share of today's tone that comes from the band where the air was at each age."""
SPOT_TWIST = 4.5
"""Radians."""
EDGE_BLUR = 12.0
"""Of a deck's density, for each radian between the samples."""


class UpperDeck(NamedTuple):
    density: Floats
    cover: Floats
    margin: Floats
    rise: Floats

    @classmethod
    def of(
        cls, broad: Floats, frayed: Floats, noise: AirMarks, edge: float, amount: Floats
    ) -> "UpperDeck":
        density = broad + frayed * noise.grain
        cover, margin = (
            smoothstep(-0.25 * edge, edge, density),
            bell(density + 0.5 * edge, 0.6 * edge),
        )
        rise = smoothstep(-0.5 * edge, 1.5 * edge, broad + frayed * noise.swells)
        return cls(density, cover * amount, margin * amount, rise * amount)


@dataclass(frozen=True)
class CloudDecks(Layer):
    reads = ("wave",)
    writes = ("tone", "tint", "band_hue", "poleward", "clearing", "storm_stain", "deck_height")

    belts: Belts
    lanes: tuple[float, ...]
    ovals: tuple[Oval, ...]
    tracer: Tracer

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        flow, rng, zones = self.tracer.flow, self.tracer.rng, self.belts.zones
        points, ripples = self.tracer.ripple(at)
        storms = pass_storms(self.ovals, points, at.spacing)
        stirred, outside = min(1.0, 3.0 * flow.strength), 1.0 - storms.cover
        vortices = self.belts.character(latitude(points), "vortices") * outside
        origin, spot_tone, spot_tint = spots(
            rng.child("spots"),
            Samples(storms.origin, at.spacing),
            vortices * (stirred * min(flow.clouds, 1.0)),
            SPOT_TWIST * min(flow.turbulence, 1.0),
        )
        past = self.tracer.trace(origin, fields["wave"], zones.wind)
        places = [direction(north, east) for east, north in past]
        outlook = Outlook(*self.tracer.currents.outlook(places[1]))
        noise = self.tracer.textures(places, at)
        shown = stirred * flow.clouds * (1.0 - 0.55 * outlook.haze)

        blur = np.sqrt(storms.stretch) * at.spacing
        band = np.zeros_like(outside)
        for age, (memory, (_, north)) in enumerate(zip(MEMORIES, past, strict=True)):
            band += memory * zones.tone(north, blur * (1.0 + 0.7 * age) + 0.0005 * age * age)
        texture = _texture(noise, ripples, outlook) * shown
        deep = (
            band + texture + stirred * flow.clouds * (0.2 * outlook.swell - 0.06 * outlook.folded)
        )
        sheets = _sheets(noise, outlook, band, np.minimum(shown, 1.2) / 1.2, at.spacing)
        ribbons = _ribbons(noise, outlook, stirred * flow.white_clouds, at.spacing)
        margin = sheets.margin * (0.2 + outlook.busy) + 0.5 * ribbons.margin * min(flow.clouds, 1.0)
        # Were it unbroken, every cloud would be outlined like the bands of an agate.
        margin *= smoothstep(-0.15, 0.45, noise.young + noise.swells)
        tone = mix(deep, 0.25 + 0.66 * deep + 0.1 * (sheets.density + noise.ribbons), sheets.cover)
        white = 0.5 + 0.16 * flow.white_clouds + 0.8 * ribbons.density + 0.1 * noise.young
        tone = mix(tone - 0.06 * margin, white, 0.6 * ribbons.cover)

        air = Parcels(past[2][1], past[2][0], storms.stretch)
        dark, bright = festoons(
            self.belts.tropic, air, 2.0 * (noise.old + noise.young), rng.child("festoons")
        )
        plumes = freedom(self.lanes, past[0][1]) * (flow.festoons * stirred)
        dark, bright = dark * plumes, bright * plumes
        tone = mix(mix(tone, 0.92, 0.7 * bright), 0.32, 0.6 * dark)
        # A storm winds its clouds into threads, even in a calm band. A red one's haze veils them.
        threads = (0.2 * noise.mature + 0.2 * noise.young + 0.1 * noise.grain) * shown
        inside = storms.cover * (1.1 * texture + threads) * (1.0 - 0.6 * storms.stain)
        tone = (tone + spot_tone) * outside + storms.tone + inside

        likely = 0.5 * outlook.mottled + 0.3 * (sheets.cover + ribbons.cover) - 0.6 * outlook.haze
        likely = np.minimum(2.5 * (likely + noise.young + 0.6 * noise.old - 0.22), 1.0)
        likely *= stirred * min(flow.white_clouds, 2.0 * flow.clouds, 1.5)
        popups, rise = heaps(rng.child("heaps"), at, likely, noise.grain)
        height = 0.15 + 0.2 * band + 0.04 * noise.swells * shown
        height += 0.09 * sheets.rise + 0.12 * ribbons.rise
        gaps = (
            smoothstep(0.1, 0.9, noise.old - sheets.density + band - 0.5)
            * (0.36 + 0.2 * outlook.busy)
            * shown
        )
        tint = (1.5 * noise.mature - 1.3 * noise.old + noise.young) * (0.6 + 0.4 * outlook.busy)
        found = {
            "tone": mix(soft_limit(tone, 0.8), 0.97, popups),
            "tint": along(zones.tint, past[2][1]) * outside + tint * shown + spot_tint,
            "band_hue": outlook.hue * outside + (noise.ribbons + 0.7 * noise.young) * shown,
            "poleward": np.abs(past[2][1] + self.belts.winter)
            + 0.3 * outlook.swell
            - 0.25 * ribbons.cover,
            "clearing": np.tanh(dark + 0.22 * margin + gaps) * outside * (1.0 - ribbons.cover),
            "storm_stain": storms.stain,
            "deck_height": mix(height, 0.42 + 0.02 * noise.swells, storms.cover) + rise,
        }
        return {name: field.astype(np.float32, copy=False) for name, field in found.items()}


def _texture(noise: AirMarks, ripples: Floats, outlook: Outlook) -> Floats:
    filaments = (0.06 + 0.1 * outlook.busy) * noise.old + (0.07 + 0.07 * outlook.busy) * noise.young
    return filaments + (0.05 + 0.08 * outlook.mottled) * (noise.grain + 0.6 * ripples)


def _sheets(
    noise: AirMarks, outlook: Outlook, band: Floats, amount: Floats, spacing: float
) -> UpperDeck:
    broad = noise.mature + 0.28 * noise.young + 0.9 * (band - 0.55) + 0.5 * outlook.swell
    frayed, edge = 0.12 + 0.3 * outlook.mottled, 0.15 + EDGE_BLUR * spacing
    return UpperDeck.of(broad, frayed, noise, edge, amount * (0.55 + 0.45 * outlook.busy))


def _ribbons(noise: AirMarks, outlook: Outlook, amount: float, spacing: float) -> UpperDeck:
    plenty = np.tanh(amount * (0.85 * outlook.outbreak + 0.6 * outlook.folded))
    broad = 0.34 * plenty - 0.09 - np.sqrt(np.square(noise.ribbons) + 0.002) + 0.35 * noise.mature
    broad += 0.05 * noise.old + 0.12 * noise.young
    frayed, edge = 0.13 + 0.08 * outlook.mottled, 0.24 + 0.5 * EDGE_BLUR * spacing
    return UpperDeck.of(broad, frayed, noise, edge, ramp(0.0, 0.35, plenty))


@dataclass(frozen=True)
class DeckHeight(Layer):
    reads = ("deck_height",)
    writes = ("height", "level", "water")

    peak: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        share = soft_limit(np.maximum(fields["deck_height"], 0.0))
        height = share.astype(at.points.dtype) * self.peak
        return {"height": height, "level": height, "water": np.zeros_like(share)}
