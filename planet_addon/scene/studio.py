"""A camera, a sun and a star field for one planet. Only this touches the scene's own settings.

The angles live on the scene, as `scene.planet_studio`, and move the camera and sun when they
change. Whatever the artist has since set by hand stays, unless an angle that decides it is given.
"""

import math
from collections.abc import Callable, Collection
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix, Vector

from ..core.output.optics import SUN_STRENGTH
from ..core.output.shot import Shot
from . import drivers
from .clipping import drawable_end
from .exposure import suit_shoulder
from .extents import extent_of, world_radius
from .glare import add_glare
from .light_table import light_planets
from .parts import FAMILY, METERED, parts_of
from .settings import blender_property, is_planet
from .shaders.graph import Graph, title
from .shaders.lighting import Stars
from .shaders.stars import sky
from .startup import is_factory_world
from .steadying import notice_camera

STUDIO = "planet_studio"
WRITTEN = "_planet_written"
"""On the studio's data: the values that we last gave it, by which the artist's own are told."""

STARS_NODE = "Stars"
SUN_DIAMETER = math.radians(0.53)
SENSOR_WIDTH = 36.0

ANGLES = tuple(Shot.parameters())
SUN_ANGLES = ("sun_angle", "sun_bearing")
CAMERA_ANGLES = tuple(name for name in ANGLES if name not in SUN_ANGLES)


def set_up_studio(
    scene: Any, planet: Any, shot: Shot, given: Collection[str] = ANGLES, ground: float | None = 1.0
) -> None:
    """A second call uses the same camera and sun. The angles `given` win over changes by hand.

    `ground` is the radius of the place looked at. None keeps the last, if it is the same place.
    """
    if not has_studio(scene):
        _prepare_scene(scene)
    elif subject_of(scene) != planet:
        given = (*given, *CAMERA_ANGLES)
    if _find(scene, "CAMERA") is None:
        _add(scene, bpy.data.cameras.new("Planet Camera"))
        given = (*given, *CAMERA_ANGLES)
    if _find(scene, "LIGHT") is None:
        light: Any = bpy.data.lights.new("Planet Sun", "SUN")
        light.energy, light.angle = SUN_STRENGTH, SUN_DIAMETER
        # Against a world of the artist's, Cycles can show the lamp itself.
        _add(scene, light).visible_camera = not has_studio_sky(scene)
        given = (*given, *SUN_ANGLES)
    scene.camera, sun = _find(scene, "CAMERA"), _find(scene, "LIGHT")
    sun.hide_render = sun.hide_viewport = False
    if hasattr(scene, "cycles"):
        scene.cycles.use_denoising &= can_denoise()
    if ground is None:
        last = stored_shot(scene)
        is_same = (last.latitude, last.longitude) == (shot.latitude, shot.longitude)
        ground = scene.planet_studio.ground if is_same and subject_of(scene) == planet else 1.0
    aim_at(scene, planet, shot, given, ground, refit=not set(given).isdisjoint(CAMERA_ANGLES))


def aim_at(
    scene: Any, planet: Any, shot: Shot, given: Collection[str], ground: float, refit: bool = False
) -> None:
    """Store the shot, and move the camera and sun that there are."""
    studio = scene.planet_studio
    studio.ground = ground
    studio.subject = ""  # so that the angles move nothing until all are in
    for name in ANGLES:
        setattr(studio, name, getattr(shot, name))
    studio.subject = planet.get(FAMILY, "")
    notice_camera(planet, scene)
    scene.view_layers[0].update()
    _aim(scene, planet, shot, given, refit, ground)
    light_planets(scene)


def has_studio(scene: Any) -> bool:
    return bool(_find(scene, "CAMERA") or _find(scene, "LIGHT"))


def subject_of(scene: Any) -> Any:
    """The planet that the studio is set up for. Release 1 did not say, but most files have one."""
    planets = [obj for obj in scene.objects if FAMILY in obj and is_planet(obj)]
    if family := scene.planet_studio.subject:
        planets = [obj for obj in planets if obj[FAMILY] == family]
    return planets[0] if len(planets) == 1 else None


def stored_shot(scene: Any) -> Shot:
    return Shot(**{name: getattr(scene.planet_studio, name) for name in ANGLES})


