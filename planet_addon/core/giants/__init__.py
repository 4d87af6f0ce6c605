"""Gas giants."""

from typing import NamedTuple

from ..layers import Ground, Layer
from ..noise import Fractal
from ..randomness import Stream
from ..recipe import Recipe
from ..steps import Progress, Steps
from .cloud_tops import CloudTops, Relief, Waves
from .drift import DriftingBand, drifting_bands, find_lanes
from .hexagon import Hexagon
from .ovals import Oval
from .paint import CloudPaint
from .palettes import giant_palette, palette_from_pixels
from .stirring import Winds
from .storms import great_storm, polar_cyclones, storm_span, wake_rolls, white_ovals
from .weather import forecast
from .zones import lay_out_zones

__all__ = ["DriftingBand", "Giant", "build_giant", "giant_palette", "palette_from_pixels"]


class Giant(NamedTuple):
    ground: Ground
    paint: tuple[Layer, ...]
    glow: float
    drift: tuple[DriftingBand, ...]


def build_giant(recipe: Recipe) -> Steps[Giant]:
    yield Progress("Winds", 0.0)
    bands, seed, peak = recipe.bands, recipe.seed, recipe.terrain.peak_height
    zones = lay_out_zones(bands, seed)
    great = great_storm(recipe.storms, Stream.of(seed, "great storm"))
    lanes = find_lanes(zones, storm_span(great) if great else None)
    winds = None
    if recipe.flow.strength:
        weather = forecast(zones, lanes, great, seed)
        winds = Winds(zones, weather, recipe.flow, Stream.of(seed, "flow"))

    noise = Fractal(Stream.of(seed, "waves"), bands.fuzziness, octaves=20, roughness=0.42)
    tops = CloudTops(zones, lanes, _ovals(recipe, great, lanes), winds)
    hexagon = (Hexagon(recipe.storms.hexagon),) if recipe.storms.hexagon else ()
    waves = Waves(noise, bands.waviness, lanes, bool(hexagon))
    ground = Ground((waves, tops, *hexagon, Relief(peak)), peak)
    palette = giant_palette(bands, seed)
    paint = CloudPaint(
        palette, bands.haze, bands.haze_color, recipe.storms.color, min(bands.glow, 1.0)
    )
    return Giant(ground, (paint,), max(bands.glow, 1.0), drifting_bands(lanes))


def _ovals(recipe: Recipe, great: Oval | None, lanes: tuple[float, ...]) -> tuple[Oval, ...]:
    stream = Stream.of(recipe.seed, "storms")
    ovals = [great] if great else []
    ovals += white_ovals(recipe.storms.ovals, lanes, great, stream.child("ovals"))
    ovals += polar_cyclones(recipe.storms.cyclones, stream.child("cyclones"))
    churn = min(recipe.flow.strength * recipe.flow.turbulence, 1.5)
    if great and churn:
        ovals += wake_rolls(great, churn * min(churn, 1.0), stream.child("wake"))
    return tuple(ovals)
