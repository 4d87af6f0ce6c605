"""Parameters of the ring."""

from dataclasses import dataclass

from ...numerics.color import Gradient
from ..parameters import Section, choice, count, gradient, number, switch


@dataclass(frozen=True)
class Ring(Section):
    enabled: bool = switch(False, "Ring", "Put a ring around the equator")
    style: str = choice(
        "ringlets",
        "Style",
        "A few bold bands, hundreds of ringlets, or ringlets in the zones of Saturn's rings",
        {"banded": "Banded", "ringlets": "Ringlets", "saturn": "Saturn"},
    )
    inner: float = number(
        0.0,
        "Inner Radius",
        "In planet radii; 0 leaves it to the seed",
        (0, 50),
        (1, 3),
        unit="radii",
    )
    outer: float = number(
        0.0,
        "Outer Radius",
        "In planet radii; 0 leaves it to the seed",
        (0, 100),
        (1, 4),
        unit="radii",
    )
    density: float = number(1.0, "Density", "How much light the ring stops", (0.001, 20), (0.05, 3))
    gaps: int = count(3, "Gaps", "Clear lanes, as swept by small moons", (0, 32), (0, 12))
    dust: float = number(
        0.0, "Dust", "Darken and stain some zones, and leave others clean ice", (0, 2), (0, 1.5)
    )
    particles: float = number(
        0.0,
        "Particles",
        "Radius of the lumps that the ring resolves into near the scene's camera; 0 for none",
        (0, 0.01),
        (0, 0.001),
        unit="share",
    )
    palette_source: str = choice(
        "planet",
        "Colours",
        "Where the ring's colours come from",
        {"planet": "Planet's", "own": "Own"},
    )
    palette: Gradient = gradient(
        [(0.0, "#6e665e"), (0.5, "#b5a48c"), (1.0, "#f0dfc0")],
        "Palette",
        "The ring's own colours, from its thinnest parts, at 0, to its densest, at 1",
    )
