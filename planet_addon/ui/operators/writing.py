"""Exports of several files. Blender's browser warns of a taken name only when it chooses one."""

from collections.abc import Collection
from pathlib import Path
from typing import Any, ClassVar

import bpy

from ...core import InputError
from .base import LongWork


class WritesFiles(LongWork):
    """From the window, it asks before it replaces any. A script is not asked."""

    bl_options = set()

    def files_at_risk(self) -> list[str]:
        raise NotImplementedError

    def invoke(self, context: Any, event: Any) -> Any:
        chosen: Any = self.properties
        if chosen.question:
            return context.window_manager.invoke_confirm(
                self, event, message=chosen.question, confirm_text="Replace", icon="WARNING"
            )
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def run(self, context: Any) -> set[str] | None:
        chosen: Any = self.properties
        if not self.is_interactive or chosen.question or not (names := self.files_at_risk()):
            return super().run(context)
        more = f" and {len(names) - 1} more" if names[1:] else ""
        given = filter(chosen.is_property_set, chosen.bl_rna.properties.keys())
        settings = {name: getattr(chosen, name) for name in given if name != "rna_type"}
        ops: Any = bpy.ops
        again = getattr(ops.planet, type(self).bl_idname.removeprefix("planet."))
        again("INVOKE_DEFAULT", **settings, question=f"This folder already has {names[0]}{more}.")
        return {"CANCELLED"}


class WritesFolder(WritesFiles):
    stems: ClassVar[Collection[str]]
    """Of the files that it can write. A tile or a cube's face adds to one after an underscore."""

    @property
    def folder(self) -> Path:
        chosen: Any = self.properties
        if not chosen.directory:
            raise InputError("no folder was chosen")
        return Path(bpy.path.abspath(chosen.directory))

    def files_at_risk(self) -> list[str]:
        starts = tuple(f"{stem}_" for stem in self.stems)
        files = self.folder.glob("*.*")
        return sorted(file.name for file in files if f"{file.stem.lower()}_".startswith(starts))

    def conclude(self, planet: Any, result: None) -> None:
        self.report({"INFO"}, f"Wrote {self.folder}")


def question() -> Any:
    """Set once the browser has closed, if there is anything to ask."""
    return bpy.props.StringProperty(options={"HIDDEN", "SKIP_SAVE"})
