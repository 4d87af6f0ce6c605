"""A planet's surface is a stack of layers, each adding named fields to those below it.

Fields are float32 unless noted, shaped (n,) or, for colours, (3, n):

    height     metres above sea level, sea floor included (float64 when the samples are)
    level      metres above sea level of what is seen: the ground, or the liquid over it
    water      0 on dry land to 1 on liquid, soft over about one sample
    radius     distance from the centre, near 1
    color      linear RGB
    roughness, metallic
    emission   linear RGB from 0 to 1, which the material multiplies by the planet's glow
    cloud      opacity of the cloud shell

A layer may add others, for the layers above it or as data for maps and mesh attributes.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Array, Floats
from .parallel import parallel_steps
from .samples import Samples
from .sphere import even_directions
from .steps import Steps

Fields = dict[str, Array]

Layer = Callable[[Samples, Fields], Fields]
"""A frozen dataclass whose call returns the fields that it adds or replaces.

It never changes the arrays that it is given, and its result at a point depends only on that point
and the spacing. Layers that compare equal give equal results, which lets an edit skip them.
"""

SURVEY = Samples(even_directions(16_384), spacing=0.008)
"""Where shares of the globe are measured."""


@dataclass(frozen=True)
class Ground:
    """Layers that give `height`, `level` and `water`."""

    layers: tuple[Layer, ...]
    peak: float
    """Metres that `level` never exceeds."""


def evaluate(layers: Iterable[Layer], at: Samples) -> Fields:
    fields: Fields = {}
    for layer in layers:
        fields = fields | layer(at, fields)
    return fields


class Sampler:
    """Evaluates stacks of layers at fixed points, in parallel chunks.

    One that `remembers` re-evaluates only from the first layer that differs from last time.
    """

    def __init__(
        self,
        points: Floats,
        spacing: float,
        grid: tuple[int, int] | None = None,
        remembers: bool = False,
    ) -> None:
        self._chunks = Samples(points, spacing, grid).in_chunks()
        self._histories: dict[Samples, list[tuple[Layer, Fields]]] = {}
        self._remembers = remembers

    def fields(self, layers: Sequence[Layer], names: Iterable[str]) -> Steps[Fields]:
        """Those of the named fields that the layers give."""
        wanted = tuple(names)

        def work(at: Samples) -> Fields:
            fields = self._resume(layers, at)
            return {name: fields[name] for name in wanted if name in fields}

        parts = yield from parallel_steps("Sampling", work, self._chunks)
        return {name: np.concatenate([part[name] for part in parts], -1) for name in parts[0]}

    def _resume(self, layers: Sequence[Layer], at: Samples) -> Fields:
        history = self._histories.setdefault(at, []) if self._remembers else []
        fields: Fields = {}
        for depth, layer in enumerate(layers):
            if depth == len(history) or history[depth][0] != layer:
                history[depth:] = [(layer, fields | layer(at, fields))]
            fields = history[depth][1]
        return fields
