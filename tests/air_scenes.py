"""A black ball in air, and a camera that sees one ray of it."""

import math

import bpy
import numpy as np
from blender_helpers import picture
from mathutils import Vector

THICKNESS, HAZE = 0.01, 0.03
BLACK_BALL = {
    "terrain.amplitude": 0,
    "liquid.enabled": False,
    "clouds.enabled": False,
    "mesh.subdivisions": 6,
    **{f"colors.{name}": 0 for name in ("shore", "snow", "polar_caps")},
    **{f"colors.{name}_land": "#000000" for name in ("low", "high")},
    "atmosphere.thickness": THICKNESS,
    "atmosphere.density": 1,
    "atmosphere.haze": HAZE,
    "atmosphere.color": (0.175, 0.41, 1.0),
}


def stage(scene, eye, forward, sun):
    """A camera that sees only this one ray, and a sun of strength 1."""
    for name, data in (
        ("Eye", bpy.data.cameras.new("Eye")),
        ("Sun", bpy.data.lights.new("Sun", "SUN")),
    ):
        if name not in scene.objects:
            scene.collection.objects.link(bpy.data.objects.new(name, data))
    camera, lamp = scene.objects["Eye"], scene.objects["Sun"]
    camera.location, camera.data.lens, camera.data.clip_start = eye, 200_000, 1e-4
    camera.rotation_euler = Vector(forward).to_track_quat("-Z", "Y").to_euler()
    lamp.rotation_euler = Vector(sun).to_track_quat("Z", "Y").to_euler()
    lamp.data.energy = 1
    scene.camera = camera
    bpy.context.view_layer.update()


def seen(folder, samples=1):
    bpy.context.view_layer.update()
    return picture(folder, size=4, samples=samples).mean(axis=(0, 1))


def sun_at(degrees):
    """Seen from +X with the ray passing over +Y: 0 is behind the camera, 90 over the limb."""
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0])
