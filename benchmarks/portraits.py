"""The maps of giants, moons and the other worlds that are not like Earth."""

from collections.abc import Iterator

from .maps import maps_row
from .yardsticks import Row

OTHERS = (
    *("saturn", "neptune", "hot_giant", "moon", "martian", "europan", "volcanic", "asteroid"),
    *("titan", "plutonian", "rubble", "eyeball"),
)


def run() -> Iterator[Row]:
    yield maps_row("jupiter", 3, 3)
    for preset in OTHERS:
        yield maps_row(preset, 3.5, 1)
