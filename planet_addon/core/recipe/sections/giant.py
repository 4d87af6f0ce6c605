"""Parameters of a gas giant."""

from dataclasses import dataclass

from ...numerics.color import Color, Gradient
from ..parameters import Section, choice, color, count, gradient, number


@dataclass(frozen=True)
class Bands(Section):
    count: int = count(15, "Bands", "Belts and zones from pole to pole", (2, 64), (3, 32))
    variation: float = number(0.7, "Width Variation", "How unequal the bands are")
    steepness: float = number(
        2.0, "Steepness", "How sharply one band turns into the next", (1, 50), (1, 10)
    )
    contrast: float = number(1.0, "Contrast", "How much belts differ from zones", (0, 2), (0, 1.5))
    tropics: float = number(
        0.0, "Tropical Belts", "Make the bands broad and bold near the equator, faint elsewhere"
    )
    stripes: float = number(0.0, "Stripes", "Thin stripes within the bands")
    waviness: float = number(0.2, "Waviness", "How far the bands wander", (0, 2), (0, 1))
    fuzziness: float = number(5.0, "Fuzziness", "More, smaller waves", (0.1, 64), (1, 16))
    palette_source: str = choice(
        "gradient",
        "Colours",
        "Use the palette, or draw harmonious colours from the seed",
        {"gradient": "Palette", "seed": "From Seed"},
    )
    palette: Gradient = gradient(
        [(0.0, "#6b3524"), (0.35, "#c0703c"), (0.7, "#e8c58f"), (1.0, "#fbf3e0")],
        "Palette",
        "Colours from the deepest belts, at 0, to the highest clouds, at 1",
    )
    haze: float = number(0.0, "Polar Haze", "How far from the poles the bands fade into haze")
    haze_color: Color = color("#6f7f8c", "Haze Colour", "Colour of the poles and the festoons")
    limb_darkening: float = number(0.0, "Limb Darkening", "Darken the edge of the disc")
    glow: float = number(0.0, "Glow", "Heat shining up between the clouds", (0, 100), (0, 4))


@dataclass(frozen=True)
class Flow(Section):
    model: str = choice(
        "stirred",
        "Model",
        "One sheet of cloud stirred alike everywhere, or decks with their own weather in each band",
        {"stirred": "Stirred Bands", "weather": "Deep Weather"},
    )
    strength: float = number(
        0.0, "Flow", "How long the winds have stirred the bands", (0, 3), (0, 1.5)
    )
    jets: float = number(1.0, "Jets", "How far the jets draw the clouds out", (0, 4), (0, 2))
    turbulence: float = number(1.0, "Turbulence", "Strength of the eddies", (0, 3), (0, 2))
    eddy_size: float = number(1.0, "Eddy Size", "Size of the eddies", (0.4, 4), (0.5, 2.5))
    clouds: float = number(
        1.0, "Cloud Texture", "Light and dark clouds for the winds to draw out", (0, 3), (0, 2)
    )
    white_clouds: float = number(
        1.0, "White Clouds", "Bright clouds that well up where the air churns", (0, 3), (0, 2)
    )
    festoons: float = number(0.0, "Festoons", "Dark plumes trailing into the equator's zone")


@dataclass(frozen=True)
class Storms(Section):
    size: float = number(
        0.0, "Great Storm", "Length of the great oval; 0 for none", (0, 60), (0, 40), "deg"
    )
    latitude: float = number(
        -22.0,
        "Latitude",
        "The great storm's place, north of the equator. In Deep Weather, 0 leaves it to the seed",
        (-60, 60),
        unit="deg",
    )
    longitude: float = number(
        0.0,
        "Longitude",
        "The great storm's place, to the east. In Deep Weather the seed chooses while both are 0",
        (-180, 180),
        unit="deg",
    )
    color: Color = color("#c8643a", "Storm Colour", "Colour of the great storm")
    collar: float = number(1.0, "Collar", "The pale ring around the great storm")
    ovals: int = count(0, "White Ovals", "Small bright storms, in chains", (0, 64))
    cyclones: int = count(0, "Polar Cyclones", "Cyclones crowding each pole", (0, 12))
    hexagon: float = number(0.0, "Hexagon", "A six-sided jet around the north pole, like Saturn's")
