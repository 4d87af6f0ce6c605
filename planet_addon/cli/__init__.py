"""`planetgen`: the same program from pip, `python -m planet_addon` and `blender --command`."""

import contextlib
import os
import sys
from typing import Any, NoReturn

_commands: list[Any] = []


def main(arguments: list[str]) -> int:
    from .program import execute

    return execute(arguments)


def run() -> NoReturn:
    status = main(sys.argv[1:])
    if "bpy" not in sys.modules:
        sys.exit(status)
    # The bpy wheels hang or crash while the interpreter shuts down, so it never gets the chance.
    with contextlib.suppress(OSError):
        sys.stdout.flush()
        sys.stderr.flush()
    os._exit(status)


def register() -> None:
    import bpy

    _commands.append(bpy.utils.register_cli_command("planetgen", main))


def unregister() -> None:
    import bpy

    while _commands:
        bpy.utils.unregister_cli_command(_commands.pop())
