"""Stages: whole-globe work that is remembered by its arguments, for as long as a planet needs it.

A result lasts while a `Planet` or a `keep` holds it, or while it is among its stage's latest, which
serves a build that was cancelled or whose planet was dropped.
"""

import functools
import inspect
import weakref
from collections.abc import Callable, Hashable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, ParamSpec, TypeVar

import numpy as np

from .steps import Steps, with_setting
from .workers import here, offload

P = ParamSpec("P")
T = TypeVar("T")

MEMORY_LIMIT = 1_200_000_000
"""Bytes. Past it, the planets that were edited longest ago must be rebuilt when they next are."""
LATEST_KEPT = 3


@dataclass(frozen=True, eq=False)
class StageResult:
    value: Any

    @functools.cached_property
    def array_sizes(self) -> dict[int, int]:
        """Bytes by each array's identity, since results share those of earlier stages."""
        return {id(array): array.nbytes for array in _arrays(self.value, set())}


_results: weakref.WeakValueDictionary[Hashable, StageResult] = weakref.WeakValueDictionary()
_latest: dict[Callable[..., Any], list[StageResult]] = {}
_kept: dict[Hashable, tuple[StageResult, ...]] = {}
"""By planet, from the one that was edited longest ago."""
_record: ContextVar[list[StageResult]] = ContextVar("record")
_shortcuts: ContextVar[list[object] | None] = ContextVar("shortcuts", default=None)
_is_hurried = ContextVar("is_hurried", default=False)


class NotRememberedError(Exception):
    """Tells `at_best` to take its shortcut."""


def stage(work: Callable[P, Steps[T]]) -> Callable[P, Steps[T]]:
    """Remember the results of whole-globe work.

    Pass a stage only what it reads: recipe values or `Section.only` (compared by value) and other
    stages' results (`eq=False` dataclasses, compared by identity). It calls no stage itself.
    Results are shared, so never change one.
    """

    @functools.wraps(work)
    def remembered(*args: P.args, **kwargs: P.kwargs) -> Steps[T]:
        key = (work, args, tuple(kwargs.items()))
        result = _results.get(key)
        is_new = result is None
        if result is None:
            result = _results.setdefault(key, StageResult((yield from work(*args, **kwargs))))
        others = (each for each in _latest.get(work, ()) if each is not result)
        _latest[work] = [result, *others][:LATEST_KEPT]
        _record.get([]).append(result)
        if is_new:
            _trim()
        return result.value

    return remembered


def heavy_stage(label: str) -> Callable[[Callable[P, Steps[T]]], Callable[P, Steps[T]]]:
    """A stage that a worker runs. It takes positional arguments, and is a module's own function."""

    def declare(work: Callable[P, Steps[T]]) -> Callable[P, Steps[T]]:
        @functools.wraps(work)
        def elsewhere(*args: P.args, **kwargs: P.kwargs) -> Steps[T]:
            if _is_hurried.get():
                raise NotRememberedError
            return offload(label, _run_unwrapped, declared, *args)

        declared = stage(elsewhere)
        return declared

    return declare


def _run_unwrapped(declared: Callable[..., Steps[T]], *args: Any) -> Steps[T]:
    """Only the wrapped function has a name that a worker can find."""
    return inspect.unwrap(declared)(*args)


def at_best(make: Callable[[bool], Steps[T]]) -> Steps[T]:
    """`make(False)`. In a sketch, where that needs a heavy stage that is not remembered,
    `make(True)` instead, which is to be coarse enough to finish here and at once."""
    shortcuts = _shortcuts.get()
    if shortcuts is None:
        return (yield from make(False))
    try:
        return (yield from with_setting(make(False), _is_hurried, True))
    except NotRememberedError:
        shortcuts.append(make)
    return (yield from here(with_setting(make(True), _is_hurried, False)))


def sketching(steps: Steps[T]) -> Steps[tuple[T, bool]]:
    """The same steps as a sketch, returning also whether anything was made coarsely."""
    shortcuts: list[object] = []
    return (yield from with_setting(steps, _shortcuts, shortcuts)), bool(shortcuts)


def recording(steps: Steps[T]) -> Steps[tuple[T, tuple[StageResult, ...]]]:
    """The same steps, returning also the result of every stage that they used."""
    used: list[StageResult] = []
    return (yield from with_setting(steps, _record, used)), tuple(used)


def keep(planet: Hashable, results: tuple[StageResult, ...]) -> None:
    """Hold these in place of the planet's earlier results."""
    is_new = _kept.pop(planet, None) != results
    _kept[planet] = results
    if is_new:
        _trim()


def is_kept(planet: Hashable) -> bool:
    return planet in _kept


def keep_only(planets: set[Hashable]) -> None:
    for planet in _kept.keys() - planets:
        del _kept[planet]


def forget_stages() -> None:
    """Free every remembered result."""
    for held in (_results, _latest, _kept):
        held.clear()


def bytes_held() -> int:
    sizes: dict[int, int] = {}
    for results in (*_latest.values(), *_kept.values()):
        for result in results:
            sizes |= result.array_sizes
    return sum(sizes.values())


def _trim() -> None:
    """The newest planet stays whatever its size, or every edit of it would start from nothing."""
    if bytes_held() > MEMORY_LIMIT:
        for results in _latest.values():
            del results[1:]
        while len(_kept) > 1 and bytes_held() > MEMORY_LIMIT:
            del _kept[next(iter(_kept))]


def _arrays(value: object, seen: set[int]) -> Iterator[Any]:
    if id(value) in seen:
        return
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple | list | dict):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _arrays(part, seen)
    elif hasattr(value, "__dict__"):
        yield from _arrays(vars(value), seen)
