"""Go To: the scene's camera over a place, and a close-up for it that lasts through edits."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix, Vector

from ..core import InputError, Planet, Recipe
from ..core.build import build_steps
from ..core.engine.steps import Steps, span
from ..core.output.closeup import Viewpoint
from ..core.output.shot import Shot
from ..core.output.sights import find_sight
from ..core.output.vantage import under_own_sun
from ..core.output.visit import Visit, clear_view, tilt_at
from ..core.recipe.pictures import Pictures
from . import closeups, planets, steadying, studio
from .clipping import drawable_end
from .closeups import Framing, Refined
from .extents import expected_extent, world_radius
from .parts import FAMILY, parts_of
from .pictures import find_pictures
from .startup import is_factory_camera

VISITING = "_planet_visiting"
"""On a camera: its visit, and the pose that shows it has not been moved since."""
FOR_STUDIO = "_planet_for_studio"
"""On a flight's camera: whether it took over from the studio's."""
MAPPED_HEIGHT = 1.5
"""Planet radii. From higher up, the ordinary mesh and its maps are sharp enough."""


@dataclass(frozen=True)
class Trip:
    """What was asked for."""

    place: Mapping[str, float]
    """Values of a `Visit`. A sight supplies those that are left out."""
    sight: str = ""
    is_tilted: bool = False
    vertices: int = closeups.USUAL_BUDGET


@dataclass(frozen=True, eq=False)
class Arrived(Refined):
    trip: Trip = Trip({})
    shot: Shot = Shot()
    ground: float = 1.0


@dataclass(frozen=True, eq=False)
class _Setting:
    """What a trip needs of the scene. Steps may not hold its data, which undo can free."""

    matrix: Any
    cloud_turn: float
    half_width: float | None
    """None for the lens that the studio will choose."""
    pixels: tuple[int, int]
    shot: Shot
    view: str
    bake: bool

    @classmethod
    def of(cls, obj: Any, recipe: Recipe, scene: Any, camera: Any) -> "_Setting":
        if not obj.matrix_world.determinant():
            raise InputError(f"{obj.name} is scaled to nothing")
        clouds = parts_of(obj).get("clouds")
        return cls(
            steadying.own_matrix(obj),
            clouds.matrix_local.to_euler().z if clouds else 0.0,
            closeups.half_width_of(camera, scene) if camera else None,
            closeups.pixels_of(scene),
            studio.stored_shot(scene),
            obj.planet.view,
            planets.needs_baking(obj, recipe),
        )


def prepare_trip(obj: Any, recipe: Recipe, scene: Any, trip: Trip) -> Steps[planets.Prepared]:
    closeups.BUDGET.check("vertices", trip.vertices)
    if "altitude" in trip.place:
        Visit(**trip.place).height(recipe)
    scene.view_layers[0].update()
    camera = None if uses_studio(scene) else perspective(scene.camera)
    setting = _Setting.of(obj, recipe, scene, camera)
    return _travel(recipe, find_pictures(obj, recipe), setting, trip, None)


def prepare_again(
    obj: Any, recipe: Recipe, scene: Any, bake: bool = False, vertices: int | None = None
) -> Steps[planets.Prepared]:
    """The planet for this recipe: as a close-up, if it has one that lasts."""
    pictures, framing = find_pictures(obj, recipe), Framing.of(obj)
    if not (framing and (roles := closeups.lasting_roles(obj))):
        return planets.prepare(recipe, pictures, obj.planet.view, bake)
    framing = replace(framing, vertices=vertices or framing.vertices)
    if (trip := _trip_of(scene.camera, obj, recipe)) is None:
        return closeups.prepare_framed(recipe, pictures, framing, True, "trees" in roles)
    setting = _Setting.of(obj, recipe, scene, scene.camera)
    trip = replace(trip, vertices=framing.vertices)
    return _travel(recipe, pictures, setting, trip, "trees" in roles)


def apply(obj: Any, prepared: planets.Prepared, scene: Any, **options: bool) -> None:
    """`planets.apply`, after which a visiting camera keeps its height over the new ground."""
    planets.apply(obj, prepared, scene, **options)
    closeups.note_framing(obj, prepared, options.get("is_preview", False))
    if isinstance(prepared, Arrived) and _trip_of(scene.camera, obj, prepared.planet.recipe):
        _move_camera(scene, obj, prepared)


def arrive(scene: Any, obj: Any, arrived: Arrived) -> None:
    """After `apply`. A camera whose place is not simply its own is left, and a copy takes over."""
    if uses_studio(scene):
        studio.set_up_studio(scene, obj, arrived.shot, studio.CAMERA_ANGLES, arrived.ground)
    elif not _is_free(scene.camera):
        lens = scene.camera.data.copy() if perspective(scene.camera) else bpy.data.cameras.new("")
        lens.name = f"{obj.name} Camera"
        lens.animation_data_clear()
        scene.camera = bpy.data.objects.new(lens.name, lens)
        scene.collection.objects.link(scene.camera)
        steadying.notice_camera(obj, scene)
        scene.view_layers[0].update()
    _move_camera(scene, obj, arrived)


def last_visit(scene: Any, obj: Any, recipe: Recipe) -> dict[str, float]:
    """Values to offer for the next."""
    stored = scene.camera.get(VISITING) if scene.camera else None
    place = dict(stored["place"]) if stored and stored["family"] == obj.get(FAMILY) else {}
    if place.get("altitude", math.inf) > MAPPED_HEIGHT * recipe.body.radius_km:
        place["altitude"] = usual_altitude(recipe)
    return place


def uses_studio(scene: Any) -> bool:
    """In a scene with a camera of the artist's, that moves and the lighting stays theirs."""
    camera = scene.camera
    if not perspective(camera):
        return camera is None
    is_studios = camera.get(FOR_STUDIO) or (studio.STUDIO in camera and _is_free(camera))
    return bool(is_studios or is_factory_camera(camera))


