"""Pickles whose large arrays stay in mapped files, which every process reads without a copy."""

import contextlib
import io
import mmap
import os
import pickle
import uuid
import weakref
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from ...numerics.arrays import Array

LARGEST_INLINE = 32_768
"""Bytes. A smaller array is simply pickled."""
ALIGNMENT = 64


class Place(NamedTuple):
    """Of an array in a block."""

    path: str
    offset: int
    dtype: str
    shape: tuple[int, ...]
    strides: tuple[int, ...] | None


class BlockFile:
    """Removes a block's file once nothing in the parent refers to it."""

    _stuck: list[str] = []
    """Windows cannot remove a file that a worker still has mapped, so those are tried again."""

    def __init__(self, path: str) -> None:
        weakref.finalize(self, BlockFile._remove, path, os.getpid()).atexit = False

    @staticmethod
    def _remove(path: str, owner: int) -> None:
        paths, BlockFile._stuck = [*BlockFile._stuck, path], []
        for each in paths if owner == os.getpid() else ():
            try:
                Path(each).unlink(missing_ok=True)
            except OSError:
                BlockFile._stuck.append(each)


class Block(mmap.mmap):
    path: str
    address: int
    file: BlockFile | None


_blocks: weakref.WeakValueDictionary[str, Block] = weakref.WeakValueDictionary()
_copies: dict[int, tuple[Place, BlockFile]] = {}
"""Where each of the parent's private arrays was copied to, for as long as it lives."""


class Packer(pickle.Pickler):
    """Writes one message. Arrays that are not yet in a block go into a new one.

    The blocks that the message names last at least as long as its packer.
    """

    def __init__(self, folder: Path, is_parent: bool, given: Sequence[object] = ()) -> None:
        """An answer refers to the `given` objects of its task, so that they keep their identity."""
        self._data = io.BytesIO()
        super().__init__(self._data, pickle.HIGHEST_PROTOCOL)
        self._folder, self._is_parent = folder, is_parent
        self._given = {id(each): index for index, each in enumerate(given)}
        self._path = str(folder / f"{uuid.uuid4().hex}.block")
        self._block: IO[bytes] | None = None
        self._file = BlockFile(self._path) if is_parent else None
        self._places: dict[int, Place] = {}
        self._seen: dict[int, object] = {}

    @property
    def objects(self) -> list[object]:
        return list(self._seen.values())

    def pack(self, value: object, path: Path) -> None:
        try:
            self.dump(value)
            self.dump(self.objects if self._is_parent else [])
        finally:
            if self._block:
                self._block.close()
        if self._file:
            for key, place in self._places.items():
                _copies[key] = place, self._file
                weakref.finalize(self._seen[key], _copies.pop, key, None).atexit = False
        partial = path.with_suffix(".partial")
        partial.write_bytes(self._data.getbuffer())
        partial.replace(path)

    def persistent_id(self, value: object) -> object:
        if id(value) in self._given:
            return self._given[id(value)]
        is_large = type(value) is np.ndarray and value.nbytes > LARGEST_INLINE
        if is_large or (hasattr(value, "__dataclass_fields__") and not isinstance(value, type)):
            self._seen[id(value)] = value
        return tuple(self._place(value)) if is_large else None

    def _place(self, array: Any) -> Place:
        block = array
        while isinstance(block, np.ndarray):
            block = block.base
        if isinstance(block, Block) and self._is_here(block.path):
            offset = array.ctypes.data - block.address
            return Place(block.path, offset, array.dtype.str, array.shape, array.strides)
        if id(array) in _copies and self._is_here(_copies[id(array)][0].path):
            return _copies[id(array)][0]
        if id(array) not in self._places:
            self._places[id(array)] = self._write(array)
        return self._places[id(array)]

    def _is_here(self, path: str) -> bool:
        """Arrays outlive their files when the workers are shut down."""
        return path.startswith(str(self._folder))

    def _write(self, array: Array) -> Place:
        # Written and not mapped, so that a full disk is an error and not a crash.
        self._block = self._block or Path(self._path).open("wb")  # noqa: SIM115
        self._block.write(bytes(-self._block.tell() % ALIGNMENT))
        # The order in memory is kept, since NumPy's sums round by it.
        whole = array if array.flags.forc else array.copy("K")
        place = Place(self._path, self._block.tell(), whole.dtype.str, whole.shape, whole.strides)
        self._block.write(whole.ravel("K").data)
        return place


class Unpacker(pickle.Unpickler):
    def __init__(self, path: Path, is_parent: bool, given: Sequence[object] = ()) -> None:
        super().__init__(io.BytesIO(path.read_bytes()))
        self._is_parent, self._given = is_parent, given
        self._arrays: dict[Place, Array] = {}

    def unpack(self) -> tuple[Any, list[object]]:
        """The value, and the objects in it that an answer may refer to."""
        return self.load(), self.load()

    def persistent_load(self, reference: Any) -> object:
        if isinstance(reference, int):
            return self._given[reference]
        place = Place(*reference)
        if place not in self._arrays:
            block = _blocks.get(place.path) or self._map(place.path)
            self._arrays[place] = np.ndarray(
                place.shape, place.dtype, block, place.offset, place.strides
            )
        return self._arrays[place]

    def _map(self, path: str) -> Block:
        with Path(path).open("rb") as file:
            block = _blocks[path] = Block(file.fileno(), 0, access=mmap.ACCESS_READ)
        block.path, block.address = path, np.frombuffer(block, np.uint8).ctypes.data
        copied = (file for place, file in list(_copies.values()) if place.path == path)
        block.file = (next(copied, None) or BlockFile(path)) if self._is_parent else None
        return block


def allow_many_blocks() -> None:
    """Each mapped block holds a file open, and macOS begins by allowing only 256."""
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < 4096:
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (min(4096, hard) if hard > 0 else 4096, hard)
            )
