"""Driven numbers that other drivers read, kept in hidden data of their own.

From Blender 4.5, a driven custom property now and then keeps its last frame's value if the same
data has a driver on anything else: a step that rewrites all its driven values is not ordered before
that one. So the numbers lie on an empty mesh, which has no other drivers.
"""

from typing import Any

import bpy

WORKINGS = "_planet_workings"
"""On the object that they serve."""


def workings_of(obj: Any) -> Any:
    return obj.get(WORKINGS)


def new_workings(obj: Any) -> Any:
    """Blank ones, in place of any that it had or shared with its original."""
    drop_workings(obj)
    obj[WORKINGS] = bpy.data.meshes.new(f".{obj.name} Workings")
    return obj[WORKINGS]


def drop_workings(obj: Any) -> None:
    old = obj.pop(WORKINGS, None)
    if old and not old.users and not old.library:
        bpy.data.meshes.remove(old)


def path_to(name: str) -> str:
    """From the object, so that a driver needs no mending when its workings are replaced."""
    return f'["{WORKINGS}"]["{name}"]'
