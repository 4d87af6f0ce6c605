"""Boulders and stones near the cameras, on a world without plants."""

import math
from collections.abc import Sequence

import numpy as np

from ...engine.fields import Fields
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, pick
from ...numerics.curves import mix, smoothstep
from ...planet import Planet
from ...rocky.landforms.aged.blocks import OCTAVES, largest_block
from ..models import Model
from ..specimens import KINDS
from .planting import Plantable, Stand, instances_model
from .stitching import Patchwork
from .viewpoint import Viewpoint

SIZES = 6
CELL = 4.5
"""The side of a lattice's cell, beside the height of its stones."""
VANISHING = (1.2, 2.6)
"""Pixels of a stone's height between which it rises."""


def has_boulders(planet: Planet) -> bool:
    recipe = planet.recipe
    return (
        recipe.kind == "rocky"
        and recipe.landforms.model == "aged"
        and recipe.landforms.boulders > 0
    )


def boulders(
    planet: Planet,
    patches: Patchwork,
    positions: Floats,
    fields: Fields,
    viewpoints: Sequence[Viewpoint],
    origin: Floats,
) -> Steps[Model | None]:
    """They take over from the smallest blocks that are part of the ground."""
    recipe, metre = planet.recipe, 1e-3 / planet.recipe.body.radius_km
    known = {name: fields[name] for name in ("color", "water", "rockiness")}
    largest = 2.0 * largest_block(recipe.body.radius_km) * 0.5 ** min(OCTAVES, 4.0)
    first, stands = round(math.log2(math.pi / 2 / (CELL * largest))), []
    for rank in range(SIZES):
        yield Progress("Boulders", rank / SIZES)
        level = first + rank
        terrain = Plantable(
            patches, positions, known, viewpoints, math.pi / 2 / 2**level / CELL, recipe.seed
        )
        pixels = terrain.chunk_pixels(planet.top)
        strictness = terrain.strictness(pixels, level, VANISHING[0])
        plots = terrain.plots(level, np.flatnonzero(pixels > VANISHING[0] * strictness), strictness)
        _, chance, _, size, shade, _ = plots.luck
        share = (0.02 + 0.04 * rank + plots.fields["rockiness"] ** 2) * min(0.25 + 0.15 * rank, 0.9)
        risen = smoothstep(*VANISHING, plots.pixels)
        index = np.flatnonzero((chance < share) & (risen > 0.1) & (plots.fields["water"] < 0.2))
        metres = terrain.height / metre * (0.7 + 0.9 * size * size) * risen
        parts = (
            np.full(len(size), KINDS["boulder"]),
            plots.position,
            metres * np.array([[0.8], [0.8], [0.7]]),
            plots.fields["color"] * mix(0.7, 1.5, shade * shade),
            plots.luck,
        )
        stands.append(Stand(*(pick(each, index, -1) for each in parts)))
    return instances_model(stands, viewpoints[0], recipe.body.radius, metre, origin)
