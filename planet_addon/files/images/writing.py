"""Writing pictures a band at a time, and noticing when the disk has not taken them."""

import contextlib
import errno
import os
import shutil
from pathlib import Path
from types import TracebackType
from typing import Any, Self

import numpy as np

from ...core.engine.fields import Content
from ...core.errors import InputError, brief
from ...core.numerics.arrays import Array, Floats
from ...core.output.maps.encoding import Encoding
from ..atomic import replacing
from .library import first_line, openimageio
from .reading import PNG_END, opened

FORMATS = ("png", "exr", "npy")
CHANNEL_NAMES = {1: ("Y",), 2: ("Y", "A"), 3: ("R", "G", "B"), 4: ("R", "G", "B", "A")}

EXR_TYPES = {"color": "half", "share": "half", "measure": "float", "label": "float"}
PNG_UP_FILTER = 32  # one fixed filter packs smooth maps nearly as well as trying all five
PNG_BUFFER_BYTES = 2**17
FULL_DISK_BYTES = 2**20


def write_image(path: Path, pixels: Floats, content: Content | None = None) -> None:
    """Write (height, width, channels) linear values with straight alpha, or nothing at all.

    Unless `content` says otherwise, three or four channels are colour and fewer are data.
    """
    height, width, channels = pixels.shape
    content = content or ("color" if channels >= 3 else "share")
    with (
        replacing(path) as scratch,
        ImageWriter(scratch, width, height, channels, content) as writer,
    ):
        writer.write(pixels)


class ImageWriter:
    """Writes a picture in bands from the top down, in the format that its suffix names."""

    def __init__(
        self, path: Path, width: int, height: int, channels: int, content: Content
    ) -> None:
        self._format = path.suffix.lower().removeprefix(".")
        if self._format not in FORMATS:
            raise InputError(f"a picture's name must end in .png, .exr or .npy: {brief(path.name)}")
        self._path, self._content = path, content
        self.encoding = Encoding(self._format, content)
        self._shape = height, width, channels
        self._row = 0
        self._has_failed = False
        self._output: Any = self._open_array() if self._format == "npy" else self._open_image()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        if kind is None:
            self._finish()
        else:
            self._abandon()

    def write(self, rows: Array) -> None:
        """Append (rows, width, channels) values."""
        self.write_encoded(self.encoding(rows, self._row))

    def write_encoded(self, stored: Array) -> None:
        if self._format == "npy":
            self._output.write(stored.data)
        elif not self._output.write_scanlines(self._row, self._row + len(stored), 0, stored):
            self._has_failed = True
            raise self._failure(self._output.geterror())
        self._row += len(stored)

    def _open_array(self) -> Any:
        shape = self._shape[:2] if self._shape[2] == 1 else self._shape
        header = {"descr": self.encoding.dtype.str, "fortran_order": False, "shape": shape}
        file = self._path.open("wb")
        np.lib.format.write_array_header_1_0(file, header)
        return file

    def _open_image(self) -> Any:
        oiio = openimageio()
        height, width, channels = self._shape
        is_png = self._format == "png"
        stored = self.encoding.dtype.name if is_png else EXR_TYPES[self._content]
        spec = oiio.ImageSpec(width, height, channels, stored)
        spec.channelnames = CHANNEL_NAMES[channels]
        spec.attribute("DateTime", "2000:01:01 00:00:00")  # the same planet gives the same bytes
        if is_png:
            spec.attribute("oiio:UnassociatedAlpha", 1)
            spec.attribute("oiio:ColorSpace", "sRGB" if self._content == "color" else "Raw")
            spec.attribute("png:compressionLevel", 2)
            if self._content != "color":  # as small in half the time, where there is no dither
                spec.attribute("compression", "rle")
            spec.attribute("png:filter", PNG_UP_FILTER)
        else:
            spec.attribute("compression", "zip")
        output = oiio.ImageOutput.create(self._format)
        if output is None:
            raise self._failure(oiio.geterror())
        if not output.open(str(self._path), spec):
            raise self._failure(output.geterror())
        return output

    def _finish(self) -> None:
        if self._format == "npy":
            self._output.close()
        # OpenImageIO does not notice when its last buffer fails to reach the disk.
        elif not (self._output.close() and self._is_complete()):
            raise self._failure(self._output.geterror() or "the file was cut short")
        if self._row != self._shape[0]:
            raise ValueError(f"{self._path.name} got {self._row} of {self._shape[0]} rows")

    def _abandon(self) -> None:
        """Close a file that will be thrown away, without a word: its failure is already known."""
        height, width, channels = self._shape
        if self._format == "png" and self._row < height and not self._has_failed:
            # libpng complains on stderr unless some rows have left its buffer, as noise forces.
            rows = min(height - self._row, 1 + PNG_BUFFER_BYTES // width)
            noise = np.random.PCG64(0).random_raw(rows * width * channels)
            filler = noise.astype(self.encoding.dtype).reshape(rows, width, channels)
            self._output.write_scanlines(self._row, self._row + rows, 0, filler)
        with contextlib.suppress(OSError):
            self._output.close()
        if self._format != "npy":
            self._output.geterror()  # left unread, it would be printed

    def _is_complete(self) -> bool:
        if self._format == "png":
            with self._path.open("rb") as file:
                file.seek(max(0, self._path.stat().st_size - len(PNG_END)))
                return file.read() == PNG_END
        with contextlib.suppress(InputError), opened(self._path) as source:
            last_row = source.read_scanline(self._shape[0] - 1, 0, "float")
            return not source.geterror() and last_row is not None
        return False

    def _failure(self, detail: str) -> OSError:
        if shutil.disk_usage(self._path.parent).free < FULL_DISK_BYTES:
            return OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return OSError(errno.EIO, f"{self._path.name} failed ({first_line(detail)})")
