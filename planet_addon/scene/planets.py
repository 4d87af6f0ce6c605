"""Making and regenerating planets.

`prepare` does all the slow work and touches no Blender data, so it can be cancelled at any step.
`apply` then changes the scene in one go, or refuses and changes nothing.
"""

import math
from collections.abc import Container
from dataclasses import dataclass, field
from typing import Any

from ..core import InputError, Planet, Recipe
from ..core.build import build_steps
from ..core.engine.fields import COLOR_ATTRIBUTE
from ..core.engine.stages import keep
from ..core.engine.steps import Progress, Steps, span
from ..core.output.models import Models, planet_models
from ..core.output.tiles import TOP
from ..core.recipe.pictures import Pictures
from ..core.recipe.recipe import all_parameters
from ..core.rocky.world import has_geology, is_tiled
from . import drivers
from .baking import bake_maps, has_fresh_maps, maps_signature
from .images import BAKED_FROM, set_maps
from .light_table import light_planets
from .materials import own_material, renew_material, update_material
from .meshes import TOPOLOGY, Upload, is_edited, would_lose_edits, write_mesh
from .parts import (
    CLOSEUP_ROLES,
    METERED,
    PARKED,
    arrange_parts,
    new_planet,
    parts_of,
    remove_planet,
    wanted_roles,
)
from .pictures import carry_pictures, find_pictures
from .settings import read_recipe
from .shaders.space import ORIGIN_PROPERTY
from .tiles import raise_tiles
from .trees import plant_trees
from .veils import haze_group
from .working_maps import provide_images

EXTENT = "planet_extent"
"""On a planet: the radii of its globe, air included, and of its ring, in its own units."""

MADE_FROM = "_planet_made_from"
TILT = "_planet_tilt"


class HandEditedError(InputError):
    """Regenerating would overwrite what the artist has sculpted, painted or modelled."""


@dataclass(frozen=True, eq=False)
class Prepared:
    planet: Planet
    models: Models
    uploads: dict[str, Upload]
    """A part that has none keeps its mesh."""
    pictures: Pictures
    view: str = ""
    maps: dict[str, bytes] = field(default_factory=dict)

    @classmethod
    def of(cls, planet: Planet, models: Models, pictures: Pictures, view: str = "") -> "Prepared":
        uploads = {role: Upload.of(model) for role, model in models.parts.items()}
        return cls(planet, models, uploads, pictures, view)


def prepare(
    recipe: Recipe,
    pictures: Pictures,
    view: str = "",
    bake: bool = False,
) -> Steps[Prepared]:
    share = 0.25 if bake else 1.0
    planet = yield from span(build_steps(recipe, pictures), 0.0, 0.7 * share)
    models = yield from span(planet_models(planet, view), 0.7 * share, share)
    prepared = Prepared.of(planet, models, pictures, view)
    if bake:
        prepared.maps.update((yield from span(bake_maps(planet), share, 1.0)))
    yield Progress("Placing", 1.0)
    return prepared


def prepare_object(obj: Any) -> Steps[Prepared]:
    """The steps keep no reference to `obj`, which undo may free before they end."""
    recipe = read_recipe(obj)
    return prepare(recipe, find_pictures(obj, recipe), obj.planet.view)


def needs_baking(obj: Any, recipe: Recipe) -> bool:
    return recipe.quality.mode == "final" and not has_fresh_maps(obj, recipe)


def prepare_new(recipe: Recipe) -> Steps[Prepared]:
    return prepare(recipe, find_pictures(None, recipe), bake=recipe.quality.mode == "final")


def add_planet(prepared: Prepared, collection: Any, scene: Any) -> Any:
    obj = new_planet(prepared.planet.recipe, collection)
    try:
        apply(obj, prepared, scene)
    except BaseException:
        remove_planet(obj)
        raise
    return obj


