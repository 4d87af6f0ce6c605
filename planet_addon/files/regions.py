"""A square of ground as a folder of files, with a planet.json that says how to import it."""

import contextlib
import itertools
import json
import math
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..core.engine.steps import Progress, Steps, span
from ..core.errors import unknown
from ..core.numerics.arrays import Array
from ..core.numerics.chunks import chunks
from ..core.output.maps.encoding import Encoding
from ..core.output.region import REGION_MAPS, Region, bake_region
from ..core.planet import Planet
from .atomic import staging
from .georeferencing import write_geotiff
from .guides import with_guide_files
from .images import FORMATS, ImageWriter
from .maps import DESCRIPTION_FILE, NORMALS, one_of

BARE_FORMATS = ("r16", "raw")
"""The same bytes, under the names that Unreal and Unity look for."""
HEIGHT_FORMATS = (*FORMATS, *BARE_FORMATS, "tif")
SAME_FORMATS = {"tiff": "tif", "geotiff": "tif"}
LEAST_RANGE = 1.0
"""Metres, since an engine cannot scale its terrain to nothing."""
BAND_SAMPLES = 500_000


@dataclass(frozen=True)
class RegionOptions:
    region: Region
    format: str = "png"
    """Of the heights. With `r16`, `raw` and `tif`, the other maps are PNG."""
    normals: str = "opengl"
    maps: Sequence[str] = tuple(REGION_MAPS)

    def __post_init__(self) -> None:
        kind = SAME_FORMATS.get(self.format.lower(), self.format)
        object.__setattr__(self, "format", one_of(HEIGHT_FORMATS).check("format", kind))
        object.__setattr__(self, "normals", one_of(NORMALS).check("normals", self.normals))
        for name in self.maps or [""]:
            if name not in REGION_MAPS:
                raise unknown("map of a region", name, REGION_MAPS)

    def format_of(self, name: str) -> str:
        return self.format if name == "height" or self.format in FORMATS else "png"


@dataclass(frozen=True, eq=False)
class _Spool:
    """A whole map, waiting on disk to be cut into tiles."""

    file: IO[bytes]
    side: int
    channels: int
    dtype: Any

    def bands(self, row: int, column: int, width: int) -> Iterator[Array]:
        line = self.side * self.channels * self.dtype.itemsize
        self.file.seek(row * line)
        for band in chunks(width, max(1, BAND_SAMPLES // self.side)):
            rows = np.frombuffer(self.file.read((band.stop - band.start) * line), self.dtype)
            rows = rows.reshape(-1, self.side, self.channels)
            yield np.ascontiguousarray(rows[:, column : column + width])


def write_region(planet: Planet, folder: Path, options: RegionOptions) -> Steps[None]:
    """Write every file, or nothing if the steps fail or are closed."""
    region = options.region
    region.check(planet.recipe)
    # Heights are baked in any case, since the description gives their range.
    encodings = {"height": Encoding("npy", "measure")} | {
        name: Encoding(options.format_of(name), REGION_MAPS[name][0])
        for name in options.maps
        if name != "height"
    }
    low, high = math.inf, -math.inf
    with staging(folder) as scratch, contextlib.ExitStack() as opened:
        spools = {
            name: _Spool(
                opened.enter_context(tempfile.TemporaryFile(dir=scratch)),
                region.samples,
                REGION_MAPS[name][1],
                encoding.dtype,
            )
            for name, encoding in encodings.items()
        }

        def spool(name: str, rows: Array) -> None:
            nonlocal low, high
            if name == "height":
                low, high = min(low, float(rows.min())), max(high, float(rows.max()))
            spools[name].file.write(rows.tobytes())

        yield from span(bake_region(planet, region, encodings, options.normals, spool), 0.0, 0.9)
        heights = low, max(high, low + LEAST_RANGE)
        files: dict[str, list[str]] = {name: [] for name in options.maps}
        pieces = list(itertools.product(files, range(region.tiles), range(region.tiles)))
        for done, (name, row, column) in enumerate(pieces):
            place = f"_x{column}_y{row}" * (region.tiles > 1)
            path = scratch / f"{name}{place}.{options.format_of(name)}"
            first = row * (region.width - 1), column * (region.width - 1)
            bands = spools[name].bands(*first, region.width)
            if path.suffix == ".tif":
                radius = planet.recipe.body.radius_km
                write_geotiff(path, bands, region, first, radius)
            else:
                for _ in _write_tile(path, name, bands, region.width, heights):
                    yield Progress("Writing maps", 0.9 + 0.1 * done / len(pieces))
            files[name].append(path.name)
        recipe = with_guide_files(planet.recipe, planet.pictures, scratch / DESCRIPTION_FILE)
        description = recipe.to_dict() | {"maps": _metadata(planet, options, files, heights)}
        text = json.dumps(description, indent=2) + "\n"
        (scratch / DESCRIPTION_FILE).write_text(text, encoding="utf-8")


def _write_tile(
    path: Path, name: str, bands: Iterator[Array], width: int, heights: tuple[float, float]
) -> Iterator[None]:
    (content, channels), (low, high) = REGION_MAPS[name], heights
    if name == "height" and path.suffix[1:] in ("png", *BARE_FORMATS):
        bands = (Encoding("png", content)((rows - low) / (high - low)) for rows in bands)
    if path.suffix[1:] in BARE_FORMATS:
        with path.open("wb") as file:
            for rows in bands:
                file.write(rows.astype("<u2").tobytes())
                yield
        return
    with ImageWriter(path, width, width, channels, content) as writer:
        for rows in bands:
            writer.write_encoded(rows)
            yield


def _metadata(
    planet: Planet, options: RegionOptions, files: dict[str, list[str]], heights: Sequence[float]
) -> dict[str, Any]:
    region, (low, high) = options.region, heights
    step, side = region.metres, region.metres * (region.width - 1)
    radius = 1000 * planet.recipe.body.radius_km
    return {
        "region": [region.latitude, region.longitude, region.size],
        "width": region.width,
        "tiles": region.tiles,
        "format": options.format,
        "normals": options.normals,
        "files": files,
        "projection": f"+proj=aeqd +lat_0={region.latitude} +lon_0={region.longitude} +R={radius}",
        "metres_per_sample": step,
        "ranges": {"height": [low, high]},
        # Centimetres. At a scale of 1, a level is 1/128 of one, and 32,768 is at the location.
        "unreal": {
            "scale": [100 * step, 100 * step, 100 * (high - low) * 128 / 65_535],
            "location_z": 100 * (low + (high - low) * 32_768 / 65_535),
        },
        "unity": {
            "resolution": region.width,
            "depth": "Bit 16",
            "byte_order": "Windows",
            "flip_vertically": True,
            "terrain_size": [side, high - low, side],
            "position_y": low,
        },
        # A HeightMapShape3D's points are a unit apart, and its node must be scaled evenly.
        "godot": {
            "map_width": region.width,
            "map_depth": region.width,
            "scale": step,
            "height_min": low / step,
            "height_max": high / step,
        },
    }
