from dataclasses import dataclass, field

import numpy as np
import pytest

from planet_addon.core.engine.layers import Layer, evaluate
from planet_addon.core.engine.sampler import Sampler
from planet_addon.core.engine.steps import Progress, finish, span
from planet_addon.core.numerics.chunks import CHUNK
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import direction, even_directions


def halves(log):
    try:
        yield Progress("Working", 0.0)
        yield Progress("Working", 0.5)
        return "result"
    finally:
        log.append("closed")


def test_spans_nest_and_pass_the_result_on():
    seen = []
    assert finish(span(span(halves([]), 0.5, 1.0), 0.0, 0.5), seen.append) == "result"
    assert seen == [Progress("Working", 0.25), Progress("Working", 0.375)]


def test_cancelling_or_a_failing_report_closes_the_innermost_work():
    log = []
    inner = halves(log)
    outer = span(inner, 0, 1)
    next(outer)
    outer.close()
    inner = halves(log)
    with pytest.raises(ZeroDivisionError):
        finish(inner, lambda _: 1 / 0)
    assert log == ["closed", "closed"]


@dataclass(frozen=True)
class Adding(Layer):
    may_read = writes = ("height",)

    amount: float
    log: list = field(compare=False)

    def __call__(self, at, fields):
        self.log.append(self.amount)
        return {"height": fields.get("height", at.points[2]) + self.amount}


def test_a_sampler_joins_its_chunks_in_order():
    points, layers = even_directions(2 * CHUNK + 5), [Adding(1, []), Adding(2, [])]
    fields = finish(Sampler(points, 0.01).fields(layers, ["height", "absent"]))
    assert list(fields) == ["height"]
    assert np.array_equal(fields["height"], evaluate(layers, Samples(points, 0.01))["height"])


@pytest.mark.parametrize(
    ("amounts", "redone"),
    [([1, 2, 3], []), ([1, 2], []), ([1, 5, 3], [5, 3]), ([1, 2, 3, 4], [4]), ([2, 3], [2, 3])],
)
def test_a_remembering_sampler_resumes_from_the_first_changed_layer(amounts, redone):
    points, log = even_directions(10), []
    sampler = Sampler(points, 0.01, remembers=True)
    finish(sampler.fields([Adding(amount, []) for amount in (1, 2, 3)], ["height"]))
    fields = finish(sampler.fields([Adding(amount, log) for amount in amounts], ["height"]))
    assert log == redone
    assert fields["height"] == pytest.approx(points[2] + sum(amounts))


def test_detail_fades_out_before_it_would_alias():
    at = Samples(even_directions(1), spacing=0.01)
    assert [at.visibility(f) for f in (1, 40, 60, 80, 500)] == pytest.approx([1, 1, 0.5, 0, 0])


@pytest.mark.parametrize("grid", [(8, 8), (9, 200), (101, 67)])
def test_smooth_fields_on_a_grid_are_interpolated_from_few_points(grid):
    rows, columns = (np.arange(size) * 0.004 for size in grid)
    at = Samples(direction(rows[:, None], columns).reshape(3, -1), 0.004, grid)
    counts = []

    def waves(points):
        counts.append(points.shape[1])
        return np.sin(points[1:] * 9)

    assert np.abs(at.smoothly(waves, 3.0) - np.sin(at.points[1:] * 9)).max() < 0.003
    assert counts[0] <= at.points.shape[1] / 4
    assert np.array_equal(at.smoothly(waves, 100.0), np.sin(at.points[1:] * 9))
