"""Settings that model formats have, but that Blender's exporters give no way to ask for."""

import json
import struct
from pathlib import Path

GLB_HEADER = struct.Struct("<4sIII4s")
"""Magic, version and total length, then the first chunk's length and type."""

CLAMP_TO_EDGE = 33071


def clamp_glb_at_poles(path: Path) -> None:
    """Textures must wrap at the date line, but wrapping upward blends one pole into the other."""
    with path.open("rb") as file:
        magic, version, total, length, kind = GLB_HEADER.unpack(file.read(GLB_HEADER.size))
        document, rest = json.loads(file.read(length)), file.read()
    for sampler in document.get("samplers", ()):
        sampler["wrapT"] = CLAMP_TO_EDGE
    text = json.dumps(document, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    header = GLB_HEADER.pack(magic, version, total - length + len(text), len(text), kind)
    with path.open("wb") as file:
        file.writelines([header, text, rest])


def add_mtl_factors(path: Path, glow: float) -> None:
    """Readers multiply each map by a colour, and take one that is left out as grey or black."""
    text = path.read_text(encoding="utf-8")
    for key, factor in (("Kd", 1.0), ("Ke", glow)):
        text = text.replace(f"\nmap_{key} ", f"\n{key}{f' {factor:g}' * 3}\nmap_{key} ")
    path.write_text(text, encoding="utf-8")