def apply(
    obj: Any,
    prepared: Prepared,
    scene: Any,
    overwrite: bool = False,
    renew_materials: bool = False,
    is_preview: bool = False,
) -> None:
    _refuse_unsafe(obj, prepared, overwrite)
    for part in parts_of(obj).values() if renew_materials else ():
        renew_material(part)
    planet, models = prepared.planet, prepared.models
    recipe = planet.recipe
    parts = arrange_parts(obj, models.parts, recipe.clouds.style)
    raise_tiles(obj, TOP in models.parts["surface"].attributes)
    if prepared.maps:
        obj[BAKED_FROM] = maps_signature(recipe)
    # Tiles have one colour each, and a close-up is finer than any map.
    suits_maps = not is_tiled(recipe) and "closeup" not in parts
    is_auto = recipe.quality.mode == "auto"
    for material in (own_material(part) for role, part in parts.items() if role != "closeup"):
        if material:
            set_maps(material, prepared.maps, obj.name)
    provide_images(parts, is_auto)
    is_final = recipe.quality.mode == "final" and has_fresh_maps(obj, recipe)
    final = suits_maps and (is_auto or is_final)

    made_from = obj[MADE_FROM] = "" if is_preview else stamp_of(recipe, prepared.view)
    for role, part in parts.items():
        if overwrite and part.data.shape_keys:
            part.shape_key_clear()
        if role in prepared.uploads:
            write_mesh(part.data, prepared.uploads[role], from_scratch=overwrite)
        part.data[MADE_FROM] = made_from
        if role in CLOSEUP_ROLES:
            part.location = part[ORIGIN_PROPERTY] = models.parts[role].origin
            part[METERED] = models.parts[role].stops
        elif material := own_material(part):
            update_material(material, planet, models, final)
            material[MADE_FROM] = made_from
            if role in ("surface", "ring") and role in prepared.uploads:
                colors = models.parts[role].attributes[COLOR_ATTRIBUTE]
                material.diffuse_color[:3] = colors[:: 1 + len(colors) // 500, :3].mean(axis=0)

    if "trees" in parts:
        plant_trees(parts["trees"], haze_group(obj), are_stones=not has_geology(recipe))
    _set_motion(parts, recipe)
    if not planet.is_sketch:
        keep(obj.session_uid, planet.stages)
    if not is_preview:  # which may be of an edit before a guide was painted
        carry_pictures(obj, recipe, prepared.pictures)
    globe = models.air_radius if recipe.atmosphere.enabled else planet.top
    obj[EXTENT] = [globe, planet.ring.outer if planet.ring else 0.0]
    light_planets(scene)


def is_current(obj: Any) -> bool:
    """Whether all its data is its recipe's. Undo restores each piece, or not, on its own."""
    try:
        stamp = stamp_of(read_recipe(obj), obj.planet.view)
    except InputError:
        return False
    roles = (*wanted_roles(obj.planet), *CLOSEUP_ROLES)
    parts = [part for role, part in parts_of(obj).items() if role in roles and PARKED not in part]
    pieces = (obj, *(part.data for part in parts), *filter(None, map(own_material, parts)))
    return all(each.get(MADE_FROM) == stamp for each in pieces)


def stamp_of(recipe: Recipe, view: str) -> str:
    return f"{recipe.signature(all_parameters())}/{view}"


def refuse_linked(obj: Any) -> None:
    if obj.library or obj.override_library:
        raise InputError(f"{obj.name} is linked from another file; make it local to edit it")


def has_artists_data(obj: Any, roles: Container[str] | None = None) -> bool:
    """Whether changing the number of vertices of these parts, or of any, would lose something."""
    parts = (part for role, part in parts_of(obj).items() if roles is None or role in roles)
    return any(_is_tied_to_vertices(part) or is_edited(part.data) for part in parts)


def _is_tied_to_vertices(part: Any) -> bool:
    return bool(part.vertex_groups) or any(each.type == "MULTIRES" for each in part.modifiers)


def _refuse_unsafe(obj: Any, prepared: Prepared, overwrite: bool) -> None:
    refuse_linked(obj)
    for role, part in parts_of(obj).items():
        if part.mode != "OBJECT":
            raise InputError(f"{part.name} can only be regenerated in Object Mode")
        upload = prepared.uploads.get(role)
        if overwrite or upload is None:
            continue
        remeshed = part.data.get(TOPOLOGY, upload.model.topology) != upload.model.topology
        if (remeshed and _is_tied_to_vertices(part)) or would_lose_edits(part.data, upload):
            raise HandEditedError(
                f"{part.name} has been edited by hand; regenerate with overwrite to discard that"
            )


def _set_motion(parts: dict[str, Any], recipe: Recipe) -> None:
    obj, motion = parts["surface"], recipe.motion
    if obj.get(TILT, 0.0) != recipe.body.tilt:
        # A delta, so that the ordinary rotation stays the artist's.
        obj.delta_rotation_euler.x = math.radians(recipe.body.tilt)
        obj[TILT] = recipe.body.tilt
    drivers.turn(obj, motion.spin / motion.loop)
    if "clouds" in parts:
        drivers.turn(parts["clouds"], motion.cloud_drift / motion.loop)
