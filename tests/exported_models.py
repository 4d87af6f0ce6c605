"""Small planets to export, and the way out to a file and back."""

import bpy

from planet_addon.core import build
from planet_addon.core.engine.steps import finish
from planet_addon.scene import exporting
from planet_addon.scene.settings import read_recipe

WIDTH = 128
SMALL = {"mesh.subdivisions": 5, "clouds.subdivisions": 4, "quality.width": WIDTH}
BARE = {"clouds.enabled": False, "atmosphere.enabled": False}
PLANETS = {
    "ringed": ("earthlike", {"ring.enabled": True, "body.flattening": 0.2, "body.radius": 3.0}),
    "glowing": ("earthlike", {**BARE, "liquid.glow": 3.0, "mesh.base": "cube"}),
    "gas": ("jovian", {"mesh.base": "uv"}),
    "flat": ("earthlike", {**BARE, "mesh.flat": True}),
    "cells": ("tiles", {"world.cells": 384, "body.tilt": 0.0, "mesh.bevel": 0}),
}


def make_example(make_planet, kind):
    preset, values = PLANETS[kind]
    return make_planet(preset, **SMALL | values)


def export(obj, path):
    planet = build(read_recipe(obj))
    textures = finish(exporting.export_textures(planet, path.suffix))
    exporting.export_planet(obj, textures, planet.glow, path)
    return planet


def reimport(path):
    """The file's meshes, by the last word of their names."""
    importer = {
        ".glb": bpy.ops.import_scene.gltf,
        ".usdz": bpy.ops.wm.usd_import,
        ".fbx": bpy.ops.wm.fbx_import if bpy.app.version >= (5, 0) else bpy.ops.import_scene.fbx,
        ".obj": bpy.ops.wm.obj_import,
        ".ply": bpy.ops.wm.ply_import,
        ".stl": bpy.ops.wm.stl_import,
    }[path.suffix.lower()]
    before = set(bpy.data.objects)
    importer(filepath=str(path))
    bpy.context.view_layer.update()
    new = (obj for obj in set(bpy.data.objects) - before if obj.type == "MESH")
    return {obj.name.partition(".")[0].rpartition("_")[2]: obj for obj in new}
