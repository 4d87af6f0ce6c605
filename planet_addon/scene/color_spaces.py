"""Our colours, which are sRGB's, under whatever colour management Blender has.

No colour space is known by its name, since a studio's configuration has its own.
"""

import functools
import tempfile
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Color
from numpy.typing import ArrayLike

from ..core.numerics.arrays import Floats
from ..core.numerics.color import to_linear
from ..files.images import write_image

PROBE = (0.8, 0.35, 0.03)
"""Colourful enough to tell gamuts apart, and dark enough to tell sRGB's curve from a power."""


def working_matrix() -> Floats | None:
    """From linear sRGB to the scene's working space, or None if they are the same."""
    columns = [Color(axis).from_rec709_linear_to_scene_linear()[:] for axis in np.eye(3).tolist()]
    matrix = np.array(columns, np.float32).T
    return None if np.allclose(matrix, np.eye(3), atol=2e-3) else matrix


def in_working_space(colors: Floats, inverse: bool = False) -> Floats:
    """(n, 3) or (n, 4) linear colours."""
    matrix = working_matrix()
    if matrix is None:
        return colors
    converted = colors.copy()
    converted[:, :3] = colors[:, :3] @ (np.linalg.inv(matrix) if inverse else matrix).T
    return converted


def working_color(color: ArrayLike) -> list[float]:
    return in_working_space(np.array([color], np.float64))[0].tolist()


def mark_as_srgb(image: Any) -> None:
    """Before it has pixels, which this would wipe."""
    if (name := _srgb_name()) and image.colorspace_settings.name != name:
        image.colorspace_settings.name = name


@functools.cache
def _srgb_name() -> str:
    """The space in which a float picture loads with the colours that sRGB would give it."""
    image: Any = bpy.data.images.new("Colour space probe", 1, 1)
    try:
        settings = image.colorspace_settings
        names = [item.identifier for item in settings.bl_rna.properties["name"].enum_items]
        likeliest = sorted(
            names, key=lambda name: (name != settings.name, "srgb" not in name.lower())
        )
        expected = working_color(to_linear(np.array(PROBE)))
        png = _probe_png()
        image.pack(data=png, data_len=len(png))
        image.source = "FILE"
        for name in likeliest:
            settings.name = name
            if np.allclose(image.pixels[:3], expected, rtol=0.02, atol=2e-4):
                return name
        return ""
    finally:
        bpy.data.images.remove(image)


def _probe_png() -> bytes:
    """Of 16 bits, since Blender converts only such pictures as it loads them."""
    with tempfile.TemporaryDirectory(prefix="planet-") as folder:
        path = Path(folder, "probe.png")
        write_image(path, np.array([[PROBE]], np.float32), "measure")
        return path.read_bytes()
