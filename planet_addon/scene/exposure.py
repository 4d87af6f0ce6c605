"""The studio's view settings: a soft shoulder in place of clipping, as film has.

It is a curve of the scene's colour management, so an EXR stays linear.
"""

import contextlib
from typing import Any

import numpy as np

from ..core.output.optics import WHITE, shoulder

PLAIN_VIEW = "Standard"
SHOULDER = "_planet_shoulder"
"""On a scene: what the curve was fitted to, while that curve is ours."""
POINTS = 28


def use_plain_colors(scene: Any) -> None:
    """AgX and Filmic turn white clouds grey and wash out the sea.

    A studio's own configuration may have no plain view, and then keeps its own.
    """
    with contextlib.suppress(TypeError):
        scene.view_settings.view_transform = PLAIN_VIEW
        scene.view_settings.look = "None"
    if not scene.view_settings.use_curve_mapping:
        scene[SHOULDER] = {"view": "", "exposure": 0.0, "curve": []}
    suit_shoulder(scene)


def suit_shoulder(scene: Any) -> None:
    """Follow the exposure, which Blender applies after the curve, and the choice of view.

    The other views have shoulders of their own. A curve that the artist has changed is theirs.
    """
    view, fitted = scene.view_settings, scene.get(SHOULDER)
    if not fitted or (fitted["view"], fitted["exposure"]) == (view.view_transform, view.exposure):
        return
    if len(fitted["curve"]) and list(fitted["curve"]) != _described(view):
        del scene[SHOULDER]
        return
    view.use_curve_mapping = True
    mapping, gain = view.curve_mapping, 2.0**view.exposure
    mapping.use_clip, mapping.extend = False, "HORIZONTAL"
    mapping.white_level = (WHITE / gain,) * 3
    points = mapping.curves[3].points
    while len(points) > 2:
        points.remove(points[1])
    light = np.geomspace(0.5, WHITE, POINTS)
    *between, points[1].location = zip(light / WHITE, shoulder(light) / gain, strict=True)
    for x, y in between:
        points.new(x, y)
    for point in points:
        point.handle_type = "VECTOR"
    mapping.update()
    view.use_curve_mapping = view.view_transform == PLAIN_VIEW
    scene[SHOULDER] = {
        "view": view.view_transform,
        "exposure": view.exposure,
        "curve": _described(view),
    }


def _described(view: Any) -> list[float]:
    points = (point for curve in view.curve_mapping.curves for point in curve.points)
    places = [part for point in points for part in point.location]
    return [float(view.use_curve_mapping), *view.curve_mapping.white_level, *places]
