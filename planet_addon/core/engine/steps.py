"""Long work as a generator of short steps, so that callers can show progress and cancel."""

from collections.abc import Callable, Generator
from typing import NamedTuple, TypeAlias, TypeVar

T = TypeVar("T")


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


def monotonic(steps: Steps[T]) -> Steps[T]:
    """The same steps with a fraction that never falls, for work that repeats until it settles."""
    furthest = 0.0
    try:
        while True:
            label, fraction = next(steps)
            furthest = max(furthest, fraction)
            yield Progress(label, furthest)
    except StopIteration as done:
        return done.value
    finally:
        steps.close()
