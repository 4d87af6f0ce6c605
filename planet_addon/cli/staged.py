"""Renders and exports one planet, alone in a fresh Blender scene."""

import math
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ..core import InputError, Planet, Recipe
from ..core.output.shot import Shot
from ..core.output.vantage import best_shot
from ..core.output.visit import Visit, is_buried, over_ground
from ..core.rocky.world import is_tiled
from ..files.atomic import replacing
from ..files.pictures import load_planet
from ..scene import exporting, flights, planets, rendering, settings, studio
from ..scene.closeups import BUDGET, prepare_closeup
from ..scene.exposure import use_plain_colors
from ..scene.sharpening import Sharpener
from ..scene.working_maps import pack_working_maps
from .interrupts import ending_on_ctrl_c
from .options import RenderOptions
from .terminal import with_progress

TEXELS_PER_PIXEL = 1.15
WIDEST_MAPS = 16_384
WASTED_TEXELS = 60
"""A view so near that large maps would have this many texels a pixel gets a close-up instead."""

VERTICES_PER_PIXEL = 3
SMOOTH_LEVEL = 6
FAINT_RELIEF = 1.005


def render_planet(recipe: Recipe, path: Path, options: RenderOptions) -> None:
    scene = (stage_flight if options.fly_down else stage_planet)(recipe, options)
    with ending_on_ctrl_c():
        rendering.render(scene, path, options.frames)


def stage_planet(recipe: Recipe, options: RenderOptions) -> Any:
    """A fresh scene that is ready to render."""
    planet = with_progress(load_planet(recipe))
    shot, ground = _placed(planet, options)
    width = _map_width(planet, shot, ground, options.size)
    wasteful = width > 4096 and width * width / 2 > WASTED_TEXELS * math.prod(options.size)
    close = options.altitude is not None or (
        wasteful and not options.frames and not is_tiled(recipe)
    )
    changes: dict[str, object] = {
        "quality.mode": "draft" if close or is_tiled(recipe) else options.quality,
        "quality.width": min(width, WIDEST_MAPS),
    }
    if changes["quality.mode"] == "final":
        # Maps carry the detail, and EEVEE draws every face again for each of its shadow maps.
        if planet.has_decks or not recipe.clouds.depth:
            # Seen from near, a low deck must hug the ground.
            level = SMOOTH_LEVEL + 2 * (planet.has_decks and width > 4096)
            changes["clouds.subdivisions"] = min(recipe.clouds.subdivisions, level)
        if options.engine == "eevee" and planet.top < FAINT_RELIEF:
            changes["mesh.subdivisions"] = min(recipe.mesh.subdivisions, SMOOTH_LEVEL)
    if options.frames:
        changes["motion.loop"] = options.frames
        changes["motion.spin"] = recipe.motion.spin or (0 if close else 1)
    scene, obj = _fresh_planet(recipe.with_values(changes))
    scene.render.resolution_x, scene.render.resolution_y = options.size
    scene.render.film_transparent = options.transparent
    scene.planet_studio.stars = options.stars
    if close:
        _bring_to_origin(obj, shot.frame()[2] * ground)
    studio.set_up_studio(scene, obj, shot, ground=ground)
    if close:
        vertices = int(np.clip(VERTICES_PER_PIXEL * math.prod(options.size), *BUDGET.limits))
        scene.frame_end = options.frames or 1
        steps = prepare_closeup(obj, scene, vertices, whole_animation=bool(options.frames))
        planets.apply(obj, with_progress(steps), scene)
        studio.set_up_studio(scene, obj, shot, ground=ground)  # to meter the ground
    rendering.use_engine(scene, options.engine, options.samples)
    return scene


def stage_flight(recipe: Recipe, options: RenderOptions) -> Any:
    angles = options.angles
    place = {name: angles[name] for name in angles.keys() & Visit.parameters().keys()}
    place |= {"altitude": options.altitude} if options.altitude else {}
    if options.frames < flights.FRAMES[0]:
        raise InputError(f"--fly-down needs {flights.FRAMES[0]} frames or more")
    if options.altitude:
        Visit(**place).height(recipe)  # refused before the planet is made
    recipe = recipe.with_values({"quality.mode": "draft"})
    scene, obj = _fresh_planet(recipe)
    scene.render.resolution_x, scene.render.resolution_y = options.size
    scene.render.film_transparent = options.transparent
    scene.planet_studio.stars, scene.frame_end = options.stars, options.frames
    steps = flights.prepare_flight(obj, recipe, scene, place, flights.usual_vertices(scene))
    flown = with_progress(steps)
    planets.apply(obj, flown, scene)
    sun = {name: angles[name] for name in angles.keys() & studio.SUN_ANGLES}
    flights.take_off(scene, obj, flown, sun)
    rendering.use_engine(scene, options.engine, options.samples)
    return scene


def export_planet(recipe: Recipe, path: Path) -> None:
    if path.suffix.lower() == ".blend":
        scene, obj = _fresh_planet(recipe)
        if recipe.quality.mode == "auto":
            with_progress(Sharpener(obj.session_uid).sharpen(with_progress(load_planet(recipe))))
            pack_working_maps()
        studio.set_up_studio(scene, obj, best_shot(recipe, {}))
        scene.frame_end = recipe.motion.loop
        with replacing(path) as scratch:
            bpy.ops.wm.save_as_mainfile(
                filepath=str(scratch), copy=True, compress=True, relative_remap=False
            )
        return
    planet = with_progress(load_planet(recipe))
    textures = with_progress(exporting.export_textures(planet, path.suffix))
    _, obj = _fresh_planet(recipe.with_values({"quality.mode": "draft"}))
    exporting.export_planet(obj, textures, planet.glow, path)


def _fresh_planet(recipe: Recipe) -> tuple[Any, Any]:
    prepared = with_progress(planets.prepare_new(recipe))
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    settings.register()
    studio.register()
    context: Any = bpy.context
    use_plain_colors(context.scene)
    obj = planets.add_planet(prepared, context.scene.collection, context.scene)
    obj.select_set(True)
    context.view_layer.objects.active = obj
    return context.scene, obj


def _placed(planet: Planet, options: RenderOptions) -> tuple[Shot, float]:
    height = options.altitude and options.altitude / planet.recipe.body.radius_km
    shot, ground = over_ground(planet, best_shot(planet.recipe, options.angles), height)
    if is_buried(planet, shot, ground):
        raise InputError("the camera would be under the ground; raise it, or turn its --heading")
    return shot, ground


def _map_width(planet: Planet, shot: Shot, ground: float, size: tuple[int, int]) -> int:
    ring = planet.ring.outer if planet.ring else 0.0
    half_width = shot.half_width(shot.camera_axes(), planet.top, ring, size[0] / size[1])
    radians_per_pixel = (
        2 * half_width * math.sqrt(shot.range(ground) * (shot.distance - ground)) / size[0]
    )
    return 256 * math.ceil(math.tau / radians_per_pixel * TEXELS_PER_PIXEL / 256)


def _bring_to_origin(obj: Any, place: Any) -> None:
    """Float32 is finest near the world's origin, so that is where a close-up's ground goes."""
    bpy.context.view_layer.update()  # type: ignore[union-attr]
    obj.location = -np.array(obj.matrix_world.to_3x3()) @ place * obj.planet.body.radius
