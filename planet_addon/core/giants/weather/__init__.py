"""A giant's deep weather: three decks of cloud, and a character for each band."""

from ...engine.stages import at_best
from ...engine.steps import Steps
from ...numerics.randomness import Rng
from ...recipe import Recipe
from ...steering.footprints import footprints
from ..drift import find_lanes
from ..storms import storm_span
from .belts import lay_out_belts
from .currents import chart_currents
from .decks import CloudDecks, DeckHeight
from .paint import DeckPaint
from .textures import Tracer
from .vortices import great_vortex, placed_vortex, small_vortices

__all__ = ["CloudDecks", "DeckHeight", "DeckPaint", "deep_weather"]


def deep_weather(recipe: Recipe) -> Steps[CloudDecks]:
    seed, flow = recipe.seed, recipe.flow
    belts = lay_out_belts(recipe.bands, seed, recipe.variety)
    great = great_vortex(recipe)
    lanes = find_lanes(belts.zones, storm_span(great) if great else None)
    storms = (*map(placed_vortex, reversed(footprints(recipe, "storm"))), *filter(None, [great]))
    currents = yield from at_best(
        lambda is_coarse: chart_currents(seed, belts, lanes, storms, flow.eddy_size, is_coarse)
    )
    ovals = (*storms, *small_vortices(recipe.storms, belts, lanes, great, Rng.of(seed, "vortices")))
    return CloudDecks(belts, lanes, ovals, Tracer(currents, flow, Rng.of(seed, "decks")))
