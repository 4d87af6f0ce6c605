"""Keeps planets whole through undo, saving, loading, renders, copies, deletion and new lamps."""

import threading
from typing import Any

import bpy
from bpy.app.handlers import persistent

from ..core.engine import workers
from ..core.engine.stages import forget_stages, keep_only
from ..core.output.maps.shelf import forget_previews
from ..core.output.models import forget_meshes
from ..scene import drivers
from ..scene.materials import ROLE, own_material
from ..scene.parts import FAMILY, mend_families
from ..scene.working_maps import pack_working_maps, restore_after_undo
from . import browser, jobs, live, render_gate
from .solid_view import paint_on_albedo

_rebound: set[int] = set()
"""Materials pointed at a lamp outside any undo step."""


def _after_change(scene: Any, depsgraph: Any) -> None:
    if any(depsgraph.id_type_updated(kind) for kind in ("SCENE", "COLLECTION", "LIGHT")):
        mend_families(scene)
        keep_only({obj.session_uid for obj in bpy.data.objects if obj.get(FAMILY)})
        _follow_lamp(scene)
        live.resume_unfinished(scene.objects)
    paint_on_albedo(depsgraph.view_layer.objects.active)


def _follow_lamp(scene: Any) -> None:
    materials = [own_material(obj) for obj in scene.objects if FAMILY in obj]
    lamp = drivers.brightest_lamp(scene) if materials else None
    for material in filter(None, materials) if lamp else ():
        if drivers.follow_lamp(material, lamp):
            _rebound.add(material.session_uid)


def _before_undo(*_: Any) -> None:
    # Undo keeps data that it believes unchanged, and may free the lamp that such data points to.
    for material in bpy.data.materials:
        if material.get(ROLE) and material.session_uid in _rebound:
            drivers.follow_lamp(material, None)


def _after_undo(*_: Any) -> None:
    restore_after_undo()
    live.after_undo()
    live.resume_unfinished(bpy.data.objects)
    _follow_lamp(bpy.context.scene)


def _before_save(*_: Any) -> None:
    live.settle()
    pack_working_maps()


def before_export(collection_name: str) -> None:
    """Our own export passes a collection of copies, which have their own textures."""
    collection = bpy.data.collections.get(collection_name)
    if any(FAMILY in obj for obj in (collection.all_objects if collection else bpy.data.objects)):
        live.settle()


def _before_render(*_: Any) -> None:
    if threading.current_thread() is threading.main_thread():
        live.settle()
    else:
        render_gate.hold()


def _after_load(*_: Any) -> None:
    live.resume_unfinished(bpy.data.objects)


def _before_load(*_: Any) -> None:
    jobs.end_all()
    live.forget_all()
    browser.close()
    _rebound.clear()
    keep_only(set())


HANDLERS: dict[str, Any] = {
    "depsgraph_update_post": _after_change,
    "undo_pre": _before_undo,
    "redo_pre": _before_undo,
    "undo_post": _after_undo,
    "redo_post": _after_undo,
    "save_pre": _before_save,
    "load_pre": _before_load,
    "load_post": _after_load,
    "render_init": _before_render,
}


def register() -> None:
    for event, handler in HANDLERS.items():
        getattr(bpy.app.handlers, event).append(persistent(handler))


def unregister() -> None:
    for event, handler in HANDLERS.items():
        getattr(bpy.app.handlers, event).remove(handler)
    jobs.end_all()
    forget_stages()
    forget_meshes()
    forget_previews()
    workers.shut_down()
