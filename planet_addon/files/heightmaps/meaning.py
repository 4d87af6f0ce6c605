"""What a file's numbers mean: metres, greys, or a mask. Every guess is told to the artist."""

import dataclasses

import numpy as np

from ...core.errors import InputError, brief
from ...core.numerics.arrays import Array, Floats, Mask
from ...core.numerics.color import luminance
from ...core.recipe.pictures import Description
from ...core.recipe.sections.heightmap import HeightMapOptions
from ...core.rocky.guides.heightmap import HIGHEST_METRES, TALLEST, WHITE, WIDEST, HeightMap
from . import painted
from .greys import as_mask, of_painted_greys
from .raster import UNITS, Raster, unit_named
from .voids import averaged, declared_voids, filled, sea_among, undeclared_marker

UNIT_NAMES = dict(HeightMapOptions.parameters()["unit"].choices)
LIKE_KILOMETRES, LIKE_FEET = 30.0, 33_000.0
"""No world's ground stays this near to 0 m, and none that is known spans this many."""
MOST_COUNTED_METRES = 22_000
"""Unsigned numbers that go higher are greys."""
DEEP_GROUND, DEEP_SHARE = -200.0, 0.05
"""A survey with this much ground this low has its own sea floor."""
UNSURVEYED_LAND = 50.0


def interpret(raster: Raster, options: HeightMapOptions, is_ranged: bool) -> HeightMap:
    rows, columns, _ = raster.pixels.shape
    raster.facts.insert(0, f"{raster.file_size} {raster.kind} of {raster.pixels.dtype.name}")
    heightmap = _coloured_mask(raster, options, is_ranged) or _of_numbers(
        raster, options, is_ranged
    )
    return dataclasses.replace(
        heightmap,
        extent=raster.extent,
        is_located=raster.is_located,
        file_aspect=columns / rows,
        reading=Description(tuple(raster.facts), tuple(raster.warnings)),
    )


def _white(pixels: Array) -> float:
    return (
        float(np.iinfo(pixels.dtype).max)
        if pixels.dtype.kind == "u" and pixels.itemsize < 8
        else 1.0
    )


def _has_colour(raster: Raster) -> bool:
    """The further bands of a survey are other measurements."""
    return raster.pixels.shape[2] >= 3 and not (raster.is_survey and raster.pixels.itemsize > 1)


def _coloured_mask(raster: Raster, options: HeightMapOptions, is_ranged: bool) -> HeightMap | None:
    white = _white(raster.pixels)
    if options.content not in ("auto", "mask") or not _has_colour(raster):
        return None
    if not painted.is_coloured(raster.pixels, white):
        return None
    sea = painted.blue_share(raster.pixels, white, TALLEST, WIDEST)
    is_atlas = 0.05 < sea.mean() < 0.97 and (options.content == "mask" or not is_ranged)
    if options.content == "auto":
        taken = "only its coasts are used, with blue as sea" if is_atlas else "read as brightness"
        raster.warnings.append(
            f"it is in colour, and colours are not heights: {taken}; "
            "use a grey height map, or set heightmap.content to mask or heights"
        )
    return as_mask(raster, 1 - sea, "blue is sea") if is_atlas else None


def _of_numbers(raster: Raster, options: HeightMapOptions, is_ranged: bool) -> HeightMap:
    values, voids = _numbers(raster, options, is_ranged)
    lowest = float(values.min(where=~voids, initial=np.inf))
    highest = float(values.max(where=~voids, initial=-np.inf))
    white = _white_of_greys(raster, options, (lowest, highest), is_ranged)
    if white:
        values /= np.float32(white)
    elif is_ranged or options.content.endswith("mask"):
        values = (values / 2 - lowest / 2) / ((highest / 2 - lowest / 2) or 1.0)
        values = 1 - values if raster.scale < 0 else values
    else:
        return _of_metres(raster, options, values, voids, (lowest, highest))
    values, voids = averaged(values, voids, TALLEST, WIDEST)
    _refuse_flat(raster, values, voids)
    step = WHITE / 255 if white == 255 else 1.0
    sea = _sea(raster, options, values - values.min(where=~voids, initial=1.0), voids)
    greys = np.clip(filled(values, voids), 0.0, 1.0)
    if is_ranged and not options.content.endswith("mask"):
        return HeightMap.of_greys(np.where(sea, np.float32(0), greys), step)
    heightmap = of_painted_greys(raster, options.content, greys, sea, step)
    if white == WHITE and highest < MOST_COUNTED_METRES / 2 and not heightmap.is_mask:
        raster.warnings.append(
            f"it is nearly black, with {highest:,.0f} at most; if those are metres, "
            "set heightmap.unit to m, and if not, give world.lowest and world.highest"
        )
    return heightmap


