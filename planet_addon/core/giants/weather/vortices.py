"""The storms that keep their shape: the great one, chains of ovals, barges and polar cyclones."""

import math
from dataclasses import replace

import numpy as np

from ...numerics.randomness import Rng
from ...recipe import Recipe
from ...recipe.sections.giant import Storms
from ...steering.footprints import Footprint
from ..ovals import Oval, OvalStyle
from ..storms import clear_of_lanes, placed_storm, polar_cyclones
from .belts import Belts, lay_out_belts

GREAT = OvalStyle(
    twist=6.0,
    parting=0.85,
    cover=0.86,
    core=0.6,
    eye=0.13,
    collar=0.72,
    moat=0.1,
    arms=0.03,
    stain=1.0,
)
WHITE = OvalStyle(
    twist=5.0,
    parting=0.7,
    cover=0.72,
    core=0.8,
    eye=-0.08,
    collar=0.42,
    collar_cover=0.7,
    arms=0.07,
    softness=0.16,
)
RUDDY = OvalStyle(twist=4.5, parting=0.8, cover=0.6, core=0.68, collar=0.62, moat=0.3, stain=0.5)
RINGED = OvalStyle(twist=4.5, parting=0.8, cover=0.45, core=0.62, collar=0.25, arms=0.03)
BARGE = OvalStyle(twist=-2.5, parting=0.5, cover=0.65, core=0.14, collar=0.5, arms=0.03)
FAMILIAR_LATITUDE = math.radians(-22.0)
STORMLESS, WANTING = 0.45, 28.0
"""The share of seeds that have no great storm at a Variety of 1, unless it is asked to be longer
than so many degrees."""
LONGEST_CHAIN = 7


def great_vortex(recipe: Recipe) -> Oval | None:
    storms, variety = recipe.storms, recipe.variety
    exists, north, east, roundness = Rng.of(recipe.seed, "great vortex").uniform(4).tolist()
    is_placed = storms.latitude or storms.longitude
    size = storms.size - WANTING * (not is_placed and exists < STORMLESS * variety)
    if size < 0.01:
        return None
    length = math.radians(size) / 2
    width = (0.62 + 0.16 * roundness) * length
    latitude, longitude = math.radians(storms.latitude), math.radians(storms.longitude)
    if not is_placed:
        longitude = math.tau * (east - 0.5)
    if not latitude:
        flips = east * 16 % 1 < min(variety, 0.5)
        wanted = (FAMILIAR_LATITUDE - variety * (0.65 * north - 0.2)) * (-1 if flips else 1)
        latitude = _in_a_zone(lay_out_belts(recipe.bands, recipe.seed, variety), wanted, width)
    return Oval(
        latitude,
        longitude,
        length,
        width,
        replace(
            GREAT, collar_cover=0.45 * storms.collar, softness=0.02 + 0.22 * (1.0 - storms.collar)
        ),
    )


def _in_a_zone(belts: Belts, wanted: float, width: float) -> float:
    """An anticyclone lies in a zone, and bites into the belt on the equator's side."""
    zones = belts.zones
    on_border = np.where(wanted < 0, zones.is_zone[:-1], zones.is_zone[1:])
    places = zones.borders[on_border] + math.copysign(0.45 * width, wanted)
    places = places[np.abs(places - wanted) < 0.2]
    return float(min(places, key=lambda place: abs(place - wanted), default=wanted))


def placed_vortex(footprint: Footprint) -> Oval:
    oval = placed_storm(footprint)
    return replace(oval, look=replace(oval.look, arms=GREAT.arms, moat=GREAT.moat))


def small_vortices(
    storms: Storms, belts: Belts, lanes: tuple[float, ...], great: Oval | None, rng: Rng
) -> list[Oval]:
    """Each chain keeps to one band. Its members are of a kind, but not of a size."""
    middles, ovals = belts.zones.middles, []
    widths = np.gradient(middles)
    homes = np.flatnonzero((np.abs(middles) > 0.22) & (np.abs(middles) < 1.25))
    homes = homes[np.argsort(rng.child("homes").uniform(len(homes)))]
    for index in range(storms.ovals if len(homes) else 0):
        chain, link = divmod(index, LONGEST_CHAIN)
        home = homes[chain % len(homes)]
        start, gap, kind = rng.child(f"chain {chain}").uniform(3).tolist()
        size, stray, lag, odd, long = rng.child(index).uniform(5).tolist()
        looks = (WHITE, RINGED, RUDDY) if belts.zones.is_zone[home] else (WHITE, BARGE, RINGED)
        look = looks[int(3 * (kind**2 if odd < 0.7 else odd * 10 % 1))] if chain else WHITE
        length = 0.011 * 5.0 ** (size**2 if chain else 0.35 + 0.4 * size)
        latitude = float(
            middles[home] + (stray - 0.5) * min(widths[home], 0.1) * (0.3 + 0.2 * chain)
        )
        latitude = clear_of_lanes(lanes, latitude, 1.4 * length)
        longitude = math.tau * start + (0.25 + 0.5 * gap) / math.cos(latitude) * (link + 0.8 * lag)
        shape = 0.36 + 0.2 * long if look is BARGE else 0.62 + 0.28 * long
        oval = Oval(latitude, longitude, length, shape * length, look)
        if not great or math.dist(oval.frame[2], great.frame[2]) > 1.3 * great.length + 2 * length:
            ovals.append(oval)
    return ovals + polar_cyclones(storms.cyclones, rng.child("cyclones"))
