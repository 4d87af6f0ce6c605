"""Fly Down: a camera animated from the full disc to a place, and one close-up for its whole path.

The camera hangs from an empty at the landing site, which has the very transform of the close-up.
So the two round alike in float32, and the camera follows the planet however that moves.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import bpy
import numpy as np
from mathutils import Euler, Matrix

from ..core import InputError, Recipe
from ..core.build import build_steps
from ..core.engine.steps import Steps, span
from ..core.numerics.arrays import Floats
from ..core.numerics.curves import smoothstep
from ..core.output.closeup import Viewpoint
from ..core.output.closeup.viewpoint import distinct
from ..core.output.flight import Flight, plan_flight
from ..core.output.landing import find_landing, landing_altitude
from ..core.output.shot import LANDSCAPE_FIELD, Shot
from ..core.output.vantage import under_own_sun
from ..core.output.visit import Visit
from ..core.recipe.pictures import Pictures
from . import closeups, drivers, steadying, studio, visits
from .checksums import checksum
from .clipping import drawable_end
from .closeups import LANDING, MOST_VIEWPOINTS, Framing, Refined
from .extents import world_radius
from .fcurves import key_smoothly, keyed_curves
from .lamps import lamps_on, rendered_objects
from .parts import FAMILY, parts_of
from .pictures import find_pictures

FLIGHT = "_planet_flight"
"""On a camera: where it flies to, and a checksum of the keys that we gave it."""
STOPS = "planet_exposure"
"""On a camera, keyed: stops that it opens as the ground fills the picture."""
FRAMES = (8, 100_000)
KEYS = 48
VERTICES = {25_000: 400_000, 200_000: 3_200_000, 2_073_600: 3_800_000, 8_000_000: 8_000_000}
"""By the pixels of a frame. Larger films get fewer for each, to keep the wait near a minute."""
SUN_ANGLES, SUN_BEARING = {"rocky": 58.0, "gas": 70.0}, -105.0
"""In a new studio. A lower sun from the side shows the land's relief."""


@dataclass(frozen=True, eq=False)
class Flown(Refined):
    flight: Flight | None = None
    frames: tuple[int, int] = (1, 1)
    place: Mapping[str, float] | None = None


@dataclass(frozen=True, eq=False)
class _Setting:
    """What a flight needs of the scene. Steps may not hold its data, which undo can free."""

    frames: tuple[int, int]
    pixels: tuple[int, int]
    half_width: float
    sun: Floats | None
    """In the planet's space at the last frame, unless the studio's will follow."""
    matrix: Any
    is_steady: bool


def usual_vertices(scene: Any) -> int:
    pixels = math.prod(closeups.pixels_of(scene))
    return int(round(np.interp(pixels, list(VERTICES), list(VERTICES.values())), -5))


def prepare_flight(
    obj: Any, recipe: Recipe, scene: Any, place: Mapping[str, float], vertices: int
) -> Steps[Flown]:
    """`place` has values of a `Visit`. Those that it lacks are chosen."""
    closeups.BUDGET.check("vertices", vertices)
    place = {"altitude": landing_altitude(recipe), **place}
    Visit(**place).height(recipe)
    count = scene.frame_end - scene.frame_start + 1
    if not FRAMES[0] <= count <= FRAMES[1]:
        raise InputError(f"a flight takes {FRAMES[0]} to {FRAMES[1]:,} frames, not {count}")
    scene.view_layers[0].update()
    if not obj.matrix_world.determinant():
        raise InputError(f"{obj.name} is scaled to nothing")
    pixels, camera = closeups.pixels_of(scene), visits.perspective(scene.camera)
    half_width = math.tan(math.radians(LANDSCAPE_FIELD / 2)) * min(pixels[0] / pixels[1], 1.0)
    sun = None
    if not visits.uses_studio(scene):
        half_width = closeups.half_width_of(camera, scene) if camera else half_width
        sun = _sun_at_end(obj, recipe, scene)
    frames, matrix = (scene.frame_start, scene.frame_end), steadying.own_matrix(obj)
    setting = _Setting(frames, pixels, half_width, sun, matrix, steadying.may_move(obj, scene))
    return _fly(recipe, find_pictures(obj, recipe), setting, place, vertices)


