"""Stacks the placed features that come after the ground: those too small for a world's cells,
and then volcanoes, craters and lakes."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Ground
from ...engine.steps import Steps
from ...numerics.curves import smoothstep, soft_limit
from ...recipe import Recipe
from ...steering.footprints import Footprints, Patch, footprints
from ..guides.reshaping import GROUND_KINDS, GroundPlan, Reshaping, after_craters
from ..terrain.directed import ON_LAND, island_under, on_cells
from ..terrain.elevation import Elevation
from .earthworks import GROUND_FIELDS, LAND_FIELDS, Earthworks, survey
from .placed_forms import PlacedLandforms, WorldLandforms, volcano_height
from .stack import crater_scale

OVER_CRATERS = 2.2
"""How much higher than the craters' rims a placed range may stand."""
TALLEST_VOLCANO, TALLEST_DRY_VOLCANO = 0.7, 1.6
"""Of the planet's peak height, at a strength of 1."""


def with_placed(recipe: Recipe, ground: Ground, elevation: Elevation | None) -> Steps[Ground]:
    """`elevation` is a simulated world's."""
    cells = elevation.cells if elevation else None
    carried = on_cells(recipe, cells, *GROUND_KINDS, "lake") if cells else ()
    kinds = GROUND_KINDS if elevation and not elevation.source else after_craters(recipe)
    small = tuple(each for each in footprints(recipe, *kinds) if each not in carried)
    reshaping, is_wet = Reshaping.of(recipe, GroundPlan()), recipe.is_wet

    def with_islets(placed: Footprints) -> Ground:
        peak = ground.peak * (OVER_CRATERS if small and after_craters(recipe) else 1.0)
        layer = (WorldIslets if cells else Islets)(placed, peak, is_wet, reshaping)
        return Ground((*ground.layers, layer), peak) if placed else ground

    if standing := footprints(recipe, *ON_LAND) * is_wet:
        sites = yield from survey(with_islets(small), standing, count=1)
        small += tuple(
            island_under(f) for f, site in zip(standing, sites, strict=True) if site.is_sea
        )
    ground = with_islets(small)
    forms = tuple(f for f in footprints(recipe, "volcano", "crater", "lake") if f not in carried)
    if not forms:
        return ground
    sites = yield from survey(ground, forms)
    amplitude = max(recipe.terrain.amplitude, 1e-4)
    steepness = min(0.3 + 3.0 * amplitude, 0.6) * recipe.terrain.peak_height / amplitude
    kind = WorldLandforms if cells else PlacedLandforms
    tallest = ground.peak * (TALLEST_VOLCANO if is_wet else TALLEST_DRY_VOLCANO)
    summits = (
        site.usual + volcano_height(form, steepness, tallest)
        for form, site in zip(forms, sites, strict=True)
        if form.kind == "volcano"
    )
    peak = max(ground.peak, max(summits, default=0.0))
    layer = kind(forms, peak, is_wet, sites, steepness, tallest, *crater_scale(recipe))
    return Ground((*ground.layers, layer), peak)


@dataclass(frozen=True)
class Islets(Earthworks):
    reads = writes = GROUND_FIELDS

    reshaping: Reshaping

    def shape(self, patch: Patch, fields: Fields) -> Fields:
        rise = fields["height"] / self.peak
        made = self.reshaping.placed(patch, {"height": rise})
        new = made["height"]
        limited = np.maximum(soft_limit(new, 0.85), np.minimum(rise, new))
        return {
            "height": np.where(new == rise, fields["height"], limited * self.peak),
            "buried": smoothstep(0.0, 0.03, new - rise),
            "crest": 2.0 * made.get("crest", 0.5 + 0 * rise) - 1.0,
            "ruggedness": made.get("ruggedness", 0 * rise),
        }


@dataclass(frozen=True)
class WorldIslets(Islets):
    reads = (*GROUND_FIELDS, *LAND_FIELDS)
    writes = (*reads, "remade")
