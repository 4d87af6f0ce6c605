"""The artist's own pictures that a planet is built from, each named by a path in its recipe."""

import functools
import hashlib
from collections.abc import Callable, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple, Self

from .recipe import Recipe, all_parameters


class Description(NamedTuple):
    """What was understood of a picture, for the artist."""

    facts: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    """Each names a doubt, and the setting that resolves it."""


class Picture:
    """A picture as the core uses it: compact enough for a .blend, and equal by content."""

    def to_bytes(self) -> bytes:
        raise NotImplementedError

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Raises `InputError` if the data is damaged."""
        raise NotImplementedError

    def content(self) -> Iterator[bytes | memoryview]:
        """All that tells it from another, unpacked, since packing a large one takes a second."""
        raise NotImplementedError

    @functools.cached_property
    def digest(self) -> str:
        digest = hashlib.blake2b(digest_size=16)
        for part in self.content():
            digest.update(part)
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)


Pictures = Mapping[str, Picture]
"""By the key of the path that names each."""

NO_PICTURES: Pictures = MappingProxyType({})


def with_paths(recipe: Recipe, resolve: Callable[[str], object]) -> Recipe:
    """The recipe with every path that it gives passed through `resolve`."""
    paths = {key: recipe.value(key) for key in path_keys()}
    resolved = {key: str(resolve(path)) for key, path in paths.items() if path}
    return recipe.with_values(resolved) if resolved else recipe


@functools.cache
def path_keys() -> tuple[str, ...]:
    return tuple(key for key, parameter in all_parameters().items() if parameter.kind == "path")
