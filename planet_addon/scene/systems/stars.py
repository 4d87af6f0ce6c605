"""A star: a glowing ball that holds the controls, with a lamp and a corona as its children.

The ball is only seen. A lamp lights the scene with far less noise, and is what the air follows.
"""

import math
import uuid
from collections.abc import Callable
from typing import Any

import bpy
import numpy as np

from ...core.numerics.meshes.icosphere import icosphere
from ...core.output.optics import SUN_STRENGTH
from ...core.systems.stars import TEMPERATURES, Star, blackbody
from .. import drivers
from ..color_spaces import in_working_space
from ..lamps import EVENNESS, REACH
from ..shaders.graph import Graph, Node, title
from ..shaders.photosphere import CORONA_AT_REST, CORONA_RADIUS, NEUTRAL, corona, photosphere
from .rigging import (
    STRETCH,
    children_in,
    drive,
    fix_in_place,
    new_object,
    retarget,
    role_of,
    with_size,
    write_controls,
)

TOKEN = "_planet_star"
"""Shared by a star and its parts, which lets us spot a duplicate or a deleted star."""
PARTS = ("lamp", "corona")
LAMP_RADIUS = 0.12
"""Beside the star's. A star looks far larger than life from its planets, and would blur shadows."""
WIDE_LENS = 28.0
WHITE_POINT = 6000.0
"""The temperature whose light is white, so that under the Sun a planet has its own colours."""


def find_star(obj: Any) -> Any:
    """The star that `obj` is or is a part of, or None."""
    obj = obj.parent if role_of(obj) in PARTS else obj
    return obj if role_of(obj) == "star" else None


def add_star(controls: Star, collection: Any, name: str = "Star") -> Any:
    star = new_object(name, "star", _ball(name, 6, 1.0), [collection])
    write_controls(star, controls)
    star[STRETCH], star[TOKEN] = 1.0, uuid.uuid4().hex
    for axis in range(3):
        drive(star, "delta_scale", "radius", star, axis, radius="radius")
    _keep_from_light(star)
    inputs = {name: name for name in ("temperature", "spots", "granules", "brightness", "pattern")}
    material = star.active_material = _material("Star", photosphere, star, inputs)
    # Solid shading shows one or the other.
    for owner, path in ((material, "diffuse_color"), (star, "color")):
        _drive_color(owner, path, star, _seen_color)
    equip(star)
    return star


def equip(star: Any) -> None:
    """Give it its parts. One that is appended or pasted arrives without them."""
    _add_lamp(star)
    _add_corona(star)


def complete_copy(copy: Any, original: Any) -> None:
    """Give a duplicated star parts and materials of its own, which follow its own controls."""
    copy[TOKEN] = uuid.uuid4().hex
    for role in PARTS:
        for part in () if children_in(copy, role) else children_in(original, role):
            twin = part.copy()
            twin.name, twin.parent = f"{copy.name} {role.title()}", copy
            for collection in copy.users_collection:
                collection.objects.link(twin)
    for obj in (copy, *(part for role in PARTS for part in children_in(copy, role))):
        obj[TOKEN] = copy[TOKEN]
        if obj.data.users > 1:
            obj.data = obj.data.copy()
        for slot in obj.material_slots:
            if slot.material and slot.material.users > 1 and slot.material.get(TOKEN):
                slot.material = slot.material.copy()
        materials = (slot.material for slot in obj.material_slots if slot.material)
        twins = {original: copy} | _lamp_twins(original, copy)
        for data in (obj, obj.data, *(each for each in materials if each.get(TOKEN))):
            retarget(data, twins)
            retarget(getattr(data, "node_tree", None), twins)


def _lamp_twins(original: Any, copy: Any) -> dict[Any, Any]:
    old, new = ([lamp.data for lamp in children_in(star, "lamp")] for star in (original, copy))
    return dict(zip(old, new, strict=False))


