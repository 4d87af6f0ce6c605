"""Evaluating stacks of layers at many points, and repeating only what an edit has changed."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.samples import Samples
from .fields import Fields
from .layers import Layer, layers_for, run_layer
from .steps import Progress, Steps
from .workers import Task, results

WORTH_SENDING = 0.035
"""Seconds. Less work than this is done before a worker could have answered."""
UNTRIED_COST = 2e-7

_costs: dict[type, float] = {}
"""Seconds a sample that each kind of layer last took. They decide only where it is run."""


@dataclass(frozen=True, eq=False)
class _Evaluation:
    layer: Layer
    sources: tuple["_Evaluation | None", ...]
    """Where each of the layer's inputs came from."""
    written: dict[Samples, Fields] = field(default_factory=dict)


class Sampler:
    """Evaluates stacks of layers at fixed points, in chunks that workers share.

    One that `remembers` skips each layer that, with all that it reads, is the same as last time.
    """

    def __init__(
        self,
        points: Floats,
        spacing: float,
        grid: tuple[int, int] | None = None,
        remembers: bool = False,
    ) -> None:
        self._chunks = Samples(points, spacing, grid).in_chunks()
        self._count = points.shape[1]
        self._remembers = remembers
        self._last: list[_Evaluation] = []

    def fields(self, layers: Sequence[Layer], names: Iterable[str]) -> Steps[Fields]:
        """Those of the named fields that the layers give."""
        wanted = tuple(names)
        plan = self._plan(layers_for(layers, wanted))
        # Layers that only other fields need are still remembered, while they are in the stack.
        self._last = [each for each in self._plan(layers) if each.written and each not in plan]
        self._last += plan
        kept, is_light = None if self._remembers else wanted, self._cost(plan) < WORTH_SENDING
        tasks = [
            Task(_run, [e.written.get(at, e.layer) for e in plan], at, kept, is_light=is_light)
            for at in self._chunks
        ]
        parts: list[Fields] = []
        for at, (written, costs) in zip(
            self._chunks, (yield from results("Sampling", tasks)), strict=True
        ):
            _costs.update(costs)
            parts.append({name: values for each in written for name, values in each.items()})
            for each, fields in zip(plan, written, strict=True) if self._remembers else ():
                each.written[at] = fields
        given = (name for name in wanted if name in parts[0])
        return {name: np.concatenate([part[name] for part in parts], -1) for name in given}

    def seconds(self, layers: Sequence[Layer], names: Iterable[str]) -> float:
        """About how long `fields` would take on one core."""
        return self._cost(self._plan(layers_for(layers, names)))

    def _cost(self, plan: list[_Evaluation]) -> float:
        missing = (type(each.layer) for each in plan if not each.written)
        return self._count * sum(_costs.get(kind, UNTRIED_COST) for kind in missing)

    def _plan(self, layers: Sequence[Layer]) -> list[_Evaluation]:
        writers: dict[str, _Evaluation] = {}
        plan = []
        for layer in layers:
            sources = tuple(writers.get(name) for name in layer.inputs)
            same = (each for each in self._last if each.sources == sources and each.layer == layer)
            plan.append(next(same, None) or _Evaluation(layer, sources))
            writers |= dict.fromkeys(layer.writes, plan[-1])
        return plan


def _run(
    plan: list[Layer | Fields], at: Samples, kept: tuple[str, ...] | None
) -> Steps[tuple[list[Fields], dict[type, float]]]:
    """What each layer writes, or just the `kept` fields at the end, and what the layers cost."""
    fields: Fields = {}
    written, costs = [], {}
    for done, each in enumerate(plan):
        if isinstance(each, Layer):
            yield Progress("Sampling", done / len(plan))
            kind, start = type(each), time.thread_time()
            each = run_layer(each, at, fields)
            # Few samples would overstate the cost of many.
            if at.points.shape[1] > 10_000:
                costs[kind] = (time.thread_time() - start) / at.points.shape[1]
        written.append(each)
        fields |= each
    if kept is not None:
        written = [{name: fields[name] for name in kept if name in fields}]
    return written, costs
