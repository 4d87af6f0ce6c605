"""Evaluating stacks of layers at many points, and repeating only what an edit has changed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.samples import Samples
from .fields import Fields
from .layers import Layer, layers_for, run_layer
from .parallel import parallel_steps
from .steps import Steps


@dataclass(frozen=True, eq=False)
class _Evaluation:
    layer: Layer
    sources: tuple["_Evaluation | None", ...]
    """Where each of the layer's inputs came from."""
    written: dict[Samples, Fields] = field(default_factory=dict)


class Sampler:
    """Evaluates stacks of layers at fixed points, in parallel chunks.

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
        self._remembers = remembers
        self._last: list[_Evaluation] = []

    def fields(self, layers: Sequence[Layer], names: Iterable[str]) -> Steps[Fields]:
        """Those of the named fields that the layers give."""
        wanted = tuple(names)
        plan = self._plan(layers_for(layers, wanted))

        def work(at: Samples) -> Fields:
            fields: Fields = {}
            for each in plan:
                written = each.written.get(at) or run_layer(each.layer, at, fields)
                if self._remembers:
                    each.written[at] = written
                fields |= written
            return {name: fields[name] for name in wanted if name in fields}

        parts = yield from parallel_steps("Sampling", work, self._chunks)
        return {name: np.concatenate([part[name] for part in parts], -1) for name in parts[0]}

    def _plan(self, layers: Sequence[Layer]) -> list[_Evaluation]:
        writers: dict[str, _Evaluation] = {}
        plan = []
        for layer in layers:
            sources = tuple(writers.get(name) for name in layer.inputs)
            same = (each for each in self._last if each.sources == sources and each.layer == layer)
            plan.append(next(same, None) or _Evaluation(layer, sources))
            writers |= dict.fromkeys(layer.writes, plan[-1])
        self._last = plan
        return plan
