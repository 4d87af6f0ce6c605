"""Parameters of impact craters, basins and maria."""

from dataclasses import dataclass

from ...numerics.color import Color
from ..parameters import Section, color, count, number


@dataclass(frozen=True)
class Craters(Section):
    density: float = number(0.0, "Density", "From untouched ground to craters upon craters")
    largest: float = number(
        0.09,
        "Largest",
        "Radius of the largest craters, in planet radii",
        (0.005, 0.3),
        unit="radii",
    )
    bowls: float = number(
        0.006,
        "Largest Bowl",
        "Larger craters than this are shallower, with flat floors, terraces and central peaks",
        (0.001, 0.5),
        (0.002, 0.1),
        unit="radii",
    )
    depth: float = number(1.0, "Depth", "1 gives true proportions", (0.05, 3), (0.2, 2))
    wear: float = number(0.5, "Wear", "How far the older craters have softened and filled")
    rays: float = number(0.5, "Rays", "Bright splashes round the youngest craters")
    basins: int = count(0, "Basins", "Giant ringed impacts", (0, 32), (0, 12))
    maria: float = number(
        0.0,
        "Maria",
        "Share of the globe where dark lava has flooded the low ground",
        (0, 0.9),
        unit="share",
    )
    maria_color: Color = color("#55565a", "Maria Colour", "Colour of the flooded plains")
    regolith: float = number(
        0.0, "Regolith", "Dusty ground that looks flat-lit at full phase, as the Moon does"
    )
