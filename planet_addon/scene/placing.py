"""Making room for a new planet, so that nothing hides it."""

import math
from collections.abc import Iterable
from typing import Any

import bpy
import numpy as np
from mathutils import Vector

from .extents import extent_of, world_radius
from .parts import PART
from .settings import is_planet
from .startup import startup_cube

SOLID_KINDS = ("MESH", "CURVE", "SURFACE", "META", "FONT")
GAP = 1.15
"""The distance between neighbours' centres, over that at which they would touch."""

FLAT = 0.5
"""In planet radii. Anything thinner is a floor or a wall, which a planet is free to cross."""


def cube_in_the_way(scene: Any, place: Vector, reach: float) -> Any:
    """The untouched start-up cube, if a planet of this size and place would overlap it."""
    if math.hypot(*(max(abs(part) - 1.0, 0.0) for part in place[:])) >= reach:
        return None
    return startup_cube(scene)


def clear_place(
    objects: Iterable[Any], place: Vector, reach: float, eye: Vector, sideways: Vector
) -> Vector:
    """`place`, or if a planet would be buried there, the nearest free one to the side of it."""
    solids = [obj for obj in objects if obj.type in SOLID_KINDS and PART not in obj]
    obstacles = [obj for obj in solids if is_planet(obj) or _is_obstacle(obj, reach, eye)]
    if not any(_buries(obj, place, reach) for obj in obstacles):
        return place
    # Each obstacle rules out one stretch of the line. Take the first step that is in none.
    stretches = []
    for centre, radius in map(_bounding_sphere, obstacles):
        offset, apart = centre - place, (radius + reach) * GAP
        along = offset.dot(sideways)
        half = math.sqrt(max(apart**2 - offset.length_squared + along**2, 0.0))
        stretches.append((along - half, along + half))
    step = 0.0
    for start, end in sorted(stretches):
        if start < step < end:
            step = end
    return place + sideways * step


def remove_cube(cube: Any) -> None:
    mesh = cube.data
    bpy.data.objects.remove(cube)
    bpy.data.meshes.remove(mesh)


def _is_obstacle(obj: Any, reach: float, eye: Vector) -> bool:
    """What surrounds the eye is a room or a sky dome, and hides nothing in it."""
    return min(obj.dimensions) > FLAT * reach and not _box_holds(obj, eye)


def _buries(obj: Any, place: Vector, reach: float) -> bool:
    if not is_planet(obj):
        return _box_holds(obj, place)
    centre, radius = _bounding_sphere(obj)
    return (centre - place).length < radius + reach


def _box_holds(obj: Any, point: Vector) -> bool:
    corners, local = np.array(obj.bound_box), np.array(obj.matrix_world.inverted_safe() @ point)
    return bool(np.all((corners.min(axis=0) < local) & (local < corners.max(axis=0))))


def _bounding_sphere(obj: Any) -> tuple[Vector, float]:
    if is_planet(obj):
        return obj.matrix_world.translation, world_radius(obj) * max(extent_of(obj))
    middle = Vector(np.mean(obj.bound_box, axis=0).tolist())
    return obj.matrix_world @ middle, obj.dimensions.length / 2
