"""Reading back what is really in Blender."""

import bpy
import numpy as np

from planet_addon.files.images import read_image
from planet_addon.scene import rendering
from planet_addon.scene.meshes import LAYOUTS

DATA = ("objects", "meshes", "materials", "images", "node_groups", "lights", "cameras", "worlds")


def attribute(obj, name):
    found = obj.data.attributes[name]
    field, width, dtype = LAYOUTS[found.data_type]
    values = np.empty((len(found.data), width), dtype)
    found.data.foreach_get(field, values.ravel())
    return values


def positions(obj):
    return attribute(obj, "position")


def part(planet, role):
    return next((each for each in planet.children if each.get("planet_part") == role), None)


def census():
    return {kind: len(getattr(bpy.data, kind)) for kind in DATA}


def orphans():
    return [each.name for kind in DATA for each in getattr(bpy.data, kind) if not each.users]


def activate(obj):
    bpy.ops.object.select_all(action="DESELECT")
    obj.select_set(True)
    bpy.context.view_layer.objects.active = obj


def studio(**options):
    """Framed for the square pictures below."""
    render = bpy.context.scene.render
    render.resolution_x = render.resolution_y = 48
    bpy.ops.planet.set_up_studio(**options)


def picture(folder, size=48, samples=4, engine="cycles"):
    """A linear render of the scene, with no stars."""
    scene = bpy.context.scene
    scene.render.resolution_x = scene.render.resolution_y = size
    scene.world = None
    rendering.use_engine(scene, engine, samples)
    rendering.render(scene, folder / "picture.exr")
    return read_image(folder / "picture.exr")


def save_and_reopen(folder):
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "saved.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(folder / "saved.blend"))


def has_finite_frustum(camera):
    """The viewport finds the far plane from the projection, and culls trees if there is none."""
    return camera.calc_matrix_camera(bpy.context.evaluated_depsgraph_get())[2][2] < -1
