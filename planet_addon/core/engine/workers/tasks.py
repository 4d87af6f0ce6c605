"""Work that a worker does if it can, and this process if not. The result is the same."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

from ..parallel import parallel_map, thread_count
from ..steps import Progress, Steps, finish, span, with_setting
from .pool import Ticket, current_pool

T = TypeVar("T")

_is_kept_here = ContextVar("is_kept_here", default=False)


class Task(Generic[T]):
    """Under way from when it is made, and cancelled when it is dropped.

    `work` is a module's own generator function, which changes none of its arguments. An error in a
    worker is met again here, where it has its true traceback.
    """

    def __init__(
        self, work: Callable[..., Steps[T]], *arguments: Any, is_light: bool = False
    ) -> None:
        """A light task is not worth sending."""
        self._pool = None if is_light or _is_kept_here.get() else current_pool()
        if self._pool:
            self._ticket = self._pool.submit(work, arguments)
        else:
            self._ticket = Ticket((work, arguments), outcome=())

    @property
    def is_done(self) -> bool:
        return bool(self._ticket.outcome)

    @property
    def is_left_to_us(self) -> bool:
        return self._ticket.outcome is not None and not self._ticket.outcome

    @property
    def result(self) -> T:
        assert self._ticket.outcome
        return self._ticket.outcome[0]

    def poll(self) -> None:
        if self._pool:
            self._pool.poll()

    def run_here(self) -> Steps[None]:
        work, arguments = self._ticket.call
        self._ticket.outcome = ((yield from work(*arguments)),)


def results(label: str, tasks: Sequence[Task[T]]) -> Steps[list[T]]:
    while pending := [task for task in tasks if not task.is_done]:
        done = 1 - len(pending) / len(tasks)
        ours = [task for task in pending if task.is_left_to_us][: thread_count()]
        if len(ours) == 1:
            yield from span(ours[0].run_here(), done, done + 1 / len(tasks))
        elif ours:
            yield Progress(label, done)
            parallel_map(lambda task: finish(task.run_here()), ours)
        else:
            pending[0].poll()
            if not any(task.is_done or task.is_left_to_us for task in pending):
                yield Progress(label, done, is_waiting=True)
    return [task.result for task in tasks]


def offload(label: str, work: Callable[..., Steps[T]], *arguments: Any) -> Steps[T]:
    return (yield from results(label, [Task(work, *arguments)]))[0]


def here(steps: Steps[T]) -> Steps[T]:
    """The same steps with nothing sent to a worker, for small work that must not wait its turn."""
    return with_setting(steps, _is_kept_here, True)
