"""A file's numbers as it stores them, with all that it says about them."""

from dataclasses import dataclass, field
from pathlib import Path

from ...core.errors import InputError
from ...core.numerics.arrays import Array
from ...core.rocky.guides.extent import Extent

EARTH_RADIUS = 6_371_000.0
UNITS = {"m": 1.0, "km": 1000.0, "ft": 0.3048, "half_m": 0.5, "dm": 0.1, "cm": 0.01}
"""Metres in each choice of `heightmap.unit`."""
SPELLINGS = {
    "m": ("meter", "metre"),
    "km": ("kilometer", "kilometre"),
    "ft": ("foot", "feet", "us survey foot", "us-ft", "ftus", "foot_us", "international foot"),
    "dm": ("decimeter", "decimetre"),
    "cm": ("centimeter", "centimetre"),
}


@dataclass
class Raster:
    """The readers fill it in, and add what they found to `facts` and `warnings`."""

    path: Path
    pixels: Array
    """(rows, columns, channels)."""
    kind: str
    """The format's name."""
    is_survey: bool = False
    """Its numbers are measurements, even where their type could hold greys."""
    is_lossy: bool = False
    no_data: tuple[float, ...] = ()
    scale: float = 1.0
    offset: float = 0.0
    unit: str = ""
    """Of the scaled numbers, as the file spells it."""
    unit_doubt: str = ""
    """A warning that holds unless the artist gives a unit or a range."""
    extent: Extent | None = None
    is_located: bool = True
    facts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.file_size = f"{self.pixels.shape[1]:,} x {self.pixels.shape[0]:,}"

    def lay_between(self, west: float, east: float, north: float, south: float) -> None:
        """Give it these outer edges, in degrees, and turn it so that north is at the top."""
        if north < south:
            self.pixels, north, south = self.pixels[::-1], south, north
        if east < west:
            self.pixels, west, east = self.pixels[:, ::-1], east, west
        rows, columns = self.pixels.shape[:2]
        across, down = (east - west) / columns, (north - south) / rows
        on_globe = max(north, -south) <= 90 + down and east - west <= 360.01 + 2 * across
        if not (on_globe and across > 0 and down > 0 and abs(west) <= 720):
            self.warnings.append(
                "its coordinates are not on a globe, so they are ignored; see heightmap.placement"
            )
            return
        width, height, latitude = east - west, north - south, (north + south) / 2
        if width > 360 - 1.01 * across:
            # A grid that is registered on its lines has the first meridian twice.
            self.pixels, width = self.pixels[:, : round(360 / across)], 360.0
            if 180 - 2.01 * down < height < 180 + 0.01 * down:
                height, latitude = 180.0, 0.0
        self.extent = Extent(latitude, west + width / 2, width, height)


def unit_named(name: str) -> str | None:
    """A key of `UNITS`, from a file's spelling."""
    name = name.strip().lower()
    known = (key for key, long in SPELLINGS.items() if name.removesuffix("s") in (key, *long))
    return next((key for key, long in SPELLINGS.items() if name in long), next(known, None))


def require_file(path: Path) -> int:
    """Its size in bytes."""
    size = path.stat().st_size
    if not path.is_file():
        raise InputError(f"{path} is not a file")
    if not size:
        raise InputError(f"{path} is empty")
    return size
