"""What is measured of a released scene, once it is open."""

import json
import tempfile
from pathlib import Path

import bpy
import numpy as np
from blender_helpers import attribute, picture

from planet_addon.scene.keyframes import simulated_keys
from planet_addon.scene.settings import is_planet, read_recipe

FRAMES = (180, 1)


def planets():
    return sorted(filter(is_planet, bpy.context.scene.objects), key=lambda obj: obj.name)


def recipes():
    return json.loads(json.dumps({obj.name: read_recipe(obj).to_dict() for obj in planets()}))


def ground():
    """Not of a planet with a bake, whose mesh is only the rest that the bake moves."""
    return {
        f"{name} {obj.name}": attribute(obj, name)
        for obj in planets()
        if not simulated_keys(obj)
        for name in ("height", "Color")
    }


def measure():
    """Where everything is at two frames, and what the camera sees."""
    scene, found = bpy.context.scene, {}
    for frame in FRAMES:
        scene.frame_set(frame)
        bodies = [*planets(), scene.camera]
        found[f"places {frame}"] = np.array([obj.matrix_world for obj in bodies])
        with tempfile.TemporaryDirectory() as folder:
            seen = picture(Path(folder), size=32, samples=16)[..., :3]
        found[f"picture {frame}"] = seen.reshape(8, 4, 8, 4, 3).mean(axis=(1, 3))
    return found
