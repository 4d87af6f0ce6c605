"""Parameters of an artist's height map: how its file is read, and where it lies on the globe."""

from dataclasses import dataclass

from ..parameters import Section, choice, count, number, switch


@dataclass(frozen=True)
class HeightMapOptions(Section):
    sea_level: float = number(
        0.0,
        "Sea Level",
        "The height on the map that the sea stands at",
        (-1e5, 1e5),
        (-8000, 8000),
        "m",
    )
    keep_heights: bool = switch(
        True, "Keep Heights", "Hold the simulated ground near the map's own summits and basins"
    )
    unit: str = choice(
        "auto",
        "Unit",
        "What the file's numbers count. Black Is and White Is override it",
        {
            "auto": "Automatic",
            "m": "Metres",
            "km": "Kilometres",
            "ft": "Feet",
            "half_m": "Half Metres",
            "dm": "Decimetres",
            "cm": "Centimetres",
        },
    )
    placement: str = choice(
        "auto",
        "Covers",
        "Where the file says it lies, the whole globe, or a region of a generated world",
        {"auto": "Automatic", "globe": "Whole Globe", "region": "A Region"},
    )
    longitude: float = number(
        0.0,
        "Central Longitude",
        "Of the map's middle: 180 for one that runs from 0 to 360 east",
        (-360, 360),
        (-180, 180),
        "deg",
    )
    latitude: float = number(0.0, "Latitude", "Of a region's middle", (-90, 90), unit="deg")
    width: float = number(
        0.0,
        "Width",
        "Of a region, from west to east. At 0 it is the file's own, or else half the radius",
        (0, 1e6),
        (0, 10_000),
        "km",
    )
    blend: float = number(
        0.1,
        "Blend",
        "How much of a region's edge fades into the generated world",
        (0, 0.5),
        unit="share",
    )
    content: str = choice(
        "auto",
        "Shows",
        "Whether brightness is height, or only tells land from sea",
        {
            "auto": "Automatic",
            "heights": "Heights",
            "mask": "Light Land, Dark Sea",
            "inverted_mask": "Dark Land, Light Sea",
        },
    )
    voids: str = choice(
        "auto",
        "No Data",
        "What becomes of places that have no height",
        {"auto": "Automatic", "sea": "Sea", "fill": "Fill from Around"},
    )
    columns: int = count(
        0,
        "Raw Columns",
        "Samples in a row of a raw file that has no label. At 0 it is worked out",
        (0, 1_000_000),
        (0, 16_384),
    )
    sample_type: str = choice(
        "auto",
        "Raw Type",
        "How a raw file that has no label stores a height",
        {
            "auto": "Automatic",
            "uint8": "8-bit",
            "uint16_le": "Unsigned 16-bit, Little-endian",
            "uint16_be": "Unsigned 16-bit, Big-endian",
            "int16_le": "Signed 16-bit, Little-endian",
            "int16_be": "Signed 16-bit, Big-endian",
            "float32_le": "32-bit Float, Little-endian",
            "float32_be": "32-bit Float, Big-endian",
        },
    )
