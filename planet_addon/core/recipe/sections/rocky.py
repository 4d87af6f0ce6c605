"""Parameters of a rocky planet's ground, liquid and colours."""

from dataclasses import dataclass

from ...numerics.color import Color, Gradient
from ..parameters import Section, choice, color, count, gradient, number, switch


@dataclass(frozen=True)
class Terrain(Section):
    source: str = choice(
        "noise",
        "Source",
        "Where the heights come from",
        {"noise": "Noise", "plates": "Plates", "heightmap": "Height Map"},
    )
    type: str = choice(
        "ridged_multifractal",
        "Type",
        "How the octaves of noise combine",
        {
            "ridged": "Ridged",
            "ridged_multifractal": "Ridged Multifractal",
            "multifractal": "Multifractal",
            "fbm": "Plain fBm",
        },
    )
    basis: str = choice(
        "perlin",
        "Basis",
        "The noise that each octave is made of",
        {"perlin": "Perlin", "simplex": "Simplex", "worley": "Worley"},
    )
    amplitude: float = number(
        0.06,
        "Amplitude",
        "Height of the peaks on the mesh, as a share of the radius",
        (0, 1),
        (0, 0.3),
        unit="share",
    )
    peak_height: float = number(
        8000.0,
        "Peak Height",
        "The true height that the peaks stand for",
        (10, 1e5),
        (1e3, 2e4),
        "m",
    )
    frequency: float = number(1.6, "Frequency", "More, smaller landforms", (0.05, 64), (0.3, 6))
    octaves: int = count(10, "Octaves", "Layers of ever finer detail", (1, 24), (1, 14))
    lacunarity: float = number(
        2.0, "Lacunarity", "How much finer each octave is than the last", (1.1, 4), (1.5, 3)
    )
    roughness: float = number(
        0.5, "Roughness", "How strong each octave is beside the last", (0, 1), (0.25, 0.75)
    )
    continents: float = number(0.0, "Continents", "Gather the land into a few broad masses")
    plains: float = number(0.0, "Plains", "Press the lowlands flat, leaving the peaks")
    warp: float = number(0.0, "Warp", "Swirl the landforms", (0, 2), (0, 1))
    terraces: int = count(0, "Terraces", "Cut the land into this many steps", (0, 64), (0, 16))
    offset: float = number(
        1.0, "Offset", "Lower gives more contrast between rough and smooth ground", (0.4, 2)
    )
    weighting: float = number(0.0, "Weighted Strength", "Keep fine detail off the low ground")


@dataclass(frozen=True)
class Liquid(Section):
    enabled: bool = switch(True, "Liquid", "Fill the low ground with water, ice or lava")
    cover: float = number(0.6, "Cover", "Share of the globe under liquid", unit="share")
    polar: float = number(0.0, "Polar", "Gather the liquid into lakes round the poles")
    roughness: float = number(0.3, "Roughness", "Low gives a small, sharp glint of sun")
    wind: float = number(0.0, "Wind", "Streak the glint with lanes of rough and calm water")
    glow: float = number(0.0, "Glow", "Light that the liquid gives off, for lava", (0, 100), (0, 8))
    day_glow: float = number(
        1.0, "Glow by Day", "The share of lava's glow that shows in sunlight", unit="share"
    )
    crust: float = number(0.0, "Crust", "Floating plates with cracks between, for lava and ice")


@dataclass(frozen=True)
class Colors(Section):
    scheme: str = choice(
        "four",
        "Scheme",
        "How the ground is coloured",
        {"four": "Four Colours", "gradient": "Gradient", "biomes": "Biomes"},
    )
    low_liquid: Color = color("#06235c", "Deep Liquid", "Colour over the deepest floor")
    high_liquid: Color = color("#1f9fc0", "Shallow Liquid", "Colour at the shore")
    low_land: Color = color("#3c7a26", "Low Land", "Colour of the lowlands")
    high_land: Color = color("#8b7355", "High Land", "Colour of the highlands")
    steepness: float = number(
        1.5, "Steepness", "How sharply low land turns into high land", (1, 50), (1, 8)
    )
    balance: float = number(0.5, "Balance", "The height where the land colours meet", (0.02, 0.98))
    mottle: float = number(0.3, "Mottle", "Break up the colours with fine noise", (0, 2), (0, 1))
    gradient: Gradient = gradient(
        [
            (0.0, "#06235c"),
            (0.49, "#1f9fc0"),
            (0.51, "#d8c690"),
            (0.6, "#3c7a26"),
            (1.0, "#ffffff"),
        ],
        "Gradient",
        "Colours by height: 0 is the deepest floor, 0.5 the shore and 1 the highest peak",
    )
    shore: float = number(0.0, "Shore", "Width of a band of its own colour along the coast")
    shore_color: Color = color("#e2cf96", "Shore Colour", "Colour of beaches")
    snow: float = number(0.0, "Snow", "How far down the peaks snow lies")
    polar_caps: float = number(0.0, "Polar Caps", "How far from the poles snow and ice reach")
    snow_color: Color = color("#f4f8fc", "Snow Colour", "Colour of snow and the polar caps")