def take_off(scene: Any, obj: Any, flown: Flown, sun: Mapping[str, float] | None = None) -> Any:
    """After `visits.apply`. The new camera becomes the scene's, and none of the artist's changes.

    `sun` has angles for the studio's.
    """
    flight, is_studio = flown.flight, visits.uses_studio(scene)
    assert flight is not None
    lens = None if is_studio else visits.perspective(scene.camera)
    lens = lens.data.copy() if lens else bpy.data.cameras.new("")
    lens.animation_data_clear()
    steadying.let_go(obj)
    is_steady = steadying.may_move(obj, scene)
    for old in [each for each in scene.objects if _is_our_flight(each, obj)]:
        _remove(old)
    shot = _light_landing(scene, obj, flown, sun or {}) if is_studio else None

    lens.name = f"{obj.name} Flight"
    camera: Any = bpy.data.objects.new(lens.name, lens)
    camera.parent = site = _site(obj, flight)
    for each in (site, camera):
        scene.collection.objects.link(each)
    scene.camera = camera
    if is_studio or lens.type != "PERSP":
        lens.angle = math.radians(LANDSCAPE_FIELD)
    _animate(camera, obj, flown, shot, scene)
    if is_steady:
        steadying.hold_at_origin(obj, camera, site.location)
    camera[FLIGHT] = {
        "family": obj.get(FAMILY, ""),
        "place": dict(flown.place or {}),
        "keys": _keys_of(camera),
    }
    camera[visits.FOR_STUDIO] = is_studio
    scene.frame_set(scene.frame_current)
    return camera


def last_flight(scene: Any, obj: Any) -> dict[str, float]:
    """Values to offer for the next."""
    stored = scene.camera.get(FLIGHT) if scene.camera else None
    return dict(stored["place"]) if stored and stored["family"] == obj.get(FAMILY) else {}


def shake(scene: Any, obj: Any, flown: Flown) -> float:
    """About how many pixels float32 moves the last frames by."""
    assert flown.flight is not None
    if steadying.is_held(obj):
        return 0.0
    step = 2.0**-24 * max(map(abs, scene.camera.matrix_world.translation))
    return step * closeups.pixels_of(scene)[0] / (3.0 * flown.flight.end * world_radius(obj))


def _fly(
    recipe: Recipe, pictures: Pictures, setting: _Setting, place: Mapping[str, float], vertices: int
) -> Steps[Flown]:
    planet = yield from span(build_steps(recipe, pictures), 0.0, 0.04)
    if not place.keys() & {"latitude", "longitude"}:
        north, east = yield from span(find_landing(planet, setting.sun), 0.04, 0.07)
        place = {**place, "latitude": north, "longitude": east}
    visit, (first, last), (width, height) = Visit(**place), setting.frames, setting.pixels
    motion, half_angles = recipe.motion, (setting.half_width, setting.half_width * height / width)
    planning = plan_flight(
        planet,
        visit.latitude,
        visit.longitude,
        visit.height(recipe),
        place.get("heading"),
        half_angles,
        motion.spin * (last - first) / motion.loop,
    )
    flight = yield from span(planning, 0.07, 0.1)

    times = np.linspace(0.0, 1.0, min(last - first + 1, 1000))
    views = [
        Viewpoint(eye, axes, setting.half_width, setting.pixels)
        for eye, axes in zip(*flight.poses(times), strict=True)
    ]
    kept = distinct(views, flight.heights(times).tolist(), MOST_VIEWPOINTS)
    drift = math.tau * motion.cloud_drift / motion.loop * (first - 1 + times * (last - first))
    radius = recipe.body.radius
    landing = setting.matrix @ Matrix.Translation((flight.site * radius).tolist())
    finest = closeups.finest_at(landing.translation, radius * min(map(abs, landing.to_scale())))
    framing = Framing(
        tuple(views[index] for index in kept),
        tuple(views[index].turned(-drift[index]) for index in kept),
        vertices,
        0.0 if setting.is_steady else finest,
        flight.site,
    )
    refined = yield from span(closeups.refine(planet, pictures, framing, True, None), 0.1, 1.0)
    return Flown(**vars(refined), flight=flight, frames=setting.frames, place=place)


def _sun_at_end(obj: Any, recipe: Recipe, scene: Any) -> Floats | None:
    placed = rendered_objects(scene, scene.view_layers[0])
    centre = obj.matrix_world.translation
    lamps = lamps_on([each for each in placed if each.obj.type == "LIGHT"], None, centre, 0.0)
    if not lamps:
        return None
    lamp = lamps[0].placed
    toward = (
        lamp.matrix.col[2].xyz if lamp.obj.data.type == "SUN" else lamp.matrix.translation - centre
    )
    spin = recipe.motion.spin / recipe.motion.loop * (scene.frame_end - scene.frame_current)
    turn = obj.matrix_world.to_quaternion().to_matrix() @ Matrix.Rotation(math.tau * spin, 3, "Z")
    return np.array(turn.transposed() @ toward.normalized())


def _light_landing(scene: Any, obj: Any, flown: Flown, given: Mapping[str, float]) -> Shot:
    """The studio's sun suits the place as it lies in the last frame."""
    flight, now = flown.flight, scene.frame_current
    assert flight is not None
    stored = studio.stored_shot(scene)
    is_chosen = (stored.sun_angle, stored.sun_bearing) != (Shot.sun_angle, Shot.sun_bearing)
    recipe = flown.planet.recipe
    usual = {"sun_angle": SUN_ANGLES[recipe.kind], "sun_bearing": SUN_BEARING}
    sun = {name: getattr(stored, name) for name in usual} if is_chosen else usual
    shot = under_own_sun(replace(flight.place, **{**sun, **given}), recipe)
    scene.frame_set(flown.frames[1])
    studio.set_up_studio(scene, obj, shot)
    scene.frame_set(now)
    return shot


