"""Takes the date and the render times out of Blender's pictures, so that a rerun is identical."""

import mmap
import re
import struct
from pathlib import Path

PNG_SIGNATURE_BYTES = 8
PNG_STAMPS = (b"tEXt", b"tIME")
DATE = re.compile(rb"\d{4}[/:]\d\d[/:]\d\d \d\d:\d\d:\d\d")
DURATION = re.compile(rb"(?:RenderTime|_time)(?::|\0string\0.{4})([\d:]+\.\d\d)", re.DOTALL)
NO_DATE = b"20000101000000"


def clear_stamps(path: Path) -> None:
    if path.suffix == ".png":
        path.write_bytes(_without_text(path.read_bytes()))
        return
    # The other formats keep them as plain text without a checksum, so digits can be overwritten.
    with path.open("r+b") as file, mmap.mmap(file.fileno(), 0) as data:
        for start, end in [found.span() for found in DATE.finditer(data)]:
            data[start:end] = re.sub(rb"\d", b"%c", data[start:end]) % tuple(NO_DATE)
        for start, end in [found.span(1) for found in DURATION.finditer(data)]:
            data[start:end] = re.sub(rb"\d", b"0", data[start:end])


def _without_text(png: bytes) -> bytes:
    kept, start = [png[:PNG_SIGNATURE_BYTES]], PNG_SIGNATURE_BYTES
    while start < len(png):
        length, kind = struct.unpack_from(">I4s", png, start)
        end = start + length + 12  # with the length, kind and checksum
        if kind not in PNG_STAMPS:
            kept.append(png[start:end])
        start = end
    return b"".join(kept)
