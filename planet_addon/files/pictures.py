"""A planet's input pictures: which files a recipe needs, and how each is read.

Recipes, tables, batches and the copies that a .blend carries all go by `INPUTS`, so a new kind of
picture needs only a path parameter, a `Picture` and an entry there.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..core import InputError, Planet, Recipe
from ..core.build import build_steps
from ..core.engine.steps import Steps
from ..core.recipe.pictures import Picture, Pictures
from ..core.recipe.sections.guides import GUIDES
from ..core.rocky.guides.heightmap import HeightMap
from ..core.steering.guide import Guide
from ..core.steering.suitability import guide_needs
from .guides import read_guide, read_sketch
from .heightmaps import read_heightmap


@dataclass(frozen=True)
class PictureInput:
    key: str
    """Of the path parameter."""
    kind: type[Picture]
    read: Callable[..., Picture]
    """Takes the path, and then the values of `settings`."""
    is_needed: Callable[[Recipe], bool]
    settings: tuple[str, ...] = ()
    """Keys of the numbers that change how the file is read."""
    turns_on: Mapping[str, object] = field(default_factory=dict)
    """What naming the file implies, in a table's cell or a flag."""
    when_missing: str = "no file is chosen"

    def values(self, recipe: Recipe) -> list[Any]:
        return [recipe.value(key) for key in self.settings]

    def load(self, recipe: Recipe) -> Picture:
        if not recipe.value(self.key):
            raise InputError(f"{self.when_missing} ({self.key})")
        return self.read(Path(recipe.value(self.key)), *self.values(recipe))


def _read_heights(path: Path, lowest: float, highest: float) -> HeightMap:
    return read_heightmap(path, (lowest, highest) if lowest or highest else None)


HEIGHTMAP = PictureInput(
    "world.heightmap",
    HeightMap,
    _read_heights,
    is_needed=lambda recipe: recipe.kind == "rocky" and recipe.terrain.source == "heightmap",
    settings=("world.lowest", "world.highest"),
    turns_on={"terrain.source": "heightmap"},
    when_missing="the terrain's source is a height map, but no file is chosen",
)


def _guide(name: str) -> PictureInput:
    def is_needed(recipe: Recipe) -> bool:
        return bool(getattr(recipe.guides, name)) and not guide_needs(recipe, name)

    if name == "land":
        return PictureInput("guides.land", Guide, read_sketch, is_needed, ("guides.dark_land",))
    return PictureInput(f"guides.{name}", Guide, read_guide, is_needed)


INPUTS = {each.key: each for each in (HEIGHTMAP, *map(_guide, GUIDES))}


def needed_inputs(recipe: Recipe) -> list[PictureInput]:
    return [each for each in INPUTS.values() if each.is_needed(recipe)]


def load_pictures(recipe: Recipe) -> Pictures:
    return {each.key: each.load(recipe) for each in needed_inputs(recipe)}


def load_planet(recipe: Recipe) -> Steps[Planet]:
    return build_steps(recipe, load_pictures(recipe))


class PictureDigests:
    """Of the pictures that recipes need. Each is read once, which also checks it."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], str] = {}

    def of(self, recipe: Recipe) -> tuple[str, ...]:
        return tuple(self._digest(each, recipe) for each in needed_inputs(recipe))

    def _digest(self, picture: PictureInput, recipe: Recipe) -> str:
        key = (picture.key, recipe.value(picture.key), *picture.values(recipe))
        if key not in self._known:
            self._known[key] = picture.load(recipe).digest
        return self._known[key]
