"""Sub-panels for what surrounds any planet, and for its motion."""

from typing import Any

from ...scene.parts import parts_of
from .drawing import fields, gradient, subpanel


@subpanel("Clouds", switch="clouds.enabled")
def clouds(layout: Any, settings: Any) -> None:
    fields(layout, settings.clouds, "style")
    fields(layout, settings.clouds, "cover", "softness", "frequency", "swirl", "color")
    fields(layout, settings.clouds, "height", "subdivisions")
    _selectable(layout, settings, "clouds")


@subpanel("Atmosphere", switch="atmosphere.enabled")
def atmosphere(layout: Any, settings: Any) -> None:
    fields(layout, settings.atmosphere, "thickness", "density", "color")
    fields(layout, settings.atmosphere, "haze", "haze_color")
    _selectable(layout, settings, "atmosphere")


@subpanel("Ring", switch="ring.enabled")
def ring(layout: Any, settings: Any) -> None:
    fields(layout, settings.ring, "style")
    fields(layout, settings.ring, "inner", "outer", "density", "gaps")
    fields(layout, settings.ring, "palette_source")
    if settings.ring.palette_source == "own":
        gradient(layout, settings, "ring.palette")


@subpanel("Motion")
def motion(layout: Any, settings: Any) -> None:
    motion = settings.motion
    fields(layout, settings.body, "tilt")
    fields(layout, motion, "loop", "spin")
    fields(layout, motion, "cloud_drift", "cloud_change", active=settings.clouds.enabled)
    if settings.kind == "gas":
        fields(layout, motion, "band_drift", active=settings.quality.mode == "final")
    layout.operator("planet.add_moon", icon="SPHERE")


def _selectable(layout: Any, settings: Any, role: str) -> None:
    if shell := parts_of(settings.id_data).get(role):
        layout.prop(shell, "hide_select", text="Selectable", icon="NONE", invert_checkbox=True)


SKY_PANELS = (clouds, atmosphere, ring, motion)
