"""A whole system from a seed: laid out, composed, and with as much detail as its camera needs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..output.models import Model
from ..output.vantage import best_place
from .composition import Composition, compose
from .layout import Layout, Member, SystemOptions, lay_out
from .orbits import about_x, orbital_axes
from .stars import TEMPERATURES

TEXELS_PER_PIXEL = 1.0
NIGHT_SIDE = {"lights.enabled": True, "lights.amount": 0.55, "geology.enabled": False}
"""For a living world that is the subject. Its geology would barely show."""
SEA_IN_VIEW = 0.6
WIDTHS = (256, 4096)
"""Of maps. The narrowest still bears a nearer look."""


def plan_system(
    options: SystemOptions, size: tuple[int, int], changes: Mapping[str, object]
) -> Composition:
    """For a picture of this size in pixels. `changes` are made to every planet and moon."""
    if 0 < options.temperature < TEMPERATURES[0]:
        raise InputError(f"temperature must be 0, or at least {TEMPERATURES[0]:g}")
    view = compose(lay_out(options, changes), options.seed, size[0] / size[1])
    focal_pixels = size[0] / 2 / view.camera.half_size[0]

    def detailed(body: Member) -> Member:
        distance = float(np.linalg.norm(view.places[body.name] - view.camera.eye))
        around = math.tau * focal_pixels * body.radius / max(distance - body.radius, body.radius)
        width = int(np.clip(256 * math.ceil(around * TEXELS_PER_PIXEL / 256), *WIDTHS))
        level = 7 if width > 1024 else 6 if width > 256 else 5
        detail: dict[str, object] = {
            "quality.width": width,
            "mesh.subdivisions": level,
            "clouds.subdivisions": min(level, 6),
        }
        if body.name == view.subject_name and body.zone == "temperate":
            detail |= NIGHT_SIDE
        recipe = body.recipe.with_values(detail | dict(changes))
        return replace(body, recipe=recipe, moons=tuple(map(detailed, body.moons)))

    planets = tuple(map(detailed, view.layout.planets))
    return replace(view, layout=replace(view.layout, planets=planets))


def best_turn(view: Composition, planet: Member, surface: Model) -> float:
    """Radians of spin that bring land and sea, or a great storm, into the light and into view."""
    place = view.places[planet.name]
    ways = [each / np.linalg.norm(each) for each in (view.camera.eye - place, -place)]
    equator = orbital_axes(planet.orbit) @ about_x(planet.recipe.body.tilt)
    x, y, z = equator.T @ (ways[0] + 0.5 * ways[1])
    longitude = math.radians(best_place(planet.recipe)[1])
    if planet.recipe.is_wet and len(water := surface.attributes["water"]) == len(surface.positions):
        points = surface.positions / planet.radius
        turns = np.linspace(0.0, math.tau, 36, endpoint=False)
        level = math.hypot(x, y)
        looks = np.stack([level * np.cos(turns), level * np.sin(turns), z + 0 * turns])
        weights = np.maximum(points @ looks, 0.0) ** 4
        longitude = turns[np.argmin(np.abs(water @ weights / weights.sum(axis=0) - SEA_IN_VIEW))]
    return math.atan2(y, x) - longitude


def bodies_of(layout: Layout) -> Iterator[Member]:
    for planet in layout.planets:
        yield planet
        yield from planet.moons