def has_studio_sky(scene: Any) -> bool:
    return bool(scene.world and STUDIO in scene.world)


def use_studio_sky(scene: Any) -> None:
    """Make the world one of stars and suns. The earlier one stays in the file."""
    if has_studio_sky(scene):
        return
    if scene.world and not scene.world.library:
        scene.world.use_fake_user = True
    scene.world = _starry_world()
    if sun := _find(scene, "LIGHT"):
        sun.visible_camera = False
        _expose(scene, stored_shot(scene))
        light_planets(scene)


def hide_other_lamps(scene: Any) -> None:
    for obj in scene.objects:
        if obj.type == "LIGHT" and STUDIO not in obj and not obj.library:
            obj.hide_render = obj.hide_viewport = True
    light_planets(scene)


def can_denoise() -> bool:
    """Linux distributions build Blender without the denoiser, and asking for it then fails."""
    import _cycles

    return bool(_cycles.with_openimagedenoise)


def _find(scene: Any, kind: str) -> Any:
    ours = (obj for obj in scene.objects if obj.type == kind and STUDIO in obj and not obj.library)
    return max(ours, key=lambda obj: obj == scene.camera, default=None)


def _add(scene: Any, data: Any) -> Any:
    obj = bpy.data.objects.new(data.name, data)
    obj[STUDIO] = True
    scene.collection.objects.link(obj)
    return obj


def _aim(
    scene: Any, planet: Any, shot: Shot, given: Collection[str], refit: bool, ground: float = 1.0
) -> None:
    """`refit` also overrules a lens that the artist has set."""
    camera, sun, render = _find(scene, "CAMERA"), _find(scene, "LIGHT"), scene.render
    centre, rotation, _ = planet.matrix_world.decompose()
    turn, radius = np.array(rotation.to_matrix()), world_radius(planet)
    globe, ring = extent_of(planet)
    axes = shot.leaning(upright=turn[2])
    half_width = shot.half_width(axes, globe, ring, _aspect(render))

    if camera:
        eye = centre + Vector(turn @ shot.eye(ground) * radius)
        is_asked = not set(given).isdisjoint(CAMERA_ANGLES)
        if _place(camera, eye, Matrix(turn @ axes).to_quaternion(), is_asked):
            lens, nearest = camera.data, max(0.02 * (shot.distance - max(globe, ring)), 1e-5)
            nearest = min(nearest, max(0.05 * (shot.distance - ground), 1e-7))
            if refit:
                lens.sensor_fit, lens.sensor_width = "HORIZONTAL", SENSOR_WIDTH
            _write(lens, "lens", lens.sensor_width / 2 / half_width, refit)
            _write(lens, "clip_start", radius * nearest, refit)
            away = radius * shot.distance
            end = drawable_end(scene, planet, lens.clip_start, away + 200 * radius, away)
            _write(lens, "clip_end", end, refit)
    if sun:
        toward = Vector(turn @ shot.sun())
        place = centre + toward * radius * (max(globe, ring) + 2)
        _place(sun, place, toward.to_track_quat("Z", "Y"), not set(given).isdisjoint(SUN_ANGLES))
        # EEVEE's default is in metres, too coarse for a close-up and too fine for a big planet.
        pixel = radius * shot.range(ground) * 2 * half_width / render.resolution_x
        _write(sun.data, "shadow_maximum_resolution", max(pixel, 0.0))
    _expose(scene, shot)


def _place(obj: Any, location: Vector, rotation: Any, overrule: bool) -> bool:
    """Whether it went there: an object that the artist has moved or parented stays put."""
    pose = obj.get(WRITTEN)
    is_ours = pose and not obj.parent and np.allclose(pose, np.ravel(obj.matrix_basis), atol=1e-6)
    if not (overrule or is_ours):
        return False
    obj.matrix_world = Matrix.LocRotScale(location, rotation, obj.matrix_world.to_scale())
    obj[WRITTEN] = np.ravel(obj.matrix_basis).tolist()
    return True


