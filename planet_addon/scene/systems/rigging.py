"""What stars, orbits and belts share: roles, controls, drivers, and making all or nothing."""

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import bpy

from ...core.recipe.parameters import Section
from .. import drivers

ROLE = "planet_system"
"""On an object: system, star, lamp, corona, orbit, carrier, path, belt or mount."""

STRETCH = "stretch"
"""A control that multiplies a distance, as its system's compression is let out."""

MADE = (
    *("objects", "meshes", "lights", "cameras", "materials"),
    *("node_groups", "images", "collections", "worlds"),
)


def role_of(obj: Any) -> str:
    return obj.get(ROLE, "") if obj else ""


def children_in(parent: Any, role: str) -> list[Any]:
    return [child for child in parent.children if role_of(child) == role]


def system_of(obj: Any) -> Any:
    while obj and role_of(obj) != "system":
        obj = obj.parent
    return obj


def new_object(
    name: str, role: str, data: Any, collections: Iterable[Any], parent: Any = None
) -> Any:
    obj: Any = bpy.data.objects.new(name, data)
    obj[ROLE], obj.parent = role, parent
    for collection in collections:
        collection.objects.link(obj)
    return obj


def fix_in_place(obj: Any) -> None:
    """For what drivers or a parent move, where a drag would only come undone or mislead."""
    obj.lock_location = obj.lock_rotation = obj.lock_scale = (True,) * 3


def write_controls(obj: Any, section: Section, names: Iterable[str] = ()) -> None:
    """The section's values, or just these, as custom properties with their ranges and tooltips."""
    parameters = section.parameters()
    for name in names or parameters:
        parameter, obj[name] = parameters[name], getattr(section, name)
        about = {"description": parameter.tooltip, "default": getattr(type(section), name)}
        if parameter.kind == "float":
            ends = map(float, (*parameter.limits, *parameter.slider))
            about |= dict(zip(("min", "max", "soft_min", "soft_max"), ends, strict=True))
            reach = parameter.slider[1] - parameter.slider[0]
            about |= {"precision": 2 if reach < 300 else 1 if reach < 1000 else 0}
            about |= {"step": min(reach / 2, 1000.0)}
            about |= {"subtype": "DISTANCE"} if parameter.unit == "length" else {}
        obj.id_properties_ui(name).update(**about)


def drive(
    owner: Any, path: str, expression: str, source: Any, index: int = -1, /, **controls: str
) -> Any:
    """Each keyword is a variable, and names a custom property of `source`. Returns the driver."""
    driver = owner.driver_add(path, index).driver
    read(driver, expression, source, **controls)
    return driver


def read(driver: Any, expression: str, source: Any, /, **controls: str) -> None:
    """Give a driver more variables."""
    paths = {variable: f'["{name}"]' for variable, name in controls.items()}
    drivers.drive(driver, expression, source, paths)


def with_size(driver: Any, obj: Any) -> None:
    """Give a driver the variable `size`: the object's scale in the world, or a star's radius."""
    variable = driver.variables.new()
    variable.name, variable.type = "size", "TRANSFORMS"
    variable.targets[0].id, variable.targets[0].transform_type = obj, "SCALE_AVG"
    driver.expression = driver.expression  # which makes Blender parse it again


def decompress(owner: Any, path: str, ratio: float, system: Any, index: int = -1) -> None:
    """Drive a factor that is 1 in the picture, and `ratio` at true scale."""
    drive(owner, path, f"pow({ratio:.6g}, 1 - c)", system, index, c="compression")


def retarget(data: Any, twins: Mapping[Any, Any]) -> None:
    """Make a copy's drivers read the twins of what they read."""
    for curve in data.animation_data.drivers if data and data.animation_data else ():
        for target in (each for variable in curve.driver.variables for each in variable.targets):
            if target.id in twins:
                target.id = twins[target.id]


@contextlib.contextmanager
def all_or_nothing() -> Iterator[None]:
    """If the block fails, whatever data it has made is removed."""

    def everything() -> set[Any]:
        return {each for kind in MADE for each in getattr(bpy.data, kind)}

    before = {each.session_uid for each in everything()}
    try:
        yield
    except BaseException:
        bpy.data.batch_remove([each for each in everything() if each.session_uid not in before])
        raise
