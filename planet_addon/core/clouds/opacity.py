"""Cloud opacity: a density field, cut where it gives the cover asked for."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..engine.fields import Fields
from ..engine.layers import COARSE_SURVEY, SURVEY, Layer
from ..engine.stages import at_best, heavy_stage, stage
from ..engine.steps import Progress, Steps, span
from ..numerics.curves import ramp, smoothstep
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..recipe import Recipe
from ..recipe.features import SKY_KINDS
from ..recipe.pictures import NO_PICTURES, Pictures
from ..recipe.sections.clouds import Clouds
from ..rocky.climate import ClimateState, Geography, simulate_climate
from ..rocky.world import ErodedWorld
from ..steering.footprints import footprints
from ..steering.guide import Guide, guide_for
from .chart import draw_chart, relative
from .deck import Deck, DeckColor
from .directed import DirectedClouds, DirectedWeather
from .simple import simple_density
from .weather import Veils, Weather

OPEN_OCEAN, COARSE_OCEAN = (
    Geography(*(np.full((rows, 2 * rows), value, np.float32) for value in (-4000.0, 1.0, 0.0)))
    for rows in (90, 30)
)
"""What the weather blows over when the planet has no simulated world."""

CHART_ROWS, COARSE_CHART_ROWS = 320, 56
BEYOND_ANY_DENSITY = 100.0
HEAPING = 0.22
THICK = 1.8
"""Standard deviations of a simple style's density, from a cloud's edge to where it is thick."""
USUAL_SOFTNESS = 0.3
"""The softness at which the weather's veils have their own widths."""


def cloud_layers(
    recipe: Recipe, world: ErodedWorld | None, pictures: Pictures = NO_PICTURES
) -> Steps[tuple[Layer, ...]]:
    clouds = recipe.clouds
    if not clouds.enabled:
        return ()
    cut: Callable[[float], Layer]
    if clouds.style == "weather":
        density, survey = yield from at_best(functools.partial(_forecast, recipe, world))
        cut = functools.partial(Veils, softness=(clouds.softness / USUAL_SOFTNESS) ** 0.6)
    else:
        density, survey = yield from _noise(recipe.seed, clouds.only("style", "frequency", "swirl"))
        edge, body = (1.3, 0.36) if clouds.style == "puffy" else (6.0, 0.0)
        width = edge * clouds.softness * float(survey["cloud_density"].std()) + 1e-6
        cut = functools.partial(Opacity, width=width, body=body)
    # The cover is the weather's own, so that clearing one place clouds no other.
    clear = _clear_density(cut, survey, clouds.cover)
    guide = guide_for(recipe, pictures, "clouds")

    def directed(guide: Guide | None, edge: float, *kinds: str) -> tuple[Layer, ...]:
        placed = footprints(recipe, *kinds)
        if not (placed or guide):
            return ()
        if clouds.style == "weather":
            return (DirectedWeather(density, placed, guide, edge, 1.0),)
        unit = max(THICK * float(survey["cloud_density"].std()), 1.2 * width)
        return (DirectedClouds(density, placed, guide, edge, unit),)

    if clouds.style != "deck":
        return density, *directed(guide, clear, *SKY_KINDS), cut(clear)
    # A storm shows in a closed deck's colour, and opens no holes.
    colored = *directed(None, 0.0, "hurricane"), DeckColor(clouds.color)
    return density, *colored, *directed(guide, clear, "clear_sky"), cut(clear)


@stage
def _noise(seed: int, clouds: Clouds) -> Steps[tuple[Layer, Fields]]:
    yield Progress("Clouds", 0.0)
    rng = Rng.of(seed, "clouds")
    is_deck = clouds.style == "deck"
    density = Deck(rng, *relative(clouds)) if is_deck else simple_density(rng, clouds)
    return density, density(SURVEY, {})


def _forecast(
    recipe: Recipe, world: ErodedWorld | None, is_coarse: bool
) -> Steps[tuple[Layer, Fields]]:
    geography = world.geography if world else COARSE_OCEAN if is_coarse else OPEN_OCEAN
    climate = world.climate if world else (yield from simulate_climate(recipe, geography))
    shapes, season = recipe.clouds.only("frequency", "swirl"), recipe.climate.season
    return (yield from _weather(recipe.seed, shapes, geography, climate, season, is_coarse))


@heavy_stage("Clouds")
def _weather(
    seed: int,
    clouds: Clouds,
    geography: Geography,
    climate: ClimateState,
    season: float,
    is_coarse: bool,
) -> Steps[tuple[Layer, Fields]]:
    rng = Rng.of(seed, "weather")
    rows = COARSE_CHART_ROWS if is_coarse else CHART_ROWS
    chart = yield from span(draw_chart(rng, clouds, geography, climate, season, rows), 0.0, 0.95)
    yield Progress("Clouds", 0.95)
    density = Weather(chart, rng, relative(clouds)[0])
    return density, density(COARSE_SURVEY if is_coarse else SURVEY, {})


@dataclass(frozen=True)
class Opacity(Layer):
    """A soft threshold on the density."""

    reads = ("cloud_density",)
    writes = ("cloud", "cloud_heap")

    clear: float
    width: float
    body: float
    """The share of opacity that builds up slowly inside the edge, which models the cloud."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        depth = (fields["cloud_density"] - self.clear) / self.width
        cloud = smoothstep(0.0, 1.0, depth)
        if self.body:
            cloud *= 1.0 - self.body + self.body * ramp(0.0, 6.0, depth)
        return {"cloud": cloud, "cloud_heap": np.tanh(np.maximum(depth, 0.0) * HEAPING) ** 0.7}


def _clear_density(cut: Callable[[float], Layer], survey: Fields, cover: float) -> float:
    """The density of clear sky that makes the mean opacity `cover`, found by halving."""
    if cover in (0.0, 1.0):
        return -BEYOND_ANY_DENSITY if cover else BEYOND_ANY_DENSITY
    density = survey[cut(0.0).reads[0]]
    low, high = float(density.min()), float(density.max())
    low, high = low - 2 * (high - low), high + (high - low)
    for _ in range(16):
        middle = (low + high) / 2
        too_cloudy = cut(middle)(SURVEY, survey)["cloud"].mean() > cover
        low, high = (middle, high) if too_cloudy else (low, middle)
    return (low + high) / 2
