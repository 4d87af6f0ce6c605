"""What a painter meant by a picture's tones: a flat sea, a mask of land, or an atlas's colours."""

from typing import NamedTuple

import numpy as np

from ...core.numerics.arrays import Array, Floats, Mask
from ...core.numerics.curves import ramp
from ...core.numerics.resampling import shrink
from ...core.rocky.guides.heightmap import FLAT_SEA_SHARE

GREY = 1 / 255
SURVEY_ROWS = 256
MOST_DARKER = 0.1
"""Than a painted sea, as a share of the sea itself: a border, lettering, a few deep lakes."""
RINGING = 14 * GREY
"""The most that compression is taken to have lightened a sea beside its coast."""

MASK_TOLERANCE = 0.08
"""Of the contrast between a mask's two tones."""
COLOURFUL, COLOURED_SHARE = 0.06, 0.05


class FlatTone(NamedTuple):
    grey: float
    noise: float
    """Its standard deviation."""
    share: float
    darker: float
    lighter: float
    """Shares of the picture."""

    @property
    def is_darkest(self) -> bool:
        return self.darker < MOST_DARKER * self.share and self.darker < self.lighter


def within_frame(greys: Floats) -> Floats:
    """Without a margin on all four sides, if its tone is hardly found within."""
    is_other = greys != greys[0, 0]
    rows, columns = (np.flatnonzero(is_other.any(axis=axis)) for axis in (1, 0))
    within = slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)
    has_margin = rows[0] and columns[0] and rows[-1] + 1 < len(greys)
    is_frame = has_margin and is_other[within].size > greys.size / 2
    return greys[within] if is_frame and is_other[within].mean() > 0.99 else greys


def flat_tones(greys: Floats, step: float) -> list[FlatTone]:
    """Greys that cover much of the picture once grain is averaged away, the darkest first."""
    side = int(np.clip(min(greys.shape) // 32, 1, 5))
    rows, columns = (size // side for size in greys.shape)
    tiles = greys[: rows * side, : columns * side].reshape(rows, side, columns, side)
    stride = max(1, rows // SURVEY_ROWS)
    blocks = tiles[::stride, :, ::stride].swapaxes(1, 2).reshape(-1, side * side)
    means, grains = blocks.mean(axis=1), blocks.std(axis=1)
    ordered = np.sort(means).astype(np.float64)
    # Slopes also vary within a block, so grain is measured where the picture is calmest.
    reach = max(0.6 * step, float(np.ptp(means)) / 400, 1e-6)
    reach = max(reach, min(2.0 * float(np.quantile(grains, 0.1)) / side, 3 * GREY))

    def between(low: Floats | float, high: Floats | float) -> Array:
        return np.searchsorted(ordered, high, "right") - np.searchsorted(ordered, low)

    tones, counts = [], between(ordered - reach, ordered + reach)
    while counts.max() >= FLAT_SEA_SHARE * len(means):
        peak, count = float(ordered[counts.argmax()]), int(counts.max())
        counts[np.abs(ordered - peak) < 8 * reach] = 0
        middle = ordered[np.searchsorted(ordered, peak - reach) + count // 2]
        own = np.abs(means - middle) <= reach
        grey, noise = float(np.median(blocks[own])), float(np.median(grains[own]))
        if between(grey - 4 * reach, grey + 4 * reach) < 1.6 * count:
            beyond = np.mean(means < grey - 3 * reach), np.mean(means > grey + 3 * reach)
            tones.append(FlatTone(grey, noise, count / len(means), *map(float, beyond)))
    return sorted(tones)


def painted_sea(greys: Floats, tone: FlatTone, step: float, is_lossy: bool) -> Mask:
    """Where the picture has this tone or a darker one, but for grain and compression's ringing."""
    just_darker = (greys < tone.grey - step / 2) & (greys > tone.grey - RINGING)
    if not (is_lossy or tone.noise > step / 8 or just_darker.mean() > 0.002):
        return greys < tone.grey + step / 2
    # Compression shifts whole blocks by a grey.
    land = greys > tone.grey + max(1.5 * step, 2 * tone.noise)
    # Noise lightens about half of the sea's pixels at most, and land is light throughout.
    is_plain = greys > tone.grey + max(RINGING, 5 * tone.noise)
    around = _sums(land.astype(np.uint8), 2)
    return ~(is_plain | (land & (around >= 15)) | (around >= 21))


def two_tones(greys: Floats) -> tuple[float, float] | None:
    """The dark and the light of a picture that has no others, but along its edges."""
    stride = max(1, len(greys) // (2 * SURVEY_ROWS))
    greys = greys[::stride, ::stride]
    darkest, lightest = float(greys.min()), float(greys.max())
    if ((greys == darkest) | (greys == lightest)).all():
        return (darkest, lightest) if darkest < lightest else None
    smooth = _sums(greys, 1) / 9
    is_light = smooth > (smooth.min() + smooth.max()) / 2
    around = _sums(is_light.astype(np.uint8), 2)
    sides = smooth[around == 0], smooth[around == 25]
    if not all(len(side) for side in sides):
        return None
    dark, light = (float(np.median(side)) for side in sides)
    tolerance = MASK_TOLERANCE * (light - dark)
    pairs = zip(sides, (dark, light), strict=True)
    is_even = all(np.mean(np.abs(side - tone) < tolerance) > 0.85 for side, tone in pairs)
    has_peaks = np.mean(sides[1] > light + 2 * tolerance) > 0.01
    return (dark, light) if is_even and not has_peaks else None


def land_share(greys: Floats, tones: tuple[float, float] | None) -> Floats:
    """From 0 at sea to 1 on land, with the unevenness of either tone removed."""
    dark, light = tones or (float(greys.min()), float(greys.max()))
    return ramp(0.75 * dark + 0.25 * light, 0.25 * dark + 0.75 * light, greys)


def is_coloured(pixels: Array, white: float) -> bool:
    """Whether its hue changes from place to place. One tint over greys leaves them heights."""
    stride = max(1, len(pixels) // SURVEY_ROWS)
    colours = _shares(pixels[::stride, ::stride, :3].reshape(-1, 3), white)
    if np.mean(np.ptp(colours, axis=1) > COLOURFUL) < COLOURED_SHARE:
        return False
    tint = colours.mean(axis=0)
    untinted = colours - np.outer((colours * tint).sum(axis=1) / (tint * tint).sum(), tint)
    return bool(np.mean(np.abs(untinted).max(axis=1) > COLOURFUL / 2) > COLOURED_SHARE)


def blue_share(pixels: Array, white: float, rows: int, columns: int) -> Floats:
    """From 0 to 1, where an atlas or a photograph shows water."""
    red, green, blue = (
        shrink(_shares(pixels[..., channel], white), rows, columns) for channel in range(3)
    )
    return ramp(0.0, 0.06, np.minimum(blue - red - 0.02, blue - green + 0.06))


def _shares(values: Array, white: float) -> Floats:
    with np.errstate(over="ignore"):
        return np.nan_to_num(values.astype(np.float32) / np.float32(white)).clip(0, 1)


def _sums(grid: Array, reach: int) -> Array:
    """Over the square about each pixel."""
    rows, columns = grid.shape
    padded, shifts = np.pad(grid, reach, "edge"), range(2 * reach + 1)
    down = sum((padded[s : s + rows] for s in shifts[1:]), padded[:rows])
    return sum((down[:, s : s + columns] for s in shifts[1:]), down[:, :columns])
