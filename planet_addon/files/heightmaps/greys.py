"""Heights from greys that come with no range, for which the picture itself must show its sea."""

import numpy as np

from ...core.errors import InputError
from ...core.numerics.arrays import Floats, Ints, Mask
from ...core.rocky.guides.heightmap import AUTOMATIC_PEAK, FLAT_SEA_SHARE, WHITE, HeightMap
from . import painted
from .raster import Raster

MASK_HEIGHT = 500.0
"""Metres of a mask's land, and the depth of its sea, if it is ever used as heights."""
MOST_MASK_LAND = 0.5
BROAD_SHARE = 0.25
"""A flat tone that covers this much was meant as something."""


def of_painted_greys(
    raster: Raster, content: str, greys: Floats, voids: Mask, step: float
) -> HeightMap:
    """`voids` are known to be sea."""
    if content != "heights" and voids.any() and np.ptp(greys[~voids]) < 2 * painted.GREY:
        return as_mask(raster, (~voids).astype(np.float32), "what is blank is sea")
    if voids.any():
        greys = np.where(voids, np.float32(0), np.maximum(greys, np.float32(step / WHITE)))
    tones = None if content == "heights" else painted.two_tones(greys)
    if content == "inverted_mask":
        return as_mask(raster, 1 - painted.land_share(greys, tones), "dark is land")
    if tones or content == "mask":
        land = painted.land_share(greys, tones)
        if content == "auto" and land.mean() > MOST_MASK_LAND:
            raster.warnings.append(
                f"it is a mask whose light {land.mean():.0%} is taken for land; "
                "set heightmap.content to inverted_mask if the dark is, or else to mask"
            )
        return as_mask(raster, land, "light is land")
    if voids.any():
        return HeightMap.above_sea(_levels(greys), 0, step)
    return _of_heights(raster, content, greys, step)


def as_mask(raster: Raster, land: Floats, how: str) -> HeightMap:
    raster.facts.append(f"A mask of land and sea, not heights: {how}")
    return HeightMap(_levels(land), -MASK_HEIGHT, MASK_HEIGHT, is_mask=True)


def _of_heights(raster: Raster, content: str, greys: Floats, step: float) -> HeightMap:
    if np.ptp(greys) == 0:
        raise InputError(f"{raster.path} is flat: every pixel has the same height")
    inner = painted.within_frame(greys)
    if inner.shape != greys.shape:
        raster.warnings.append("it has a frame, which is read as part of the map; crop it")
    levels, tones = _levels(greys), painted.flat_tones(inner, step / WHITE)
    darkest = int(levels.min())
    has_exact_sea = darkest <= WHITE // 2 and np.mean(levels == darkest) >= FLAT_SEA_SHARE
    tone = tones[0] if tones and tones[0].is_darkest else None
    if tone:
        sea = painted.painted_sea(greys, tone, step / WHITE, raster.is_lossy)
        return _with_sea(raster, levels, sea, round(tone.grey * WHITE), step)
    if has_exact_sea:
        return _with_sea(raster, levels, levels == darkest, darkest, step)
    tone = max(tones, key=lambda each: each.share, default=None)
    if tone and tone.share > BROAD_SHARE and content == "auto":
        if tone.lighter < painted.MOST_DARKER * tone.share and tone.grey > 0.9:
            raster.warnings.append(
                "its flat white is taken for sea; if it is high ground, "
                "set heightmap.content to heights"
            )
            negative = tone._replace(grey=1 - tone.grey)
            sea = painted.painted_sea(1 - greys, negative, step / WHITE, raster.is_lossy)
            return _with_sea(raster, levels, sea, 0, step)
        metres = np.ceil(AUTOMATIC_PEAK * (2 * tone.grey - 1 + step / WHITE))
        raster.warnings.append(
            f"{tone.share:.0%} of it is one grey, with darker ground elsewhere; if that is sea, "
            f"set heightmap.sea_level to {metres:.0f}, and heightmap.content to heights"
        )
    raster.facts.append("Greys with no painted sea: mid-grey is 0 m")
    return HeightMap(levels, -AUTOMATIC_PEAK, AUTOMATIC_PEAK, step)


def _with_sea(raster: Raster, levels: Ints, sea: Mask, level: int, step: float) -> HeightMap:
    level = min(level, WHITE - 2 * round(step))
    raster.facts.append(f"Greys, with {sea.mean():.0%} painted as sea")
    land = np.maximum(levels, np.uint16(level + round(step)))
    return HeightMap.above_sea(np.where(sea, np.uint16(level), land), level, step)


def _levels(greys: Floats) -> Ints:
    return np.rint(greys * WHITE).astype(np.uint16)
