"""Parameters of the clouds."""

from dataclasses import dataclass

from ...numerics.color import Color
from ..parameters import Section, choice, color, count, number, switch
from .body import LEVELS

LAYERED_STYLES = ("layered", "dusty", "shroud")
"""These have three decks at their own heights. The others have one shell."""
CLOSED_STYLES = ("deck", "shroud")


@dataclass(frozen=True)
class Clouds(Section):
    enabled: bool = switch(False, "Clouds", "Wrap the planet in a shell of clouds")
    style: str = choice(
        "puffy",
        "Style",
        "The shapes that the clouds take",
        {
            "puffy": "Puffy",
            "dense": "Dense",
            "sparse": "Sparse",
            "weather": "Weather",
            "deck": "Streaked Deck",
            "layered": "Layered Weather",
            "dusty": "Dust and Ice",
            "shroud": "Deep Shroud",
        },
    )
    cover: float = number(0.3, "Cover", "Share of the sky that the clouds hide", unit="share")
    softness: float = number(0.3, "Softness", "How gradually their edges fade", (0.01, 1))
    frequency: float = number(2.5, "Frequency", "More, smaller clouds", (0.1, 32), (0.5, 8))
    swirl: float = number(0.4, "Swirl", "How much the wind twists them", (0, 2), (0, 1))
    dust_color: Color = color((0.69, 0.39, 0.18), "Dust Colour", "Of the dust storms")
    color: Color = color("#ffffff", "Colour", "Tint of the clouds")
    height: float = number(
        1.0,
        "Height",
        "At 1 a shell just clears the highest peak, and decks match the mountains' scale",
        (0.05, 20),
        (0.3, 3),
    )
    depth: float = number(
        0.0,
        "Depth",
        "Heap a single shell's thick clouds up by this share of the radius",
        (0, 0.2),
        (0, 0.1),
        unit="share",
    )
    subdivisions: int = count(8, "Subdivisions", "Mesh level of the shell", LEVELS, (1, 9))
