"""A camera, a sun and a star field for one planet. Only this touches the scene's own settings."""

import math
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix, Vector

from ..core.output.optics import SUN_STRENGTH
from ..core.output.shot import Shot
from .parts import arrange_parts, parts_of
from .planets import EXTENT
from .shaders.graph import Graph
from .shaders.stars import stars

STUDIO = "planet_studio"
STARS_NODE = "Stars"
SUN_DIAMETER = math.radians(0.53)
SENSOR_WIDTH = 36.0
NEAR, FAR = 1.3, 2.5


def set_up_studio(
    scene: Any, planet: Any, shot: Shot, hide_other_lamps: bool = True, ground: float = 1.0
) -> None:
    """A second call moves the same camera and sun. The artist's own are never removed."""
    camera = _studio_object(scene, "Planet Camera", "CAMERA")
    sun = _studio_object(scene, "Planet Sun", "LIGHT")
    scene.view_layers[0].update()
    _aim(camera, sun, planet, shot, scene.render, ground)
    scene.camera = camera
    for obj in scene.objects:
        if hide_other_lamps and obj.type == "LIGHT" and obj != sun and not obj.library:
            obj.hide_render = obj.hide_viewport = True
    _use_stars(scene)
    _tune_render(scene)
    _expose(scene, shot)
    arrange_parts(planet, [r for r, p in parts_of(planet).items() if not p.hide_render], scene)


def can_denoise() -> bool:
    """Linux distributions build Blender without the denoiser, and asking for it then fails."""
    import _cycles

    return bool(_cycles.with_openimagedenoise)


def _studio_object(scene: Any, name: str, kind: str) -> Any:
    for obj in scene.objects:
        if obj.type == kind and STUDIO in obj and not obj.library:
            obj.hide_render = obj.hide_viewport = False
            return obj
    data: Any
    if kind == "CAMERA":
        data = bpy.data.cameras.new(name)
    else:
        data = bpy.data.lights.new(name, "SUN")
        data.energy, data.angle = SUN_STRENGTH, SUN_DIAMETER
    obj = bpy.data.objects.new(name, data)
    obj[STUDIO] = True
    scene.collection.objects.link(obj)
    return obj


def _aim(camera: Any, sun: Any, planet: Any, shot: Shot, render: Any, ground: float) -> None:
    centre, rotation, scale = planet.matrix_world.decompose()
    turn = np.array(rotation.to_matrix())
    radius = planet.planet.body.radius * max(map(abs, scale))
    globe, ring = planet.get(EXTENT, (1.0, 0.0))
    axes = shot.leaning(upright=turn[2])

    camera.location = np.array(centre) + turn @ shot.eye(ground) * radius
    camera.rotation_euler = Matrix(turn @ axes).to_euler()
    lens = camera.data
    lens.sensor_fit, lens.sensor_width = "HORIZONTAL", SENSOR_WIDTH
    lens.lens = SENSOR_WIDTH / 2 / shot.half_width(axes, globe, ring, _aspect(render))
    lens.clip_start = radius * max(0.02 * (shot.distance - max(globe, ring)), 1e-5)
    lens.clip_end = radius * (shot.distance + 200)

    # EEVEE's default is in metres, too coarse for a close-up and needlessly fine for a big planet.
    pixel = radius * shot.range(ground) * SENSOR_WIDTH / lens.lens / render.resolution_x
    sun.data.shadow_maximum_resolution = max(pixel, 0.0)

    toward_sun = Vector(turn @ shot.sun())
    sun.location = centre + toward_sun * radius * (max(globe, ring) + 2)
    sun.rotation_euler = toward_sun.to_track_quat("Z", "Y").to_euler()


def _aspect(render: Any) -> float:
    width = render.resolution_x * render.pixel_aspect_x
    return width / (render.resolution_y * render.pixel_aspect_y)


def _use_stars(scene: Any) -> None:
    if scene.world and STUDIO in scene.world:
        return
    if scene.world:
        scene.world.use_fake_user = True
    world: Any = bpy.data.worlds.new("Planet Stars")
    world[STUDIO] = True
    world.color = (0.0, 0.0, 0.0)
    if world.node_tree is None:
        world.use_nodes = True
    graph = Graph(world.node_tree)
    graph.node("OutputWorld", {"Surface": stars(graph).named(STARS_NODE)["Shader"]})
    graph.arrange()
    if hasattr(world, "cycles"):
        world.cycles.sampling_method = "NONE"
    scene.world = world


def _expose(scene: Any, shot: Shot) -> None:
    """As a photographer would when sunlit ground fills the picture: for it, and not for stars."""
    filled = float(np.interp(shot.distance, (NEAR, FAR), (1, 0))) * (abs(shot.sun_angle) < 100)
    daylight = max(math.cos(math.radians(shot.sun_angle)), 0.35)
    scene.view_settings.exposure = -math.log2(daylight) * filled
    if node := scene.world.node_tree.nodes.get(STARS_NODE):
        node.inputs["Brightness"].default_value = float(filled < 1)


def _tune_render(scene: Any) -> None:
    # AgX and Filmic turn white clouds grey and wash out the sea.
    scene.view_settings.view_transform = "Standard"
    scene.view_settings.look = "None"
    if hasattr(scene, "cycles"):
        scene.cycles.transparent_max_bounces = max(scene.cycles.transparent_max_bounces, 32)
        # Otherwise Cycles drops some rays at the air and cloud shells, which leaves dark specks.
        scene.cycles.min_transparent_bounces = max(scene.cycles.min_transparent_bounces, 8)
        scene.cycles.use_denoising &= can_denoise()