def _numbers(raster: Raster, options: HeightMapOptions, is_ranged: bool) -> tuple[Floats, Mask]:
    """One number for each pixel, and where that means nothing."""
    pixels, first = raster.pixels, raster.pixels[..., 0]
    voids = declared_voids(first, raster.no_data)
    with np.errstate(over="ignore", invalid="ignore"):
        values = first.astype(np.float32, order="C")
        if _has_colour(raster) and not all(np.array_equal(first, pixels[..., c]) for c in (1, 2)):
            mixed = luminance(np.moveaxis(pixels[..., :3].astype(np.float32), 2, 0))
            values = np.minimum(mixed, pixels[..., :3].max(axis=2), dtype=np.float32)
    if first.dtype.kind == "f":
        if raster.is_survey or raster.kind == "TIFF" or options.voids != "auto":
            voids |= np.isnan(first)
        values[np.isinf(values) & np.isfinite(first)] = np.finfo(np.float32).min
        if not (np.isfinite(values) | voids).all():
            raise InputError(
                f"{raster.path} has heights that are not finite numbers; "
                "if NaN stands for no data, set heightmap.voids"
            )
    may_be_marked = first.dtype.kind != "u" or (raster.is_survey and first.itemsize > 1)
    if may_be_marked and (marker := undeclared_marker(values, ~voids)) is not None:
        voids |= values == marker
        if options.voids == "auto":
            raster.warnings.append(f"{marker:g} is taken to mean no data; see heightmap.voids")
    if pixels.shape[2] in (2, 4) and not is_ranged and options.content != "heights":
        clear = pixels[..., -1] < _white(pixels) / 2
        # Heights that go on under the transparency show that it means something else.
        if (
            clear.any()
            and not clear.all()
            and np.mean(values[clear] == np.median(values[clear])) > 0.9
        ):
            voids |= clear
    if voids.all():
        raise InputError(f"{raster.path} has no data: every pixel is marked as missing")
    values[voids] = values.flat[np.argmin(voids)]
    return values, voids


def _white_of_greys(
    raster: Raster, options: HeightMapOptions, extremes: tuple[float, float], is_ranged: bool
) -> float | None:
    """The number that stands for white, or None if the numbers are not greys."""
    is_scaled = raster.scale != 1 or raster.offset != 0 or raster.unit != ""
    if is_scaled or (options.unit != "auto" and not is_ranged):
        return None
    white, size = _white(raster.pixels), raster.pixels.itemsize
    if white == 1:
        return white if extremes[0] >= 0 and extremes[1] <= 1 else None
    if size == 4:
        return white if extremes[1] > white / 256 else None
    is_counted = size == 2 and raster.is_survey and 1 < extremes[1] <= MOST_COUNTED_METRES
    if size == 2 and raster.is_survey and extremes[1] > MOST_COUNTED_METRES and not is_ranged:
        raster.warnings.append(
            f"it reaches {extremes[1]:,.0f}, so is read as greys; if not, set heightmap.unit"
        )
    return None if is_counted and not is_ranged else white


