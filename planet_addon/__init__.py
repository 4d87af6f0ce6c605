"""Procedural Planets. bpy is imported only on registering, so the core runs without Blender."""


def register() -> None:
    from . import cli, ui

    ui.register()
    cli.register()


def unregister() -> None:
    from . import cli, ui

    cli.unregister()
    ui.unregister()


def glTF2_pre_export_callback(export_settings: dict[str, object]) -> None:
    """Blender's own glTF exporter looks for this name in every add-on."""
    from .ui import handlers

    handlers.before_export(str(export_settings.get("gltf_collection") or ""))