def _travel(
    recipe: Recipe, pictures: Pictures, setting: _Setting, trip: Trip, has_trees: bool | None
) -> Steps[planets.Prepared]:
    """`has_trees` is given for a close-up that is being made again, whose parts are settled."""
    planet = yield from span(build_steps(recipe, pictures), 0.0, 0.1)
    visit = Visit(altitude=usual_altitude(recipe))
    if trip.sight:
        search = find_sight(planet, trip.sight, math.degrees(setting.cloud_turn))
        visit = yield from span(search, 0.1, 0.2)
    visit = replace(visit, **trip.place)
    height = visit.height(recipe)
    shot = replace(
        setting.shot,
        latitude=visit.latitude,
        longitude=visit.longitude,
        heading=visit.heading,
        pitch=tilt_at(height) * trip.is_tilted,
    )
    shot, ground = clear_view(planet, under_own_sun(shot, recipe), height)
    if height > MAPPED_HEIGHT and has_trees is None:
        making = planets.prepare(recipe, pictures, setting.view, setting.bake)
    else:
        framing = _framing(planet, setting, shot, ground, trip.vertices)
        making = closeups.refine(planet, pictures, framing, True, has_trees)
    prepared = yield from span(making, 0.2, 1.0)
    trip = replace(trip, place=asdict(visit), sight="")
    return Arrived(**vars(prepared), trip=trip, shot=shot, ground=ground)


def usual_altitude(recipe: Recipe) -> float:
    """Kilometres: low orbit, for a planet of any size."""
    return float(f"{recipe.body.radius_km / 16:.1g}")


def _framing(planet: Planet, setting: _Setting, shot: Shot, ground: float, budget: int) -> Framing:
    eye, axes, (width, height) = shot.eye(ground), shot.camera_axes(), setting.pixels
    half_width = setting.half_width or shot.half_width(
        axes, *expected_extent(planet.recipe), width / height
    )
    radius = planet.recipe.body.radius
    of_ground = Viewpoint(eye, axes, half_width, setting.pixels)
    of_sky = of_ground.turned(-setting.cloud_turn)
    finest = closeups.finest_at(
        setting.matrix @ Vector((eye * radius).tolist()),
        radius * min(map(abs, setting.matrix.to_scale())),
    )
    return Framing((of_ground,), (of_sky,), budget, finest)


def _move_camera(scene: Any, obj: Any, arrived: Arrived) -> None:
    camera, shot, trip = scene.camera, arrived.shot, arrived.trip
    if studio.STUDIO in camera and studio.subject_of(scene) == obj:
        studio.aim_at(scene, obj, shot, studio.CAMERA_ANGLES, arrived.ground)
    else:
        eye = obj.matrix_world @ Vector(shot.eye(arrived.ground) * obj.planet.body.radius)
        turn = (
            obj.matrix_world.to_quaternion() @ Matrix(shot.camera_axes().tolist()).to_quaternion()
        )
        camera.matrix_world = Matrix.LocRotScale(eye, turn, camera.scale)
    lens, radius = camera.data, world_radius(obj)
    start, end = (_artists_clipping(camera, name) for name in ("clip_start", "clip_end"))
    lens.clip_start = min(start, 0.05 * radius * (shot.distance - arrived.ground))
    away = radius * shot.distance
    lens.clip_end = drawable_end(scene, obj, lens.clip_start, max(end, away + 4 * radius), away)
    camera[VISITING] = {
        "family": obj.get(FAMILY, ""),
        "pose": np.ravel(camera.matrix_basis).tolist(),
        "place": dict(trip.place),
        "clip_start": [start, lens.clip_start],
        "clip_end": [end, lens.clip_end],
        "is_tilted": trip.is_tilted,
        "radius_km": arrived.planet.recipe.body.radius_km,
    }


def _artists_clipping(camera: Any, name: str) -> float:
    """As it was before the last visit, unless they have set it since."""
    theirs, ours = camera.get(VISITING, {}).get(name, (0.0, 0.0))
    return theirs if getattr(camera.data, name) == ours else getattr(camera.data, name)


def _trip_of(camera: Any, obj: Any, recipe: Recipe) -> Trip | None:
    """The camera's visit to this planet, unless the artist has since taken the camera over."""
    stored = camera.get(VISITING) if camera else None
    if not (stored and stored["family"] == obj.get(FAMILY) and _is_free(camera)):
        return None
    if not np.allclose(stored["pose"], np.ravel(camera.matrix_basis), rtol=0, atol=1e-9):
        return None
    # As high beside the planet, should that become another size.
    altitude = stored["place"]["altitude"] * (recipe.body.radius_km / stored["radius_km"])
    return Trip(dict(stored["place"], altitude=altitude), is_tilted=bool(stored["is_tilted"]))


def perspective(camera: Any) -> Any:
    return camera if camera and camera.type == "CAMERA" and camera.data.type == "PERSP" else None


def _is_free(camera: Any) -> bool:
    """Whether it would stay where it is put, and putting it there undoes no rig or animation."""
    if not perspective(camera) or camera.library or camera.override_library or camera.data.library:
        return False
    moves = camera.animation_data
    is_animated = moves and (moves.action or moves.drivers or moves.nla_tracks)
    return not (is_animated or camera.constraints or camera.parent)
