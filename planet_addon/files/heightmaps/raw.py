"""Raw heights with no label. Ground is smooth, so the reading that is smoothest is the true one."""

import math
import re
from pathlib import Path

import numpy as np

from ...core.errors import InputError
from ...core.numerics.arrays import Array, Ints
from ...core.recipe.sections.heightmap import HeightMapOptions
from ..images.reading import MOST_PIXELS
from .raster import Raster, require_file

SAMPLE_TYPES = {
    "uint8": "u1",
    "uint16_le": "<u2",
    "uint16_be": ">u2",
    "int16_le": "<i2",
    "int16_be": ">i2",
    "float32_le": "<f4",
    "float32_be": ">f4",
}
UNSIGNED, SIGNED = ("uint16_le", "uint16_be"), ("int16_be", "int16_le")
FLOATS = ("float32_le", "float32_be")
RAW_SUFFIXES = {
    ".img": (*SIGNED, *UNSIGNED, *FLOATS, "uint8"),
    ".raw": (*UNSIGNED, *SIGNED, *FLOATS, "uint8"),
    ".r16": (*UNSIGNED, *SIGNED),
    ".r32": FLOATS,
    ".hgt": ("int16_be",),
}
"""The types that each may hold, the most usual first."""

PROBES = 20_000
ROUGHEST = 0.6
"""Of ground: the step between neighbours, as a share of that between any two places."""
LONGEST_ASPECT = 16
HALF_METRE_PRODUCTS = re.compile(r"(?<![a-z])ldem_\d+", re.IGNORECASE)
"""The archive's names for LOLA's grids of the Moon, whose integers all count half metres."""
SRTM_TILE = re.compile(r"([NS])(\d\d)([EW])(\d\d\d)", re.IGNORECASE)


def read_raw(path: Path, options: HeightMapOptions) -> Raster:
    size, suffix = require_file(path), path.suffix.lower()
    data = np.memmap(path, np.uint8, "r")
    if data[:4].tobytes() in (b"EHFA", b"LBLS", b"\x89PNG", b"PK\3\4", b"<!DO", b"<htm"):
        raise InputError(f"{path} is another format under a raw file's name; convert it to GeoTIFF")
    name = options.sample_type
    name = _likeliest_type(path, data) if name == "auto" else name
    dtype = np.dtype(SAMPLE_TYPES[name])
    if size % dtype.itemsize:
        raise InputError(f"{path}'s {size:,} bytes are not {name}; check heightmap.sample_type")
    samples = data.view(dtype)
    if len(samples) > MOST_PIXELS:
        raise InputError(f"{path} has {len(samples):,} samples; at most {MOST_PIXELS:,} are read")
    columns = options.columns or _likeliest_columns(path, samples)
    if len(samples) % columns:
        raise InputError(
            f"{path}'s {len(samples):,} samples of {name} do not make rows of {columns:,}; "
            "check heightmap.columns and heightmap.sample_type"
        )
    raster = Raster(path, np.array(samples).reshape(-1, columns, 1), "raw file")
    order = "little" if name.endswith("le") else "big"
    raster.facts += [f"No label; read as {order}-endian"] * (dtype.itemsize > 1)
    if suffix == ".hgt":
        _as_srtm_tile(raster)
    elif suffix == ".img":
        _as_planetary_grid(raster)
    return raster


def _as_srtm_tile(raster: Raster) -> None:
    """One degree square, registered on its grid lines, and named for its south-west corner."""
    raster.no_data, raster.unit = (-32768,), "m"
    if tile := SRTM_TILE.search(raster.path.stem):
        south = int(tile[2]) * (1 if tile[1] in "Nn" else -1)
        west = int(tile[4]) * (1 if tile[3] in "Ee" else -1)
        down, across = (0.5 / max(size - 1, 1) for size in raster.pixels.shape[:2])
        raster.lay_between(west - across, west + 1 + across, south + 1 + down, south - down)


def _as_planetary_grid(raster: Raster) -> None:
    """What the label of an archive's .img file would most likely have said."""
    rows, columns = raster.pixels.shape[:2]
    raster.is_survey = True
    if raster.pixels.dtype.kind == "i" and HALF_METRE_PRODUCTS.search(raster.path.stem):
        raster.unit = "half_m"
    taken = "half metres, as its name suggests" if raster.unit else "metres"
    if columns == 2 * rows:
        raster.lay_between(0.0, 360.0, 90.0, -90.0)
        taken += ", from 0 to 360°E"
    raster.unit_doubt = (
        f"it has no label, so it is taken for {taken}; put its .lbl file beside it, "
        "or set heightmap.unit and heightmap.placement"
    )


