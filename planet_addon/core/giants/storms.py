"""Where the storms are: the great oval and its wake, chains of white ovals, polar cyclones."""

import dataclasses
import math

from ..numerics.randomness import Rng
from ..numerics.sphere import direction, dot
from ..recipe.sections.giant import Storms
from ..steering.footprints import Footprint
from .ovals import REACH, Oval, OvalStyle

GREAT = OvalStyle(
    twist=7.0,
    parting=0.8,
    cover=0.9,
    core=0.6,
    eye=0.1,
    collar=0.86,
    moat=0.55,
    arms=0.045,
    stain=1.0,
)
WHITE = OvalStyle(twist=5.0, parting=0.7, cover=0.8, core=0.95, eye=0.1, collar=0.36, arms=0.09)
CYCLONE = OvalStyle(
    twist=-5.0, cover=0.38, core=0.42, eye=0.4, collar=0.48, arms=0.11, follows_parallel=False
)
BARGE = OvalStyle(twist=-3.0, parting=0.4, cover=0.7, core=0.12, collar=0.7, arms=0.06)
ROLL = OvalStyle(twist=-3.2)

OVALS_IN_CHAIN = 7
CHAIN_LATITUDES = 0.6, 1.15
LONGEST_PLACED = 0.5
HIGHEST_WAKE = 1.0
"""Radians of latitude. Nearer the poles there is no room for one."""
WAKE_ROLLS = 6
GOLDEN_RATIO = 0.618


def great_storm(storms: Storms, rng: Rng) -> Oval | None:
    if storms.size < 0.01:
        return None
    length = math.radians(storms.size) / 2
    place = math.radians(storms.latitude), math.radians(storms.longitude)
    roundness, winding = rng.uniform(2, -1.0, 1.0).tolist()
    look = dataclasses.replace(GREAT, twist=GREAT.twist + 1.5 * winding, collar_cover=storms.collar)
    return Oval(*place, length, (0.63 + 0.07 * roundness) * length, look)


def placed_storm(footprint: Footprint) -> Oval:
    """At a heading of 0 it lies along its parallel, as the jets would leave it."""
    feature, strength = footprint.feature, footprint.strength
    roundness, winding = footprint.rng.uniform(2, -1.0, 1.0).tolist()
    is_polar = abs(feature.latitude) > 65
    look = dataclasses.replace(
        GREAT,
        twist=(GREAT.twist + 1.5 * winding) * min(0.5 + 0.5 * strength, 1.5),
        stain=min(strength, 1.0) ** 2,
        core=GREAT.core + (WHITE.core - GREAT.core) * max(1.0 - strength, 0.0),
        follows_parallel=not is_polar and abs(math.sin(math.radians(feature.heading))) < 0.5,
    )
    length = min(footprint.radius, LONGEST_PLACED)
    width = (0.63 + 0.12 * is_polar + 0.08 * roundness) * length
    place = math.radians(feature.latitude), math.radians(feature.longitude)
    return Oval(*place, length, width, look, -math.radians(feature.heading))


def wake_latitude(storm: Oval) -> float:
    return storm.latitude - math.copysign(1.05 * storm.width, storm.latitude)


def storm_span(storm: Oval) -> tuple[float, float]:
    """The latitudes between which the great storm and its wake lie."""
    return storm.latitude - REACH * storm.width, storm.latitude + REACH * storm.width


def wake_rolls(storm: Oval, strength: float, rng: Rng) -> list[Oval]:
    """A street of eddies that the great storm sheds to its west, weakening as they go."""
    rolls = []
    behind = 1.0
    for index in range(WAKE_ROLLS):
        size, stray = rng.child(index).uniform(2, -1.0, 1.0).tolist()
        radius = storm.width * (0.5 - 0.03 * index) * (1.0 + 0.2 * size)
        behind += 2.5 * radius / storm.length
        latitude = wake_latitude(storm) + 0.25 * storm.width * stray
        longitude = storm.longitude - behind * storm.length / math.cos(latitude)
        twist = ROLL.twist * strength * (1.0 - 0.07 * index)
        rolls.append(Oval(latitude, longitude, 1.35 * radius, radius, OvalStyle(twist)))
    return rolls


def white_ovals(count: int, lanes: tuple[float, ...], great: Oval | None, rng: Rng) -> list[Oval]:
    """Chains along temperate parallels, in each hemisphere by turns, with a few dark strays."""
    ovals = []
    low, high = CHAIN_LATITUDES
    for index in range(count):
        chain, link = divmod(index, OVALS_IN_CHAIN)
        height, start, gap = rng.child(f"chain {chain}").uniform(3).tolist()
        size, stray, lag = rng.child(index).uniform(3, -1.0, 1.0).tolist()
        poleward = low + (high - low) * ((chain // 2 * GOLDEN_RATIO + 0.2 * height) % 1.0)
        # The first chain is the boldest and straightest.
        length = 0.038 * (1.0 + 0.25 * size) if not chain else 0.021 * 1.8**size
        latitude = (poleward if chain % 2 else -poleward) + stray * (0.008 + 0.03 * min(chain, 3))
        latitude = clear_of_lanes(lanes, latitude, 1.5 * length)
        step = (0.3 + 0.15 * gap) / math.cos(poleward)
        longitude = 1.3 * chain - 2.0 * start + step * (link + 0.3 * lag)
        if great:
            nearness = dot(direction(latitude, longitude), great.frame[2])
            longitude += math.pi * bool(nearness > math.cos(1.3 * great.length + 2 * length))
        look = BARGE if chain > 1 and index % 3 == 0 else WHITE
        ovals.append(Oval(latitude, longitude, length, 0.72 * length, look))
    return ovals


def clear_of_lanes(lanes: tuple[float, ...], latitude: float, room: float) -> float:
    for lane in lanes:
        if abs(latitude - lane) < room:
            return lane + math.copysign(room, latitude - lane)
    return latitude


def polar_cyclones(count: int, rng: Rng) -> list[Oval]:
    """One on each pole with the rest in a ring around it, as Juno found on Jupiter."""
    cyclones = []
    for side in (-1, 1):
        start = rng.child(side).number(0.0, 2 * math.pi)
        for index in range(count):
            size, stray, lag = rng.child(f"{side} {index}").uniform(3, -1.0, 1.0).tolist()
            radius = 0.062 * (1.0 + 0.28 * size)
            away = max(0.16, 0.023 * count) * (1.0 + 0.17 * stray) if index else 0.0
            longitude = start + 2 * math.pi * (index + 0.15 * lag) / max(count - 1, 1)
            cyclones.append(Oval(side * (math.pi / 2 - away), longitude, radius, radius, CYCLONE))
    return cyclones
