"""Belts, zones and jets: everything about a giant that depends on latitude alone.

A tone runs from 0 (a deep, dark belt) to 1 (a high, bright zone). Each band has a latitude and a
tone, and passes into the next by the modified smoothstep. A jet blows along each border, east and
west in turn, so that zones turn as anticyclones and belts as cyclones.
"""

from dataclasses import dataclass

import numpy as np

from ..engine.stages import stage
from ..engine.steps import Progress, Steps
from ..numerics.arrays import Floats, Ints, Mask, pick
from ..numerics.bands import blend_bands, jittered
from ..numerics.curves import mix, smoothstep
from ..numerics.randomness import Rng
from ..recipe.sections.giant import Bands

ROWS = 4096
LATITUDES = np.linspace(-np.pi / 2, np.pi / 2, ROWS + 1)

BLUR_LEVELS = 10
"""Tones are kept blurred over 1, 2, 4, ... rows, for samples of any spacing."""

STRIPES = 96
TROPIC = 0.12
"""Radians: the scale over which bands are widened about the equator."""

EQUATORIAL_BAND = 0.05
"""Radians: half the width of the dusky line down the middle of the equator's zone."""


@dataclass(frozen=True, eq=False)
class Zones:
    """The first two arrays have an entry per band, and the rest one for each of `LATITUDES`."""

    middles: Floats
    is_zone: Mask
    tones: Floats
    """A row for each blur level."""
    tint: Floats
    """From -1 where the clouds are greyer than the palette to 1 where they are richer."""
    belt: Floats
    """0 in the zones, and up to 1 in the most turbulent belts."""
    wind: Floats
    """Eastward, in radians of longitude, for a shear of about 1 within each band."""

    @property
    def borders(self) -> Floats:
        return (self.middles[1:] + self.middles[:-1]) / 2

    def tone(self, latitude: Floats, blur: Floats | float) -> Floats:
        """The tone, averaged over about `blur` radians."""
        level = np.log2(np.maximum(np.float32(ROWS / np.pi) * blur, np.float32(1.0)))
        level = np.minimum(level, np.float32(BLUR_LEVELS - 1.001))
        sharper = np.floor(level)
        index, part = _rows(latitude)
        index += sharper.astype(np.intp) * (ROWS + 1)
        flat = self.tones.ravel()
        pair = _between(flat, index, part), _between(flat[ROWS + 1 :], index, part)
        return mix(*pair, level - sharper)


def along(table: Floats, latitude: Floats) -> Floats:
    """A table of `LATITUDES`, interpolated."""
    return _between(table, *_rows(latitude))


def _rows(latitude: Floats) -> tuple[Ints, Floats]:
    """The row below each latitude, and the share of the way to the next."""
    row = np.clip(latitude * (ROWS / np.pi) + ROWS / 2, 0.0, ROWS - 0.001)
    below = np.floor(row)
    return below.astype(np.intp), row - below


def _between(table: Floats, index: Ints, part: Floats) -> Floats:
    return mix(pick(table, index), pick(table[1:], index), part)


def lay_out_zones(bands: Bands, seed: int) -> Steps[Zones]:
    shape = bands.only("count", "variation", "steepness", "contrast", "tropics", "stripes")
    return _zones(shape, seed)


@stage
def _zones(bands: Bands, seed: int) -> Steps[Zones]:
    yield Progress("Bands", 0.0)
    rng = Rng.of(seed, "bands")
    middles = _middles(bands, rng)
    is_zone = (np.arange(bands.count) - bands.count // 2) % 2 == 0
    tone = blend_bands(middles, _tones(bands, rng, middles, is_zone), bands.steepness, LATITUDES)
    dusk = rng.child("equator").number(0.1, 0.35) * bands.tropics * bands.contrast
    tone -= dusk * np.exp(-np.square(LATITUDES / EQUATORIAL_BAND))
    tone += 0.2 * bands.stripes * stripes(rng.child("stripes"), STRIPES, bands.steepness)
    tone += 0.11 * bands.stripes * stripes(rng.child("threads"), 3 * STRIPES, 1.0)
    tint = bands.contrast * stripes(rng.child("tint"), 2 * bands.count, 1.0)
    churn = rng.child("churn").uniform(bands.count, 0.0, 1.0)
    churn = np.maximum(churn, bands.tropics * smoothstep(0.45, 0.25, np.abs(middles)))
    belt = blend_bands(middles, churn * ~is_zone, 1.5, LATITUDES)
    tables = blur_levels(tone), tint, belt, _wind(middles, is_zone)
    return Zones(middles, is_zone, *(table.astype(np.float32) for table in tables))


def _middles(bands: Bands, rng: Rng) -> Floats:
    even = np.linspace(-np.pi / 2, np.pi / 2, bands.count)
    variation = bands.variation * (1.0 - 0.3 * bands.tropics * smoothstep(0.4, 0.1, np.abs(even)))
    middles = np.pi * (jittered(rng, bands.count, variation) - 0.5)
    widened = middles + bands.tropics * 1.4 * TROPIC * np.tanh(middles / TROPIC)
    return widened * (np.pi / 2 / widened[-1])


def _tones(bands: Bands, rng: Rng, middles: Floats, is_zone: Mask) -> Floats:
    boldness = rng.child("tones").uniform(bands.count, 0.25, 1.0)
    tropical = smoothstep(0.7, 0.2, np.abs(middles))
    boldness = mix(boldness, mix(0.5 * boldness**2, 0.4 + 0.55 * boldness, tropical), bands.tropics)
    return 0.55 + bands.contrast * boldness * np.where(is_zone, 0.38, -0.48)


def stripes(rng: Rng, count: int, steepness: float) -> Floats:
    places = np.pi * (jittered(rng, count, 1.0) - 0.5)
    return blend_bands(places, rng.child("values").uniform(count, -1, 1), steepness, LATITUDES)


def _wind(middles: Floats, is_zone: Mask) -> Floats:
    jets = (middles[1:] + middles[:-1]) / 2
    eastward = np.where(is_zone[:-1], 1.0, -1.0) * np.where(jets < 0, -1.0, 1.0)
    speeds = 0.4 * np.diff(middles) * eastward / np.maximum(np.cos(jets), 0.25)
    places, speeds = np.pad(jets, 1), np.pad(speeds, 1, mode="edge")
    places[[0, -1]] = -np.pi / 2, np.pi / 2
    return blend_bands(places, speeds, 1.0, LATITUDES)


def blur_levels(values: Floats) -> Floats:
    levels = [values]
    for level in range(BLUR_LEVELS - 1):
        reach = max(1, 2**level // 2)
        padded = np.pad(levels[-1], reach, mode="reflect")
        levels.append((padded[: -2 * reach] + 2 * levels[-1] + padded[2 * reach :]) / 4)
    return np.stack(levels)
