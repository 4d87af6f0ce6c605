"""Long work as a generator of short steps, so that callers can show progress and cancel."""

import functools
from collections.abc import Callable, Generator, Hashable
from typing import NamedTuple, ParamSpec, TypeAlias, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

RESULTS_KEPT = 3
_stage_caches: list[Callable[[], None]] = []


class Progress(NamedTuple):
    label: str
    fraction: float


Steps: TypeAlias = Generator[Progress, None, T]


def finish(steps: Steps[T], report: Callable[[Progress], object] = lambda _: None) -> T:
    """Run the steps to their end and return the result."""
    try:
        while True:
            report(next(steps))
    except StopIteration as done:
        result: T = done.value
        return result
    finally:
        steps.close()


def span(steps: Steps[T], start: float, end: float) -> Steps[T]:
    """The same steps, as the part from `start` to `end` of a larger job."""
    try:
        while True:
            label, fraction = next(steps)
            yield Progress(label, start + (end - start) * fraction)
    except StopIteration as done:
        result: T = done.value
        return result
    finally:
        steps.close()


def stage(work: Callable[P, Steps[T]]) -> Callable[P, Steps[T]]:
    """Remember the last few results of whole-globe work, by its arguments.

    Pass a stage only what it reads: recipe sections or values (compared by value) and other
    stages' results (`eq=False` dataclasses, compared by identity). Results are shared, so never
    change one.
    """
    results: dict[Hashable, T] = {}
    _stage_caches.append(results.clear)

    @functools.wraps(work)
    def cached(*args: P.args, **kwargs: P.kwargs) -> Steps[T]:
        key = (args, tuple(kwargs.items()))
        result = results.pop(key) if key in results else (yield from work(*args, **kwargs))
        results[key] = result
        if len(results) > RESULTS_KEPT:
            del results[next(iter(results))]
        return result

    return cached


def forget_stages() -> None:
    """Free every remembered result."""
    for clear in _stage_caches:
        clear()
