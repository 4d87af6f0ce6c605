"""What placed features cost, beside the same planet without them."""

import functools
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from planet_addon.core import Recipe, build
from planet_addon.core.engine.stages import forget_stages
from planet_addon.core.engine.steps import finish
from planet_addon.core.steering.offers import offered_kinds
from planet_addon.files.maps import MapOptions, write_maps

from .yardsticks import Row, best_of, in_turn

COUNT, SIZE_KM, WIDTH = 200, 400, 2048


def run() -> Iterator[Row]:
    plain = Recipe.preset("terra")
    kinds, random = offered_kinds(plain), np.random.default_rng(0)
    features = [
        {
            "kind": kinds[index % len(kinds)],
            "latitude": np.degrees(np.arcsin(random.uniform(-1, 1))),
            "longitude": random.uniform(-180, 180),
            "size": SIZE_KM,
        }
        for index in range(COUNT)
    ]
    recipes = plain, plain.with_values({"features": features})
    without, with_all = in_turn(2, *(functools.partial(_build_and_map, each) for each in recipes))
    what = f"`terra` and its maps at {WIDTH:,} with {COUNT} features of {SIZE_KM} km, beside none"
    yield what, f"{with_all / without:.2f} times ({with_all:.1f} s)", "", True


def _build_and_map(recipe: Recipe) -> float:
    with tempfile.TemporaryDirectory() as folder:
        return best_of(
            1,
            lambda: finish(write_maps(build(recipe), Path(folder), MapOptions(WIDTH))),
            before=forget_stages,
        )