def _write(owner: Any, name: str, value: float, overrule: bool = False) -> None:
    """Set a number, unless the artist has changed it from ours, or at first from its default."""
    data = owner.id_data
    written = dict(data.get(WRITTEN, {}))
    if overrule or getattr(owner, name) == written.get(name, owner.bl_rna.properties[name].default):
        setattr(owner, name, value)
        data[WRITTEN] = written | {name: getattr(owner, name)}


def _aspect(render: Any) -> float:
    width = render.resolution_x * render.pixel_aspect_x
    return width / (render.resolution_y * render.pixel_aspect_y)


def _expose(scene: Any, shot: Shot) -> None:
    planet = subject_of(scene)
    clouds = planet and planet.planet.clouds
    regolith = planet.planet.craters.regolith if planet and planet.planet.kind == "rocky" else 0.0
    stops = shot.exposure(bool(clouds and clouds.enabled and clouds.style == "layered"), regolith)
    if planet and not shot.is_dark() and (closeup := parts_of(planet).get("closeup")):
        stops += closeup.get(METERED, 0.0) * shot.nearness
    _write(scene.view_settings, "exposure", stops)
    suit_shoulder(scene)
    if has_studio_sky(scene) and (node := scene.world.node_tree.nodes.get(STARS_NODE)):
        is_starry = scene.planet_studio.stars or shot.is_dark()
        _write(node.inputs["Brightness"], "default_value", is_starry / 2**stops)


def _prepare_scene(scene: Any) -> None:
    if scene.world is None or is_factory_world(scene.world):
        use_studio_sky(scene)
    add_glare(scene)
    if hasattr(scene, "cycles"):
        scene.cycles.transparent_max_bounces = max(scene.cycles.transparent_max_bounces, 32)
        # Otherwise Cycles drops some rays at the air and cloud shells, which leaves dark specks.
        scene.cycles.min_transparent_bounces = max(scene.cycles.min_transparent_bounces, 8)


def _starry_world() -> Any:
    world: Any = bpy.data.worlds.new("Planet Stars")
    world[STUDIO] = True
    world.color = (0.0, 0.0, 0.0)
    if world.node_tree is None:
        world.use_nodes = True
    graph = Graph(world.node_tree)
    stars = sky(graph, sun_discs=1.0).named(STARS_NODE)
    graph.node("OutputWorld", {"Surface": stars["Shader"]})
    drivers.read_row(stars.node, map(title, Stars._fields), drivers.SKY_ROW)
    drivers.follow_pixel(stars.node.inputs["Pixel"])
    graph.arrange()
    if hasattr(world, "cycles"):
        world.cycles.sampling_method = "NONE"
    return world


def _on_change(name: str) -> Callable[[Any, Any], None]:
    """It only moves what exists, so Blender's undo step for the drag holds all of it."""

    def changed(studio: Any, context: Any) -> None:
        scene = studio.id_data
        if studio.subject and (planet := subject_of(scene)):
            if name in ("latitude", "longitude", "distance"):
                studio.ground = 1.0
            _aim(scene, planet, stored_shot(scene), (name,), False, studio.ground)

    return changed


class PlanetStudio(bpy.types.PropertyGroup):
    # The planet is known by its family: a pointer would keep it alive once it is deleted.
    __annotations__ = {
        "subject": bpy.props.StringProperty(options={"HIDDEN"}),  # type: ignore[func-returns-value]
        "ground": bpy.props.FloatProperty(default=1.0, options={"HIDDEN"}),  # type: ignore[func-returns-value]
        "stars": bpy.props.BoolProperty(  # type: ignore[func-returns-value]
            name="Stars by Day",
            description="Show stars beside a sunlit planet, where a camera would see none",
            update=_on_change("stars"),
        ),
        **{
            name: blender_property(parameter, getattr(Shot, name), update=_on_change(name))
            for name, parameter in Shot.parameters().items()
        },
    }


def register() -> None:
    if not hasattr(bpy.types.Scene, "planet_studio"):
        bpy.utils.register_class(PlanetStudio)
        bpy.types.Scene.planet_studio = bpy.props.PointerProperty(type=PlanetStudio)  # type: ignore[attr-defined, func-returns-value]


def unregister() -> None:
    del bpy.types.Scene.planet_studio  # type: ignore[attr-defined]
    bpy.utils.unregister_class(PlanetStudio)
