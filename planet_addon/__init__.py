"""Procedural Planets. bpy is imported only on registering, so the core runs without Blender."""


def register() -> None:
    from . import cli, ui

    ui.register()
    cli.register()


def unregister() -> None:
    from . import cli, ui

    cli.unregister()
    ui.unregister()
