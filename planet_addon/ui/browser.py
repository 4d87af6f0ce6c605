"""Browse Seeds: thumbnails of a planet's variants, drawn one after another on a timer."""

from dataclasses import dataclass, replace
from typing import Any

import bpy
import bpy.utils.previews
import numpy as np

from ..core import InputError, Recipe
from ..core.build import build_steps
from ..core.engine.steps import Steps
from ..core.numerics.color import to_srgb
from ..core.output.thumbnail import CHOOSER_PIXELS, thumbnail
from ..core.recipe.pictures import Pictures
from ..core.recipe.recipe import LARGEST_SEED
from ..scene.parts import planet_by_id
from ..scene.settings import read_recipe
from .work import SLICE, RedrawClock, Work, problems, redraw_sidebars

PAGE = 9


@dataclass
class Page:
    planet_id: int
    recipe: Recipe
    seeds: list[int]
    work: Work[None] | None


page: Page | None = None
_icons: Any = None
_redraws = RedrawClock()


def open_page(planet_id: int, recipe: Recipe, pictures: Pictures) -> None:
    """The seeds after the planet's own, or after those already shown for it."""
    global page
    shown = page_for(planet_id, recipe)
    last = shown.seeds[-1] if shown else recipe.seed
    close()
    seeds = [(last + step) % (LARGEST_SEED + 1) for step in range(1, PAGE + 1)]
    page = Page(planet_id, recipe, seeds, Work(_draw(recipe, pictures, seeds)))
    if not bpy.app.timers.is_registered(tick):
        bpy.app.timers.register(tick)


def page_for(planet_id: int, recipe: Recipe) -> Page | None:
    """The open page, while its pictures still show what a click would give this planet."""
    same = page and page.planet_id == planet_id and replace(page.recipe, seed=recipe.seed) == recipe
    return page if same else None


def close() -> None:
    global page
    page = None
    _icons.clear()


def preview(seed: int) -> Any:
    """None until that seed has been drawn."""
    return _icons.get(str(seed))


def tick() -> float | None:
    if page is None or page.work is None:
        return None
    planet = planet_by_id(page.planet_id)
    try:
        if planet is None or not page_for(page.planet_id, read_recipe(planet)):
            close()  # no one would see the rest
            return None
        if page.work.advance(SLICE):
            page.work = None
    except InputError as error:
        page.work, problems[page.planet_id] = None, error
    if page.work is None or _redraws.is_due():
        redraw_sidebars()
    return 0.005


def _draw(recipe: Recipe, pictures: Pictures, seeds: list[int]) -> Steps[None]:
    for seed in seeds:
        planet = yield from build_steps(recipe.with_values({"seed": seed}), pictures)
        picture = (yield from thumbnail(planet, CHOOSER_PIXELS))[::-1]
        alpha = picture[..., 3:]
        icon = _icons.new(str(seed))
        icon.image_size = (CHOOSER_PIXELS, CHOOSER_PIXELS)
        pixels = np.concatenate([to_srgb(picture[..., :3]) * alpha, alpha], axis=-1)
        icon.image_pixels_float.foreach_set(pixels.astype(np.float32).ravel())


def register() -> None:
    global _icons
    _icons = bpy.utils.previews.new()


def unregister() -> None:
    close()
    if bpy.app.timers.is_registered(tick):
        bpy.app.timers.unregister(tick)
    bpy.utils.previews.remove(_icons)