def _add_lamp(star: Any) -> None:
    light: Any = bpy.data.lights.new(f"{star.name} Lamp", "POINT")
    lamp = _add_part(star, "lamp", light)
    lamp.visible_camera = False
    # Engines differ on whether an object's scale widens its lamp.
    unscaled = lamp.constraints.new("LIMIT_SCALE")
    for bound in (f"{end}_{axis}" for end in ("min", "max") for axis in "xyz"):
        setattr(unscaled, f"use_{bound}", True)
        setattr(unscaled, bound, 1.0)
    light.use_soft_falloff = False

    with_size(drive(light, "shadow_soft_size", f"{LAMP_RADIUS} * size", star), star)
    power = f"{4 * math.pi * SUN_STRENGTH:.4f} * light * pow(reach * k * size, 2)"
    with_size(drive(light, "energy", power, star, light="light", reach="reach", k=STRETCH), star)
    _drive_color(light, "color", star, _light_color)

    if light.node_tree is None:
        light.use_nodes = True
    g = Graph(light.node_tree)
    reach, evenness = g.node("Value").named(REACH), g.node("Value").named(EVENNESS)
    drive(evenness[0].output, "default_value", "even", star, even="even_light")
    driver = drive(reach[0].output, "default_value", "r * k * size", star, r="reach", k=STRETCH)
    with_size(driver, star)
    distance = g.node("LightFalloff", {"Strength": 1.0 / reach[0]})["Linear"]
    strength = distance ** (evenness[0] * 2.0)
    shader = g.node("Emission", {"Color": 1.0, "Strength": strength})[0]
    g.node("OutputLight", {"Surface": shader}, target="CYCLES")
    g.arrange()


def _add_corona(star: Any) -> None:
    """It lies inside the star until its material swells it.

    Solid shading knows no displacement, and there a shell would hide the orbits and the grid.
    """
    shell = _add_part(star, "corona", _ball(f"{star.name} Corona", 3, CORONA_AT_REST))
    _keep_from_light(shell)
    shell.hide_select = True
    inputs = {name: name for name in ("temperature", "brightness", "pattern")}
    material = shell.active_material = _material(
        "Corona", corona, star, inputs | {"strength": "corona"}
    )
    material.surface_render_method, material.displacement_method = "BLENDED", "DISPLACEMENT"
    with_size(drive(material, "max_vertex_displacement", f"{CORONA_RADIUS} * size", star), star)


def _add_part(star: Any, role: str, data: Any) -> Any:
    part = new_object(f"{star.name} {role.title()}", role, data, star.users_collection, star)
    part[TOKEN] = star[TOKEN]
    fix_in_place(part)
    return part


def _keep_from_light(obj: Any) -> None:
    obj.visible_shadow = obj.visible_diffuse = obj.visible_volume_scatter = False
    obj.visible_glossy = False


def _ball(name: str, level: int, radius: float) -> Any:
    sphere = icosphere(level)
    mesh: Any = bpy.data.meshes.new(name)
    faces = sphere.corners.reshape(-1, 3).tolist()
    mesh.from_pydata((sphere.points.T * radius).tolist(), [], faces, shade_flat=False)
    return mesh


def _material(name: str, shader: Callable[..., Node], star: Any, inputs: dict[str, str]) -> Any:
    """`inputs` names the star's control for each of the shader's."""
    material: Any = bpy.data.materials.new(name)
    material[TOKEN] = True
    if material.node_tree is None:
        material.use_nodes = True
    g = Graph(material.node_tree)
    group = shader(g).named(name)
    g.node("OutputMaterial", {each.output.name: each for each in group})
    g.arrange()
    for socket, control in inputs.items():
        drive(group.node.inputs[title(socket)], "default_value", "x", star, x=control)
    zoom = group.node.inputs["Zoom"].driver_add("default_value").driver
    drivers.drive(zoom, f"lens / {WIDE_LENS}", "ACTIVE_SCENE", {"lens": "camera.data.lens"})
    material.roughness, material.specular_intensity = 1.0, 0.0
    if hasattr(material, "cycles"):
        material.cycles.emission_sampling = "NONE"
    return material


def _light_color(kelvins: Any) -> Any:
    """Partly adapted to, as by an eye, and of luminance near 1."""
    return (blackbody(kelvins) / blackbody(np.array([WHITE_POINT]))) ** 0.7


def _seen_color(kelvins: Any) -> Any:
    """Near the shader's, and bright enough to glow in Solid shading."""
    colors = blackbody(kelvins * np.clip(kelvins / NEUTRAL, 0.64, 1.2))
    return 2.2 * (colors / colors.max(axis=0)) ** 1.4


def _drive_color(owner: Any, path: str, star: Any, colors_at: Callable[[Any], Any]) -> None:
    """By a polynomial in 1000 / T for each channel, since a driver has no tables."""
    inverse = np.linspace(1000 / TEMPERATURES[1], 1000 / TEMPERATURES[0], 64)
    for index, channel in enumerate(in_working_space(colors_at(1000 / inverse).T).T):
        first, *others = np.polyfit(inverse, channel, 5)
        expression = f"{first:.6g}"
        for term in others:
            expression = f"({expression}) * 1000 / T {term:+.6g}"
        drive(owner, path, f"max({expression}, 0)", star, index, T="temperature")
