"""Tone and optical depth across a ring, from its inner edge (0) to its outer (1).

A realistic ring is a run of broad zones, multiplied by ringlets at every scale and cut by gaps.
Its denser parts are brighter, as Saturn's are: thin ones are more polluted by dust.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.bands import blend_bands, jittered
from ..numerics.color import Color, column
from ..numerics.randomness import Rng

RESOLUTION = 16_384
ACROSS = (np.arange(RESOLUTION) + 0.5) / RESOLUTION

DUST_COLOR = (0.8, 0.655, 0.485)
DUST_GREY = math.log(DUST_COLOR[0])
BOLD_BANDS = 10
RINGLET_COUNTS = 45, 110, 270, 650, 1600
"""How many ringlets fit across the ring, at each scale."""


class Zone(NamedTuple):
    start: float
    """Where it begins; it ends where the next does."""
    inner_depth: float
    outer_depth: float
    grooves: float
    """How strongly ringlets vary the depth."""


class Lane(NamedTuple):
    """A gap, or a narrow ringlet of one depth."""

    middle: float
    width: float
    depth: float = 0.0


SATURN_RADII = 1.236, 2.269
SATURN_ZONES = (
    Zone(1.236, 0.05, 0.08, 0.5),  # C
    Zone(1.30, 0.09, 0.13, 0.15),
    Zone(1.39, 0.09, 0.1, 0.3),
    Zone(1.503, 0.12, 0.3, 0.1),
    Zone(1.526, 1.3, 0.8, 0.45),  # B
    Zone(1.575, 0.9, 1.4, 0.3),
    Zone(1.643, 2.0, 2.4, 0.75),
    Zone(1.727, 4.4, 4.2, 0.25),
    Zone(1.825, 3.0, 2.1, 0.55),
    Zone(1.951, 0.08, 0.1, 0.6),  # Cassini Division
    Zone(2.005, 0.13, 0.19, 0.1),
    Zone(2.025, 1.0, 0.7, 0.25),  # A
    Zone(2.07, 0.65, 0.48, 0.12),
    Zone(2.22, 0.52, 0.62, 0.16),
)
SATURN_LANES = (
    Lane(1.292, 0.003),  # Colombo Gap
    Lane(1.292, 0.0006, 1.5),
    Lane(1.452, 0.0045),  # Maxwell Gap
    Lane(1.4525, 0.001, 1.2),
    *(Lane(at, 0.0035, 0.34) for at in (1.408, 1.423, 1.436, 1.467, 1.481, 1.492)),  # plateaus
    Lane(1.954, 0.006),  # Huygens Gap
    Lane(1.9625, 0.0017),
    Lane(1.991, 0.004),
    Lane(2.2166, 0.0054),  # Encke Gap
    Lane(2.265, 0.0007),  # Keeler Gap
)


@functools.lru_cache(maxsize=4)
def ring_structure(style: str, gaps: int, seed: int, variety: float = 0.0) -> tuple[Floats, Floats]:
    """Places in the palette, and optical depths, at RESOLUTION equal steps."""
    rng = Rng.of(seed, "ring")
    if style == "banded":
        tone, depth = _bold_bands(rng)
        return tone, _cut(depth, _gaps(rng, gaps, widest=0.05))
    if style == "saturn":
        inner, outer = SATURN_RADII
        scale = 1 / (outer - inner)
        zones = [zone._replace(start=(zone.start - inner) * scale) for zone in SATURN_ZONES]
        lanes = [Lane((at - inner) * scale, width * scale, own) for at, width, own in SATURN_LANES]
        if variety:
            zones, lanes = _cousins(rng.child("cousin"), variety, zones, lanes)
        lanes += _gaps(rng, gaps, widest=0.008)
    else:
        zones, lanes = _seeded_zones(rng.child("zones")), _gaps(rng, gaps, widest=0.03)
    depth = _cut(_grooved(zones, rng), lanes)
    tone = 0.52 + 0.2 * np.log(depth + 0.08) + 0.12 * _ringlets(rng.child("shades"), 0.85)
    return tone, depth


def dust_depth(seed: int, depth: Floats, color: Color) -> Floats:
    """(3, RESOLUTION) absorption. Soot greys the thin zones, and tholins redden some dense ones."""
    rng = Rng.of(seed, "ring dust")

    def zones(name: str, count: int, steepness: float) -> Floats:
        values = rng.child(f"{name} values").uniform(count)
        return blend_bands(jittered(rng.child(name), count, 1.0), values, steepness, ACROSS)

    soot = (
        0.5 * zones("soot", 9, 1.5)
        + 0.35 * zones("lanes", 31, 6.0) ** 2
        + 0.35 * np.exp(-1.5 * depth)
    )
    rust = 0.8 * zones("rust", 7, 2.5) + 0.3 * zones("stains", 23, 4.0) - 0.55
    # Grooves show in some zones and are smoothed over in others.
    soot += 0.1 * _ringlets(rng.child("streaks"), 0.8) * (zones("grooved", 13, 3.0) - 0.3)
    return np.maximum(soot + rust * (DUST_GREY - np.log(np.maximum(column(color), 0.01))), 0.0)


def _cousins(
    rng: Rng, variety: float, zones: list[Zone], lanes: list[Lane]
) -> tuple[list[Zone], list[Lane]]:
    """The same zones in the same order, of other widths and depths."""
    widths = np.exp(1.3 * variety * rng.child("widths").uniform(5, -1.0, 1.0))
    ends = np.cumsum([0.0, *widths]) / widths.sum()

    def moved(place: float) -> float:
        return float(np.interp(place, np.linspace(0.0, 1.0, len(ends)), ends))

    gains = np.exp(1.3 * variety * rng.child("depths").uniform(len(zones), -1.0, 1.0)).tolist()
    return [
        Zone(moved(start), inner * gain, outer * gain, grooves)
        for (start, inner, outer, grooves), gain in zip(zones, gains, strict=True)
    ], [lane._replace(middle=moved(lane.middle)) for lane in lanes]


def _bold_bands(rng: Rng) -> tuple[Floats, Floats]:
    tones = rng.child("tones").uniform(BOLD_BANDS, 0.28, 0.62)
    tones[1::2] += 0.35
    tone = blend_bands(jittered(rng, BOLD_BANDS, 1.0), tones, 6.0, ACROSS)
    tone += 0.07 * _ringlets(rng.child("lines"), 0.4)
    fading = np.interp(ACROSS, [0.0, 0.3, 0.85, 1.0], [0.12, 1.0, 1.0, 0.35])
    return tone, (0.7 + 2.0 * tone * tone) * fading


def _seeded_zones(rng: Rng) -> list[Zone]:
    """Thin by the planet and dense in the middle, with one broad division."""
    count = 11
    starts = jittered(rng, count + 1, 1.0)[:-1]
    typical = np.interp(starts, [0.0, 0.15, 0.35, 0.6, 1.0], [0.06, 0.25, 2.2, 1.8, 0.3])
    typical *= np.exp(rng.child("depths").uniform(count, -0.7, 0.7))
    typical[int(rng.child("division").number(5, 9))] = 0.1
    slopes = np.exp(rng.child("slopes").uniform(count, -0.45, 0.45))
    grooves = rng.child("grooves").uniform(count, 0.15, 0.75)
    return [
        Zone(*zone)
        for zone in zip(starts, typical * slopes, typical / slopes, grooves, strict=True)
    ]


def _grooved(zones: list[Zone], rng: Rng) -> Floats:
    starts, inner, outer, grooves = np.array(zones).T
    index = np.searchsorted(starts, ACROSS) - 1
    through = (ACROSS - starts[index]) / np.diff(starts, append=1.0)[index]
    depth = inner[index] + (outer - inner)[index] * through
    return depth * np.exp(0.5 * grooves[index] * _ringlets(rng.child("ringlets"), 0.95))


def _ringlets(rng: Rng, roughness: float) -> Floats:
    total = np.zeros(RESOLUTION)
    for scale, count in enumerate(RINGLET_COUNTS):
        own = rng.child(scale)
        values = own.child("values").uniform(count, -1.0, 1.0)
        total += roughness**scale * blend_bands(jittered(own, count, 1.0), values, 2.0, ACROSS)
    return total


def _gaps(rng: Rng, count: int, widest: float) -> list[Lane]:
    """Spread by the golden ratio, so that adding one moves none; each is narrower than the last."""
    order = np.arange(count)
    places = rng.child("gaps").number(0.5, 0.8) + 0.618 * order
    places = 0.12 + 0.83 * ((places + rng.child("strays").uniform(count, -0.05, 0.05)) % 1.0)
    return [Lane(*gap) for gap in zip(places, widest / (1.0 + order) ** 0.8, strict=True)]


def _cut(depth: Floats, lanes: list[Lane]) -> Floats:
    for lane in lanes:
        depth = np.where(np.abs(ACROSS - lane.middle) < lane.width / 2, lane.depth, depth)
    return depth
