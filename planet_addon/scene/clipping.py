"""How far a camera near the ground can see before Blender stops drawing what is close to it."""

from typing import Any

from mathutils import Vector

from .lamps import rendered_objects

DEPTH_RANGE = 1.5e7
"""Clip End over Clip Start. Past 2^24 their sum rounds to Clip End in float32, and the viewport and
EEVEE then cull small things such as trees."""
ROOM_TO_MOVE = 1.5
UNSEEN = ("CAMERA", "LIGHT", "EMPTY")


def drawable_end(scene: Any, planet: Any, start: float, end: float, distance: float) -> float:
    """`end`, or less where that keeps the trees and hides nothing in the scene.

    `distance` is the camera's greatest from the planet's centre.
    """
    limit, centre = DEPTH_RANGE * start, planet.matrix_world.translation
    if end <= limit:
        return end
    corners = (
        placed.matrix @ Vector(corner)
        for placed in rendered_objects(scene, scene.view_layers[0])
        if placed.obj.type not in UNSEEN
        for corner in placed.obj.bound_box
    )
    reach = max(((corner - centre).length for corner in corners), default=0.0)
    return limit if distance + ROOM_TO_MOVE * reach <= limit else end
