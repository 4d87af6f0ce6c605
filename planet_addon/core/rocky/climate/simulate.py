"""Runs the climate model that a recipe asks for."""

from dataclasses import replace

from ...engine.stages import heavy_stage, stage
from ...engine.steps import Progress, Steps, span
from ...recipe import Recipe
from ...recipe.sections.climate import Climate
from .globe import Geography
from .heat import air_temperature, currents
from .locked import locked_climate
from .rain import rainfall
from .simple import by_latitude, by_spreading
from .state import ClimateState
from .water_cycle import water_cycle
from .winds import circulate


def simulate_climate(recipe: Recipe, geography: Geography) -> Steps[ClimateState]:
    climate = recipe.climate.only("model", "warmth")
    state = yield from _simulate(recipe.seed, climate, recipe.body.tilt, geography)
    return (yield from _scale_rain(state, recipe.climate.wetness))


@heavy_stage("Climate")
def _simulate(
    seed: int, climate: Climate, tilt: float, geography: Geography
) -> Steps[ClimateState]:
    yield Progress("Climate", 0.0)
    if climate.model == "locked":
        return (yield from locked_climate(geography, climate.warmth))
    if climate.model == "water_cycle":
        return (yield from water_cycle(geography, tilt, climate.warmth))
    circulation = circulate(geography, tilt)
    current = currents(geography)
    if climate.model == "latitude":
        temperature, rain = yield from by_latitude(geography, tilt, climate.warmth, seed)
    elif climate.model == "spreading":
        temperature, rain = yield from by_spreading(geography, tilt, climate.warmth)
    else:
        heating = air_temperature(geography, circulation, current, tilt, climate.warmth)
        temperature = yield from span(heating, 0.1, 0.55)
        rain = yield from span(rainfall(geography, circulation, current, temperature), 0.55, 1.0)
    return ClimateState(temperature, rain, circulation.wind, current)


@stage
def _scale_rain(state: ClimateState, wetness: float) -> Steps[ClimateState]:
    yield Progress("Climate", 1.0)
    scaled = replace(state, rain=state.rain * wetness)
    _ = scaled.annual  # worked out once here, and not for each of a worker's tasks
    return scaled
