"""The bands: their widths, tones and colours, and the kind of weather that each has."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.bands import blend_bands
from ...numerics.curves import bell, mix, smoothstep, steep_smoothstep
from ...numerics.randomness import Rng
from ...recipe.sections.giant import Bands
from ..zones import LATITUDES, Zones, along, blur_levels, stripes

MOST_SHIFT = 1.7
"""Bands by which the pattern may slide north or south, at a Variety of 1."""
TROPICS = 0.38
"""Radians over which the bands are broad and bold."""
JET_SPEED = 0.42


class Character(NamedTuple):
    """How much a band has of each kind of weather, from 0 to 1."""

    rifts: float
    """Large eddies, which draw bright storms out into ribbons."""
    folds: float
    """Patches of folded filaments."""
    mottle: float
    """Small eddies and heaps."""
    waves: float
    vortices: float


BELT_KINDS = (
    Character(1.0, 0.25, 0.2, 0.1, 0.3),
    Character(0.4, 0.1, 0.25, 1.0, 0.3),
    Character(0.5, 1.0, 0.4, 0.2, 0.5),
    Character(0.15, 0.0, 0.2, 0.2, 0.2),
    Character(0.25, 0.4, 0.6, 0.4, 1.0),
)
ZONE_KINDS = (
    Character(0.05, 0.05, 1.0, 0.1, 0.3),
    Character(0.3, 0.0, 0.45, 0.3, 0.0),
    Character(0.05, 0.25, 0.7, 0.8, 0.8),
)
POLAR = Character(0.12, 1.0, 0.9, 0.0, 0.8)


@dataclass(frozen=True, eq=False)
class Belts:
    zones: Zones
    winter: float
    """Radians by which the northern polar haze reaches further, and the southern less far."""
    hue: Floats
    characters: Floats
    """A row for each part of a `Character`. Both have a value for each of `LATITUDES`."""

    @property
    def tropic(self) -> float:
        """The northern border of the zone nearest the equator."""
        borders = self.zones.borders
        return float(borders[np.argmin(np.abs(borders - 0.1) + ~self.zones.is_zone[:-1])])

    def character(self, latitude: Floats, part: str) -> Floats:
        return along(self.characters[Character._fields.index(part)], latitude)


def lay_out_belts(bands: Bands, seed: int, variety: float) -> Belts:
    shape = bands.only("count", "variation", "steepness", "contrast", "tropics", "stripes")
    return _belts(shape, seed, variety)


@functools.lru_cache(maxsize=16)
def _belts(bands: Bands, seed: int, variety: float) -> Belts:
    rng = Rng.of(seed, "belts")
    numbers, borders = _borders(bands, rng, variety)
    edges = np.concatenate([[-np.pi / 2], borders, [np.pi / 2]])
    middles, is_zone = (edges[1:] + edges[:-1]) / 2, numbers % 2 == 0
    # Each band draws by its own number, so adding bands changes none of the others.
    bold, rich, hue, kind, sharp, lean = np.array([rng.child(n).uniform(6) for n in numbers]).T
    tropical = bell(middles, 1.2 * TROPICS)

    place = np.interp(LATITUDES, middles, np.arange(len(middles)))
    place = np.where(
        np.isin(np.floor(place), np.flatnonzero(sharp < 0.3)),
        place,
        np.interp(LATITUDES, np.sort([*middles, *borders]), np.arange(2 * len(middles) - 1) / 2),
    )
    below = np.minimum(np.floor(place), len(middles) - 1).astype(np.intp)
    steepness = 1.0 + (bands.steepness - 1.0) * 3.0 * sharp[below] ** 2
    eased = below + steep_smoothstep(place - below, steepness)

    def table(values: Floats) -> Floats:
        return np.interp(eased, np.arange(len(middles)), values)

    bold = mix(
        0.25 + 0.75 * bold, mix(0.1 + 0.6 * bold**2, 0.6 + 0.4 * bold, tropical), bands.tropics
    )
    tone = table(0.55 + bands.contrast * bold * np.where(is_zone, 0.22, -0.34))
    tone += bands.contrast * 0.16 * table(bold * (lean - 0.5)) * np.sin(2 * np.pi * place)
    tone += 0.17 * bands.stripes * stripes(rng.child("stripes"), 70, bands.steepness)
    tone += 0.12 * bands.stripes * stripes(rng.child("threads"), 230, 1.0)
    # Air sinks along a jet, and leaves a thin dark line there.
    lines = bell(LATITUDES - borders[:, None], 0.005 + 0.008 * rich[1:, None])
    tone -= (
        0.2
        * bands.stripes
        * bands.contrast
        * (lines * np.maximum(2.2 * sharp[1:, None] - 0.5, 0.0)).sum(axis=0)
    )
    tint = table((2.0 * rich - 1.0) * 0.7 + 0.6 * (tropical - 0.5) * bands.tropics)
    tint += 0.45 * stripes(rng.child("tint"), 60, 1.0)
    turn = table(2.0 * hue - 1.0) * (0.6 + variety) + 0.3 * stripes(rng.child("hue"), 50, 1.0)

    tint, turn = tint * bands.contrast, turn * bands.contrast

    # The broadest belts are the stormiest.
    kind = np.where(is_zone, kind, kind * (1.0 - 0.75 * tropical * bands.tropics))
    kinds = [ZONE_KINDS if zone else BELT_KINDS for zone in is_zone]
    own = np.array([each[int(k * len(each))] for each, k in zip(kinds, kind, strict=True)])
    polar = smoothstep(0.72, 1.1, np.abs(LATITUDES))
    characters = [mix(table(each), pole, polar) for each, pole in zip(own.T, POLAR, strict=True)]
    tables = blur_levels(tone), tint, table(1.0 * ~is_zone), _jets(edges, is_zone, lean)
    jets = bell(LATITUDES - borders[:, None], 0.022).max(axis=0) * (1.0 - polar)
    characters[2] = characters[2] * (1.0 - 0.85 * jets)
    zones = Zones(middles, is_zone, *(each.astype(np.float32) for each in tables))
    return Belts(
        zones,
        variety * rng.child("winter").number(-0.4, 0.4),
        turn.astype(np.float32),
        np.array(characters, np.float32),
    )


def _borders(bands: Bands, rng: Rng, variety: float) -> tuple[Floats, Floats]:
    """Each band's number, from 0 for the familiar equatorial zone, and the latitudes between."""
    crowding = 1.0 - 0.66 * bands.tropics * bell(LATITUDES, TROPICS)
    place = (np.cumsum(crowding) / crowding.sum() - 0.5) * bands.count
    place += MOST_SHIFT * variety * rng.child("shift").number(-1.0, 1.0)
    numbers = np.arange(round(place[0]), round(place[-1]) + 1)
    strays = np.array([rng.child(f"border {n}").number(-0.45, 0.45) for n in numbers[:-1]])
    familiar = mix(0.35, 1.0, np.minimum(np.abs(numbers[:-1] + 0.5) / 3 + variety, 1.0))
    borders = np.interp(numbers[:-1] + 0.5 + strays * bands.variation * familiar, place, LATITUDES)
    inside = np.flatnonzero(np.abs(borders) < np.pi / 2 - 0.02)
    if not len(inside):
        return np.arange(2), np.zeros(1)
    return numbers[inside[0] : inside[-1] + 2], borders[inside]


def _jets(edges: Floats, is_zone: Floats, vigour: Floats) -> Floats:
    """Along each border, east and west in turn, so that the zones turn as anticyclones."""
    jets, widths = edges[1:-1], np.diff(edges)
    eastward = np.where(is_zone[:-1], 1.0, -1.0) * np.where(jets < 0, -1.0, 1.0)
    speeds = JET_SPEED * np.sqrt(widths[1:] * widths[:-1]) * (0.6 + 0.8 * vigour[1:]) * eastward
    speeds *= smoothstep(1.5, 0.7, np.abs(jets)) / np.maximum(np.cos(jets), 0.25)
    return blend_bands(edges, np.pad(speeds, 1, mode="edge"), 1.0, LATITUDES)
