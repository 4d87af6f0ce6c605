"""An empty in no scene, which drivers hold in the camera's sky, and which the planet copies.

So the planet's own location, rotation, scale, parent and keyframes are never written.
"""

from typing import Any

import bpy

from .. import drivers
from .controls import follow, toward

CONSTRAINTS = {
    "Sky Location": "COPY_LOCATION",
    "Sky Rotation": "COPY_ROTATION",
    "Sky Scale": "COPY_SCALE",
}
SINE = "sin(radians(size) / 2)"
WITHIN_CLIP = 0.98


def new_anchor(planet: Any) -> Any:
    anchor: Any = bpy.data.objects.new(f"{planet.name} Sky Anchor", None)
    anchor.rotation_mode, anchor.hide_select, anchor.empty_display_size = "YXZ", True, 0.0
    anchor["radius"] = anchor["extent"] = 1.0

    def drive(name: str, index: int, expression: str, **from_scene: str) -> None:
        driver = anchor.driver_add(name, index).driver
        own = {each: f'["{each}"]' for each in ("radius", "extent") if each in expression}
        drivers.drive(driver, "0", anchor, own)
        drivers.drive(driver, "0", "ACTIVE_SCENE", from_scene)
        follow(driver, expression, planet)

    farthest = f"{WITHIN_CLIP} * clip / (1 + extent * {SINE})"
    # Repeated in each driver, since a driven property beside them could be a frame stale.
    away, clip = f"(min(distance, {farthest}) if clip else distance)", "camera.data.clip_end"
    # It is turned to show, wherever it stands, the side that it shows to the Front view.
    turns = ("radians(elevation)", "radians(lean)", "-radians(bearing)")
    for axis, along in enumerate(toward("bearing", "elevation")):
        eye = f"camera.matrix_world[3][{axis}]"
        drive("location", axis, f"eye + {away} * {along}", eye=eye, clip=clip)
        drive("rotation_euler", axis, turns[axis])
        drive("scale", axis, f"{away} * {SINE} / radius", clip=clip)
    return anchor


def fit_anchor(anchor: Any, radius: float, extent: float) -> None:
    """`extent` is in radii, to the edge of the air or ring."""
    if (anchor["radius"], anchor["extent"]) != (radius, extent):
        anchor["radius"], anchor["extent"] = radius, extent
        anchor.update_tag()


def is_anchor_of(anchor: Any, planet: Any) -> bool:
    """A duplicate begins with the original's."""
    curves = anchor.animation_data.drivers if anchor and anchor.animation_data else ()
    return any(v.targets[0].id == planet for curve in curves for v in curve.driver.variables)


def tie(planet: Any, anchor: Any) -> None:
    untie(planet)
    for name, kind in CONSTRAINTS.items():
        constraint = planet.constraints.new(kind)
        constraint.name, constraint.target, constraint.show_expanded = name, anchor, False
        if kind == "COPY_ROTATION":
            constraint.mix_mode = "BEFORE"  # which keeps its tilt and spin


def untie(planet: Any) -> None:
    for constraint in filter(None, map(planet.constraints.get, CONSTRAINTS)):
        planet.constraints.remove(constraint)
