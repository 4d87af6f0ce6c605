"""Parameters of climate, and of the life that follows it."""

from dataclasses import dataclass

from ...numerics.color import Color
from ..parameters import Section, choice, color, number, switch

FORESTS = ("rainforest", "tropical_forest", "deciduous", "temperate_rainforest", "taiga")


@dataclass(frozen=True)
class Climate(Section):
    model: str = choice(
        "winds",
        "Model",
        "How heat and rain are worked out: carried by winds, spread from water, by latitude, "
        "for a sun that stands for ever over latitude and longitude 0, or by following the water "
        "from sea to air to land, which is the most like Earth",
        {
            "winds": "Winds",
            "spreading": "Spreading",
            "latitude": "Latitude and Noise",
            "locked": "Tidally Locked",
            "water_cycle": "Water Cycle",
        },
    )
    warmth: float = number(
        0.0, "Warmth", "Degrees Celsius warmer than Earth", (-80, 80), (-25, 25), unit="°C"
    )
    wetness: float = number(
        1.0, "Wetness", "Rain, as a multiple of Earth's", (0, 10), (0.1, 3), unit="times Earth's"
    )
    season: float = number(
        0.0,
        "Season",
        "From northern winter at -1 to northern summer at 1. Moves snow, greenery and storms",
        (-1, 1),
    )


@dataclass(frozen=True)
class Biomes(Section):
    variety: float = number(
        1.0, "Mottle", "How mottled the land is, and how ragged its borders", (0, 3), (0, 2)
    )
    shallows: float = number(
        1.0, "Shallows", "How many of the shelves are bright banks of sand", (0, 3), (0, 2)
    )
    rainforest: Color = color("#14250a", "Rainforest", "Colour of hot, wet forest")
    tropical_forest: Color = color("#323f16", "Tropical Forest", "Colour of monsoon forest")
    savanna: Color = color("#5b4d29", "Savanna", "Colour of hot grass and scrub")
    grassland: Color = color("#6a613c", "Grassland", "Colour of steppe and prairie")
    deciduous: Color = color("#38441b", "Deciduous", "Colour of temperate woods and meadows")
    temperate_rainforest: Color = color("#1b2e12", "Wet Forest", "Colour of temperate rainforest")
    taiga: Color = color("#242e16", "Taiga", "Colour of cold conifer forest")
    tundra: Color = color("#645e42", "Tundra", "Colour of cold, treeless ground")
    desert: Color = color("#ad9068", "Desert", "Colour of ordinary dry ground")
    red_desert: Color = color("#a4683f", "Red Desert", "Colour of old, rusted ground")
    sand: Color = color("#dec49b", "Sand", "Colour of dunes and beaches")
    rock: Color = color("#584c3e", "Rock", "Colour of bare mountains and stony ground")
    ice: Color = color("#f8fbfd", "Snow and Ice", "Colour of snow and ice caps")
    sea_ice: Color = color("#e6eef4", "Sea Ice", "Colour of frozen sea")
    deep_sea: Color = color("#050e26", "Deep Sea", "Colour of the open ocean")
    shallow_sea: Color = color("#1b8590", "Shallow Sea", "Colour of warm, sandy shallows")


@dataclass(frozen=True)
class Lights(Section):
    enabled: bool = switch(False, "City Lights", "Light the habitable coasts and rivers at night")
    style: str = choice(
        "streets",
        "Style",
        "Soft patches of light, or cores, roads and single points",
        {"patches": "Patches", "streets": "Streets"},
    )
    amount: float = number(0.5, "Amount", "From a few outposts to a crowded world")
    brightness: float = number(1.0, "Brightness", "How brightly the cities shine", (0, 20), (0, 3))
    color: Color = color("#ffc073", "Colour", "Colour of the lamps")
