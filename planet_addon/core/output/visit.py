"""A camera at a given height over a place."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..planet import Planet
from ..recipe import Recipe
from ..recipe.parameters import Section, number
from ..rocky.world import has_geology
from .shot import Shot

LOWEST, HIGHEST = 5e-6, 900.0
"""Planet radii. Lower down, float32 cannot keep the camera and the ground apart."""
CLEARANCE = 0.75
"""The share of its altitude that a camera keeps over the hills in front of it."""
TILTS = {1e-4: 80.0, 1.6e-3: 74.0, 0.015: 60.0, 0.06: 38.0, 0.5: 0.0}
"""Degrees of pitch, by height in planet radii."""


@dataclass(frozen=True)
class Visit(Section):
    latitude: float = number(0.0, "Latitude", "The place looked at", (-90, 90), unit="deg")
    longitude: float = number(
        0.0, "Longitude", "The place looked at", (-360, 360), (-180, 180), "deg"
    )
    altitude: float = number(
        400.0, "Altitude", "Above the ground or the sea there", (0.001, 1e8), (0.1, 2000), "km"
    )
    heading: float = number(
        0.0, "Heading", "The compass bearing of the picture's top", (-360, 360), (-180, 180), "deg"
    )

    def height(self, recipe: Recipe) -> float:
        """In planet radii."""
        radius = recipe.body.radius_km
        if not LOWEST <= self.altitude / radius <= HIGHEST:
            raise InputError(
                f"over a planet {radius:g} km in radius, altitude must be from "
                f"{LOWEST * radius:.3g} to {HIGHEST * radius:.3g} km, not {self.altitude:g}"
            )
        return self.altitude / radius


def tilt_at(height: float) -> float:
    """The pitch that suits a height in radii: straight down from afar, then up to the horizon."""
    return float(np.interp(math.log(height), np.log(list(TILTS)), list(TILTS.values())))


def over_ground(planet: Planet, shot: Shot, height: float | None) -> tuple[Shot, float]:
    """The shot with any height made its distance, and the radius of the place looked at."""
    ground = float(planet.sample([shot.frame()[2]], spacing=1e-6).radius[0])
    if height is not None:
        if has_geology(planet.recipe):
            ground = _clear_of_hills(planet, shot, ground, height)
        shot = replace(shot, distance=ground + height)
    return shot, ground


def is_buried(planet: Planet, shot: Shot, ground: float) -> bool:
    beneath = planet.sample([shot.eye(ground)], spacing=1e-6).radius[0]
    return bool(shot.distance <= max(ground, beneath))


def clear_view(planet: Planet, shot: Shot, height: float) -> tuple[Shot, float]:
    """As `over_ground`, but on any planet the camera rises until it sees the place."""
    _, ground = over_ground(planet, shot, None)
    if shot.pitch:
        ground = _clear_of_hills(planet, shot, ground, height)
    return replace(shot, distance=ground + height), ground


def _clear_of_hills(planet: Planet, shot: Shot, ground: float, height: float) -> float:
    """The radius to look at: above a valley's floor, if hills would stand before the camera."""
    place, shares = shot.frame()[2] * ground, np.linspace(0.3, 1.0, 15)
    sight = place + np.outer(shares, replace(shot, distance=ground + height).eye(ground) - place)
    hills = planet.sample(sight, spacing=2e-5).radius
    return max(ground, float((hills - (1.0 - CLEARANCE) * height * shares).max()))
