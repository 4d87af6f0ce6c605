"""The things that a batch can make of each planet. Each is a value, so it can be fingerprinted."""

from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from ...core import Recipe
from ...core.engine.steps import finish
from ...core.numerics.arrays import Floats
from ...core.output.thumbnail import thumbnail
from ...files.images import read_image, write_image
from ...files.maps import MapOptions
from ...files.pictures import load_planet
from ...files.recipes import write_recipe
from .. import outputs
from ..options import ExportOptions, RenderOptions
from .previews import PREVIEW_FILE, PREVIEW_SIZE, linear_pixels, write_preview
from .stamps import clear_stamps

RECIPE_FILE = "recipe.json"


class Task(Protocol):
    @property
    def name(self) -> str: ...

    def make(self, recipe: Recipe, scratch: Path) -> None:
        """Write files into `scratch`, an empty folder inside the planet's own."""


@dataclass(frozen=True)
class RecipeTask:
    name = "recipe"

    def make(self, recipe: Recipe, scratch: Path) -> None:
        write_recipe(recipe, scratch / RECIPE_FILE)


@dataclass(frozen=True)
class ThumbnailTask:
    size: int
    latitude: float | None = None
    longitude: float | None = None
    name = "thumbnail"
    file = "thumbnail.png"

    def make(self, recipe: Recipe, scratch: Path) -> None:
        write_image(scratch / self.file, self.draw(recipe))

    def draw(self, recipe: Recipe) -> Floats:
        planet = finish(load_planet(recipe))
        return finish(thumbnail(planet, self.size, self.latitude, self.longitude))


@dataclass(frozen=True)
class MapsTask:
    options: MapOptions
    name = "maps"

    def make(self, recipe: Recipe, scratch: Path) -> None:
        outputs.maps(recipe, scratch, self.options)


@dataclass(frozen=True)
class RenderTask:
    suffix: str
    options: RenderOptions
    name = "render"

    @property
    def file(self) -> str:
        """The picture, or the first of them."""
        return f"render{'_0001' if self.options.frames else ''}{self.suffix}"

    def make(self, recipe: Recipe, scratch: Path) -> None:
        outputs.render(recipe, scratch / f"render{self.suffix}", self.options)
        for file in scratch.iterdir():
            clear_stamps(file)


@dataclass(frozen=True)
class ExportTask:
    suffix: str
    options: ExportOptions

    @property
    def name(self) -> str:
        return f"export{self.suffix}"

    def make(self, recipe: Recipe, scratch: Path) -> None:
        stem = "cells" if self.suffix == ".json" else "planet"  # the maps have a planet.json
        outputs.export(recipe, scratch / f"{stem}{self.suffix}", self.options)


@dataclass(frozen=True)
class PreviewTask:
    """The gallery's picture: a small copy of an earlier task's, or else drawn for the purpose."""

    source: RenderTask | ThumbnailTask | None
    name = "preview"

    def make(self, recipe: Recipe, scratch: Path) -> None:
        if self.source:
            path = scratch.parent / self.source.file
            pixels = linear_pixels(read_image(path), path.suffix)
        else:
            pixels = ThumbnailTask(PREVIEW_SIZE).draw(recipe)
        write_preview(pixels, scratch / PREVIEW_FILE)