def _of_metres(
    raster: Raster,
    options: HeightMapOptions,
    values: Floats,
    voids: Mask,
    extremes: tuple[float, float],
) -> HeightMap:
    declared = raster.unit if raster.unit in UNITS else unit_named(raster.unit)
    unit = options.unit if options.unit != "auto" else declared or "m"
    scale, offset = raster.scale * UNITS[unit], raster.offset * UNITS[unit]
    raster.facts.append(UNIT_NAMES[unit] + (f", scaled by {raster.scale:g}" * (raster.scale != 1)))
    if offset > HIGHEST_METRES:
        raster.facts.append(f"Measured from a radius of {offset / 1000:,.6g} km")
        offset = 0.0
    lowest, highest = sorted(end * scale + offset for end in extremes)
    if not max(-lowest, highest) < HIGHEST_METRES * 0.99:
        raise InputError(
            f"{raster.path} runs from {lowest:g} to {highest:g}, which cannot be metres; "
            "give a height range, or set heightmap.unit"
        )
    if options.unit == "auto":
        raster.warnings += _unit_doubts(raster, declared, lowest, highest)
    values *= np.float32(scale)
    values += np.float32(offset)
    metres, voids = averaged(values, voids, TALLEST, WIDEST)
    _refuse_flat(raster, metres, voids)
    if voids.any() and options.voids == "auto" and highest <= 0 and _is_global(raster):
        raster.warnings.append("it has only depths, so no data is low land; see heightmap.voids")
        return HeightMap.of_metres(np.where(voids, np.float32(UNSURVEYED_LAND), metres))
    has_floor = voids.any() and np.mean(metres[~voids] < DEEP_GROUND) > DEEP_SHARE
    sea = _sea(raster, options, metres, voids, bool(has_floor))
    metres = np.where(
        sea, np.float32(0 if highest > 0 or lowest < 0 else -1), filled(metres, voids)
    )
    if lowest == highest and not sea.any():
        raise InputError(f"{raster.path} is flat: every pixel has the same height")
    return dataclasses.replace(
        HeightMap.of_metres(metres), has_flat_sea=bool(sea.any() and not has_floor)
    )


def _unit_doubts(raster: Raster, declared: str | None, lowest: float, highest: float) -> list[str]:
    span = f"its heights run from {lowest:,.5g} to {highest:,.5g}"
    if raster.unit and not declared:
        return [f"its unit {brief(raster.unit)} is unknown, so metres are used; set heightmap.unit"]
    if not declared and max(-lowest, highest) < LIKE_KILOMETRES:
        return [
            f"{span}, which look like kilometres but are read as metres; "
            "set heightmap.unit to km, or give world.lowest and world.highest"
        ]
    if not declared and highest - lowest > LIKE_FEET:
        return [f"{span}, which is a lot for metres; if they are feet, set heightmap.unit to ft"]
    return [raster.unit_doubt] if raster.unit_doubt else []


def _refuse_flat(raster: Raster, values: Floats, voids: Mask) -> None:
    if not voids.any() and np.ptp(values) < 1 / WHITE / 2:
        raise InputError(f"{raster.path} is flat: every pixel has the same height")


def _is_global(raster: Raster) -> bool:
    rows, columns, _ = raster.pixels.shape
    return raster.extent.wraps if raster.extent else abs(columns - 2 * rows) <= 1


def _sea(
    raster: Raster, options: HeightMapOptions, heights: Floats, voids: Mask, has_floor: bool = False
) -> Mask:
    """Those of the voids that are sea. The rest are to be filled."""
    if not voids.any():
        return voids
    if options.voids == "auto" and not has_floor:
        sea = sea_among(voids, heights, _is_global(raster))
    else:
        sea = voids & (options.voids == "sea")
    flooded, rest = float(sea.mean()), float((voids & ~sea).mean())
    raster.facts += [f"{flooded:.1%} has no data, and is sea"] * (flooded > 0)
    raster.facts += [f"{rest:.1%} has no data, and is filled from around"] * (rest > 0)
    if rest > 0.02 and options.voids == "auto":
        raster.warnings.append(
            f"{rest:.0%} of it has no data, and is filled from around; "
            "set heightmap.voids to sea or fill"
        )
    return sea
