"""Gas giants."""

from typing import NamedTuple

from ..engine.layers import Ground, Layer
from ..engine.steps import Steps
from ..numerics.noise import Fractal
from ..numerics.randomness import Rng
from ..recipe import Recipe
from ..steering.footprints import footprints
from .cloud_tops import CloudTopHeight, CloudTops, Waves
from .drift import DriftingBand, drifting_bands, find_lanes
from .hexagon import Hexagon
from .ovals import Oval
from .paint import CloudPaint
from .palettes import giant_palette, palette_from_pixels
from .stirring import Winds
from .storms import (
    HIGHEST_WAKE,
    great_storm,
    placed_storm,
    polar_cyclones,
    storm_span,
    wake_rolls,
    white_ovals,
)
from .turbulence import map_turbulence
from .weather import CloudDecks, DeckHeight, DeckPaint, deep_weather
from .zones import lay_out_zones

__all__ = ["DriftingBand", "Giant", "build_giant", "giant_palette", "palette_from_pixels"]


class Giant(NamedTuple):
    ground: Ground
    paint: tuple[Layer, ...]
    glow: float
    drift: tuple[DriftingBand, ...]


def build_giant(recipe: Recipe) -> Steps[Giant]:
    bands, seed, peak = recipe.bands, recipe.seed, recipe.terrain.peak_height
    colors = giant_palette(bands, seed), bands.haze, bands.haze_color, recipe.storms.color
    is_deep = recipe.flow.model == "weather"
    hexagon = (Hexagon(recipe.storms.hexagon, 0.7 * is_deep),) if recipe.storms.hexagon else ()
    noise = Fractal(Rng.of(seed, "waves"), bands.fuzziness, octaves=20, roughness=0.42)
    tops: CloudTops | CloudDecks
    if is_deep:
        tops = yield from deep_weather(recipe)
        height: Layer = DeckHeight(peak)
        paint: Layer = DeckPaint(*colors, min(bands.glow, 1.0))
    else:
        tops = yield from _stirred(recipe)
        height, paint = CloudTopHeight(peak), CloudPaint(*colors, min(bands.glow, 1.0))
    waves = Waves(noise, bands.waviness, tops.lanes, bool(hexagon))
    ground = Ground((waves, tops, *hexagon, height), peak)
    return Giant(ground, (paint,), max(bands.glow, 1.0), drifting_bands(tops.lanes))


def _stirred(recipe: Recipe) -> Steps[CloudTops]:
    bands, seed = recipe.bands, recipe.seed
    zones = yield from lay_out_zones(bands, seed)
    great = great_storm(recipe.storms, Rng.of(seed, "great storm"))
    lanes = find_lanes(zones, storm_span(great) if great else None)
    winds = None
    if recipe.flow.strength:
        weather = yield from map_turbulence(zones, lanes, great, seed)
        winds = Winds(zones, weather, recipe.flow, Rng.of(seed, "flow"))
    return CloudTops(zones, lanes, _ovals(recipe, great, lanes), winds)


def _ovals(recipe: Recipe, great: Oval | None, lanes: tuple[float, ...]) -> tuple[Oval, ...]:
    rng = Rng.of(recipe.seed, "storms")
    storms = footprints(recipe, "storm")
    placed = [placed_storm(each) for each in storms]
    ovals = [*reversed(placed), *filter(None, [great])]
    ovals += white_ovals(recipe.storms.ovals, lanes, great, rng.child("ovals"))
    ovals += polar_cyclones(recipe.storms.cyclones, rng.child("cyclones"))
    churn = min(recipe.flow.strength * recipe.flow.turbulence, 1.5)
    if great and churn:
        ovals += wake_rolls(great, churn * min(churn, 1.0), rng.child("wake"))
    for storm, oval in zip(storms, placed, strict=True) if churn else ():
        if abs(oval.latitude) < HIGHEST_WAKE:
            ovals += wake_rolls(oval, churn * min(churn, 1.0), storm.rng.child("wake"))
    return tuple(ovals)
