"""Keeps planets whole through undo, saving, loading, duplicating, deleting and new lamps."""

from typing import Any

import bpy
from bpy.app.handlers import persistent

from ..core.engine.stages import forget_stages, keep_only
from ..core.output.models import forget_meshes
from ..scene import drivers
from ..scene.materials import ROLE, own_material
from ..scene.parts import FAMILY, mend_families
from . import browser, jobs, live

_rebound: set[int] = set()
"""Materials pointed at a lamp outside any undo step."""


def _after_change(scene: Any, depsgraph: Any) -> None:
    if any(depsgraph.id_type_updated(kind) for kind in ("SCENE", "COLLECTION", "LIGHT")):
        mend_families(scene)
        keep_only({obj.session_uid for obj in bpy.data.objects if obj.get(FAMILY)})
        _follow_lamp(scene)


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
    live.after_undo()
    _follow_lamp(bpy.context.scene)


def _before_save(*_: Any) -> None:
    live.settle()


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