def _site(obj: Any, flight: Flight) -> Any:
    """Z is up and Y ahead, in kilometres, so the camera's keys read as distance and altitude."""
    site: Any = bpy.data.objects.new(f"{obj.name} Landing", None)
    site.parent, site.location = obj, parts_of(obj)["closeup"].location
    site.rotation_euler = Matrix(np.stack(flight.place.frame(), axis=1).tolist()).to_euler()
    site.scale = (obj.planet.body.radius / obj.planet.body.radius_km,) * 3
    site[LANDING] = obj.planet.body.radius
    site.empty_display_size = 0.001
    return site


def _animate(camera: Any, obj: Any, flown: Flown, shot: Shot | None, scene: Any) -> None:
    flight, (first, last), site = flown.flight, flown.frames, camera.parent
    assert flight is not None
    # Closer at the ends, where the pace changes.
    spread = np.linspace(0.0, 1.0, KEYS)
    spread -= 0.08 * np.sin(math.tau * spread)
    frames, nudge = np.unique((first + spread * (last - first)).round()), 0.1
    to_site, km = np.stack(flight.place.frame()), obj.planet.body.radius_km
    origin = np.array(site.location, np.float64) / obj.planet.body.radius
    radius = world_radius(obj)

    def channels(frames: Floats) -> dict[tuple[Any, str], Floats]:
        times = (frames - first) / (last - first)
        (eyes, axes), heights = flight.poses(times), flight.heights(times)[:, None]
        turns = [Euler()]
        for each in to_site @ axes:
            turns.append(Matrix(each.tolist()).to_euler("XYZ", turns[-1]))
        return {
            (camera, "location"): (eyes - origin) @ to_site.T * km,
            (camera, "rotation_euler"): np.array(turns[1:]),
            (camera.data, "clip_start"): np.maximum(radius * 0.05 * heights, 1e-6),
        } | ({(camera, f'["{STOPS}"]'): _stops(shot, flown, heights)} if shot else {})

    camera.scale = (1 / site.scale.x,) * 3
    nearest = float(channels(frames)[camera.data, "clip_start"].min())
    end = max(camera.data.clip_end, radius * (flight.start + 200))
    camera.data.clip_end = drawable_end(scene, obj, nearest, end, radius * (1 + flight.start))
    camera.data.display_size = 0.1 * radius
    if shot:
        camera[STOPS] = 0.0
        drivers.follow_camera_stops(scene, STOPS)
    before, after = channels(frames - nudge), channels(frames + nudge)
    for channel, values in channels(frames).items():
        slopes = (after[channel] - before[channel]) / (2 * nudge)
        key_smoothly(*channel, frames, values, slopes)


def _stops(shot: Shot, flown: Flown, heights: Floats) -> Floats:
    """The studio is exposed for the whole disc. A photographer would open up on the way down."""
    recipe, descent = flown.planet.recipe, -np.log(heights)
    regolith = recipe.craters.regolith * (recipe.kind == "rocky")
    near = replace(shot, distance=1.001, pitch=75.0).exposure(False, regolith)
    metered = flown.models.parts["closeup"].stops * (not shot.is_dark())
    return near * smoothstep(-0.7, 3.0, descent) + metered * smoothstep(3.5, 7.5, descent)


def _keys_of(camera: Any) -> str:
    curves = (*keyed_curves(camera), *keyed_curves(camera.data))
    points = [
        (p.co[:], p.handle_right[:], p.interpolation) for c in curves for p in c.keyframe_points
    ]
    return checksum(
        repr([points, [len(each.modifiers) for each in curves], camera.data.lens]).encode()
    )


def _is_our_flight(camera: Any, obj: Any) -> bool:
    """Whether it is a flight over this planet in which the artist has had no hand."""
    stored = camera.get(FLIGHT)
    return bool(
        stored
        and camera.is_editable
        and stored["family"] == obj.get(FAMILY)
        and stored["keys"] == _keys_of(camera)
        and camera.parent
        and camera.parent.children == (camera,)
        and not (camera.children or camera.constraints or camera.data.dof.use_dof)
        and len(camera.users_scene) == 1
    )


def _remove(camera: Any) -> None:
    site, lens = camera.parent, camera.data
    actions = {each.animation_data.action for each in (camera, lens) if each.animation_data}
    bpy.data.batch_remove([camera, site])
    for each in (lens, *filter(None, actions)):
        if not each.users:
            bpy.data.batch_remove([each])
