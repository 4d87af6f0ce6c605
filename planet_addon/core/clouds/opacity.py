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
from ..recipe.sections.clouds import CLOSED_STYLES, Clouds
from ..rocky.climate import ClimateState, Geography
from ..rocky.world import ErodedWorld
from ..steering.footprints import footprints
from ..steering.guide import Guide, guide_for
from .chart import draw_chart, relative, weather_setting
from .cover import USUAL_SOFTNESS, clear_density
from .deck import Deck, DeckColor
from .directed import DirectedClouds, DirectedWeather
from .layered.shroud import ShroudDecks
from .layered.stack import weather_layers
from .simple import simple_density
from .weather import Veils, Weather

CHART_ROWS, COARSE_CHART_ROWS = 320, 56
HEAPING = 0.22
THICK = 1.8
"""Standard deviations of a simple style's density, from a cloud's edge to where it is thick."""


def cloud_layers(
    recipe: Recipe, world: ErodedWorld | None, pictures: Pictures = NO_PICTURES
) -> Steps[tuple[Layer, ...]]:
    clouds = recipe.clouds
    if not clouds.enabled:
        return ()
    guide = guide_for(recipe, pictures, "clouds")
    if clouds.style in ("layered", "dusty"):
        return (yield from weather_layers(recipe, world, guide))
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
    clear = clear_density(cut, survey, clouds.cover)

    def directed(guide: Guide | None, edge: float, *kinds: str) -> tuple[Layer, ...]:
        placed = footprints(recipe, *kinds)
        if not (placed or guide):
            return ()
        if clouds.style == "weather":
            return (DirectedWeather(density, placed, guide, edge, 1.0),)
        unit = max(THICK * float(survey["cloud_density"].std()), 1.2 * width)
        return (DirectedClouds(density, placed, guide, edge, unit),)

    if clouds.style not in CLOSED_STYLES:
        return density, *directed(guide, clear, *SKY_KINDS), cut(clear)
    # A storm shows in a closed deck's colour, and opens no holes.
    colored = *directed(None, 0.0, "hurricane"), DeckColor(clouds.color)
    layers = density, *colored, *directed(guide, clear, "clear_sky"), cut(clear)
    if clouds.style == "shroud":
        return *layers, ShroudDecks(Rng.of(recipe.seed, "shroud"), *relative(clouds))
    return layers


@stage
def _noise(seed: int, clouds: Clouds) -> Steps[tuple[Layer, Fields]]:
    yield Progress("Clouds", 0.0)
    rng = Rng.of(seed, "clouds")
    is_deck = clouds.style in CLOSED_STYLES
    density = Deck(rng, *relative(clouds)) if is_deck else simple_density(rng, clouds)
    return density, density(SURVEY, {})


def _forecast(
    recipe: Recipe, world: ErodedWorld | None, is_coarse: bool
) -> Steps[tuple[Layer, Fields]]:
    geography, climate = yield from weather_setting(recipe, world, is_coarse)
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
