"""Refining a planet for a Blender camera."""

from typing import Any

import numpy as np

from ..core import InputError, Recipe
from ..core.build import build_steps
from ..core.engine.steps import Steps, span
from ..core.output.closeup import Viewpoint, closeup_models
from ..core.recipe.parameters import Parameter
from ..core.recipe.pictures import Pictures
from .parts import parts_of
from .pictures import find_pictures
from .planets import Prepared
from .settings import read_recipe

BUDGET = Parameter(
    "int", "Vertices", "The most vertices to use", (100_000, 16_000_000), (250_000, 4_000_000)
)
MOST_VIEWPOINTS = 200
STEPS_PER_QUAD = 16
"""A quad must span this many of float32's smallest steps in world space, or it shades in stairs."""


def prepare_closeup(
    obj: Any, scene: Any, vertices: int, whole_animation: bool = False
) -> Steps[Prepared]:
    BUDGET.check("vertices", vertices)
    camera = scene.camera
    if camera is None or camera.type != "CAMERA":
        raise InputError("the scene has no camera to refine for")
    if camera.data.type != "PERSP":
        raise InputError(f"{camera.name} must be a perspective camera to refine for")
    recipe = read_recipe(obj)
    scene.view_layers[0].update()
    frames_of = obj, parts_of(obj).get("clouds", obj)
    viewpoints = [[_viewpoint(each, obj, scene) for each in frames_of]]
    if whole_animation:
        now = scene.frame_current
        frames = np.linspace(scene.frame_start, scene.frame_end, MOST_VIEWPOINTS)
        for frame in np.unique(frames.round()):
            scene.frame_set(int(frame))
            viewpoints.append([_viewpoint(each, obj, scene) for each in frames_of])
        scene.frame_set(now)
    radius = recipe.body.radius * min(map(abs, obj.matrix_world.to_scale()))
    rounding = max(map(abs, camera.matrix_world.translation)) * 2.0**-24 / radius
    pictures = find_pictures(obj, recipe)
    return _refine(recipe, pictures, viewpoints, vertices, STEPS_PER_QUAD * rounding)


def _refine(
    recipe: Recipe,
    pictures: Pictures,
    viewpoints: list[list[Viewpoint]],
    vertices: int,
    finest: float,
) -> Steps[Prepared]:
    planet = yield from span(build_steps(recipe, pictures), 0.0, 0.1)
    of_ground, of_sky = zip(*viewpoints, strict=True)
    models = yield from span(closeup_models(planet, of_ground, vertices, finest, of_sky), 0.1, 1.0)
    return Prepared.of(planet, models, pictures)


def _viewpoint(obj: Any, planet: Any, scene: Any) -> Viewpoint:
    """In the space of the planet, or of a part that turns over it."""
    camera, render = scene.camera, scene.render
    if not obj.matrix_world.determinant():
        raise InputError(f"{obj.name} is scaled to nothing")
    to_planet = np.linalg.inv(np.array(obj.matrix_world)) @ np.array(camera.matrix_world)
    axes = to_planet[:3, :3] / np.linalg.norm(to_planet[:3, :3], axis=0)
    corners = camera.data.view_frame(scene=scene)
    half_width = max(abs(corner.x / corner.z) for corner in corners)
    scale = render.resolution_percentage / 100
    pixels = max(1, round(render.resolution_x * scale)), max(1, round(render.resolution_y * scale))
    return Viewpoint(to_planet[:3, 3] / planet.planet.body.radius, axes, half_width, pixels)
