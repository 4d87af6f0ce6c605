"""Parameters of volcanoes, canyons, ice and the other landforms of harsh worlds."""

from dataclasses import dataclass

from ...numerics.color import Color
from ..parameters import Section, choice, color, count, number


@dataclass(frozen=True)
class Landforms(Section):
    model: str = choice(
        "sculpted",
        "Model",
        "Crisp craters and landforms, or ones of every age that bury, cut and stain each other",
        {"sculpted": "Sculpted", "aged": "Aged"},
    )
    volcanoes: int = count(0, "Volcanoes", "Shield volcanoes with calderas", (0, 100), (0, 40))
    volcano_size: float = number(
        0.1,
        "Volcano Size",
        "Radius of the largest volcano, in planet radii",
        (0.01, 0.3),
        unit="radii",
    )
    vents: float = number(0.0, "Vents", "Dark volcanic pits, ringed by what they have thrown out")
    lava: float = number(0.0, "Lava", "Fresh flows and glowing lava in volcanoes, vents and maria")
    sulphur: float = number(0.0, "Sulphur", "Fields of white, yellow and red frost")
    canyons: int = count(0, "Canyons", "Vast rift valleys", (0, 12), (0, 6))
    fractures: float = number(
        0.0, "Fractures", "Long cracks and double ridges, as in a shell of ice"
    )
    chaos: float = number(
        0.0, "Chaos", "Share of the crust that has broken into stained rafts", unit="share"
    )
    stain_color: Color = color("#7d5440", "Stain Colour", "Colour of fractures, chaos and tholins")
    sand: float = number(
        0.0, "Dark Sand", "Share of the globe that wind has swept clear of dust", unit="share"
    )
    sand_color: Color = color("#4d423e", "Sand Colour", "Colour of the swept ground")
    ice_caps: float = number(0.0, "Layered Caps", "Size of polar ice domes cut by spiral troughs")
    boulders: float = number(0.0, "Boulders", "Loose rocks of every size")
    stretch: float = number(
        0.0, "Stretch", "Draw the body out along one axis, by a share of Amplitude", (0, 2)
    )
    ridge: float = number(
        0.0,
        "Equatorial Ridge",
        "Pile a small, spinning body into a top, by a share of Amplitude",
        (0, 2),
    )
    channels: float = number(0.0, "Dry Channels", "Branching valleys that water has long left")
    dunes: float = number(0.0, "Dune Seas", "How much of the low ground in the tropics is dunes")
    ice_plains: float = number(
        0.0, "Ice Plains", "Size of a basin of soft ice, which churns in cells"
    )
    tholins: float = number(0.0, "Tholins", "Dark tar on the old uplands near the equator")