def _probes(count: int) -> Ints:
    """Places that fall in step with no row length."""
    return (np.arange(PROBES) * (math.sqrt(5) - 1) / 2 % 1 * count).astype(np.int64)


def _step(samples: Array, lag: int) -> float:
    """The mean difference between samples this far apart."""
    at = _probes(max(len(samples) - lag, 1))
    one, other = (_plain(samples[index % len(samples)]) for index in (at, at + lag))
    return float(np.abs(one - other).mean())


def _spread(samples: Array) -> float:
    """The mean difference between any two."""
    probed = _plain(samples[_probes(len(samples))])
    return float(np.abs(probed - probed[_probes(PROBES)[::-1]]).mean())


def _plain(samples: Array) -> Array:
    with np.errstate(invalid="ignore"):
        return np.nan_to_num(samples.astype(np.float64)).clip(-1e7, 1e7) * (abs(samples) < 1e30)


def _likeliest_type(path: Path, data: Array) -> str:
    smoothest: dict[int, tuple[float, str]] = {}
    for rank, name in enumerate(RAW_SUFFIXES[path.suffix.lower()]):
        dtype = np.dtype(SAMPLE_TYPES[name])
        if len(data) % dtype.itemsize == 0 and _is_plausible(data.view(dtype)):
            # The long lag shows numbers that wrap round only between one row and another.
            step = _step(data.view(dtype), 1) + 0.02 * _step(
                data.view(dtype), math.isqrt(len(data))
            )
            step = step * 1.02**rank + 1e-9 * rank
            smoothest[dtype.itemsize] = min(
                smoothest.get(dtype.itemsize, (math.inf, "")), (step, name)
            )
    views = {name: data.view(SAMPLE_TYPES[name]) for _, name in smoothest.values()}
    roughness = {name: _step(view, 1) / (_spread(view) or 1.0) for name, view in views.items()}
    if not roughness or min(roughness.values()) > ROUGHEST:
        raise InputError(
            f"{path} has no label, and looks like ground in no sample type; if it is whole, "
            "set heightmap.sample_type and heightmap.columns"
        )
    return min(roughness, key=roughness.__getitem__)


def _is_plausible(samples: Array) -> bool:
    if samples.itemsize == 1:  # 8-bit greys that were saved in 16 bits have every byte twice
        at = _probes(len(samples) // 2) * 2
        return len(samples) % 2 == 1 or bool((samples[at] != samples[at + 1]).any())
    if samples.dtype.kind != "f":
        return True
    with np.errstate(invalid="ignore"):
        sizes = np.abs(samples[_probes(len(samples))].astype(np.float64))
    sizes = sizes[(sizes > 0) & (sizes < 1e38)]
    return len(sizes) > 0 and bool(np.mean((sizes > 1e-6) & (sizes < 1e7)) > 0.95)


def _likeliest_columns(path: Path, samples: Array) -> int:
    """A sample is most like the one below it, a whole row later."""
    count = len(samples)
    root = math.isqrt(count)
    widths = np.arange(
        max(2, root // math.isqrt(LONGEST_ASPECT)), root * math.isqrt(LONGEST_ASPECT) + 1
    )
    steps = {int(width): _step(samples, int(width)) for width in widths[count % widths == 0]}
    usual = [w for w in steps if w - count // w == 0 or w - 2 * (count // w) in (0, -1)]

    def dips(width: int, reach: int, depth: float) -> bool:
        return all(steps[width] < depth * _step(samples, width + by) for by in (-reach, reach))

    found = [width for width in steps if dips(width, max(1, width // 8), 0.8)]
    found = [width for width in found if width in usual or dips(width, 1, 1.05)]
    if found:
        return min(found, key=lambda width: steps[width] * (1.0 if width in usual else 1.3))
    if usual:
        return usual[0]
    raise InputError(
        f"{path} has no label, and its {count:,} samples fall into no rows; if it is whole, "
        "set heightmap.columns"
    )
