"""Settings that model formats have, but that Blender's exporters give no way to ask for."""

import json
import re
import struct
from pathlib import Path

from ..core.numerics.chunks import chunks
from .images import ImageWriter, image_info
from .images.reading import opened

GLB_HEADER = struct.Struct("<4sIII4s")
"""Magic, version and total length, then the first chunk's length and type."""

CLAMP_TO_EDGE = 33071
ROWS_AT_ONCE = 256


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


def give_mtl_grey_opacity(path: Path) -> None:
    """Most readers take `map_d`'s grey for the opacity, and Blender's its alpha, so it has both."""
    text = path.read_text(encoding="utf-8")
    for name in re.findall(r"^map_d (\S+)$", text, re.MULTILINE):
        colors = path.with_name(name)
        opacity = colors.with_stem(f"{colors.stem.removesuffix('_rgba')}_opacity")
        width, height, *_ = image_info(colors)
        with opened(colors) as source, ImageWriter(opacity, width, height, 2, "share") as writer:
            for band in chunks(height, ROWS_AT_ONCE):
                alpha = source.read_scanlines(0, 0, band.start, band.stop, 0, 3, 4, "float")
                writer.write(alpha.repeat(2, axis=2))
        text = text.replace(f"map_d {name}", f"map_d {opacity.name}")
    path.write_text(text, encoding="utf-8")
