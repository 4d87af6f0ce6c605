"""A plates world as the artist has directed it, before erosion.

The cells that must change between land and sea get the crust that their distance from the new coast
calls for, and on it whatever the plates would have raised there. The sea's level stays.
"""

import dataclasses
from dataclasses import dataclass

import numpy as np

from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Floats, Ints, Mask
from ...numerics.curves import bell, mix, smoothstep, soft_limit
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import dot
from ...recipe import Recipe
from ...steering.footprints import Footprint, Footprints, footprints, patches
from ..cells.interpolation import Locator, make_locator
from ..cells.regions import nearest_of
from ..cells.voronoi import Cells
from ..guides.coasts import DrawnCoast
from ..guides.ranges import BREADTH, painted_uplift, uplift
from ..guides.reshaping import GROUND_KINDS, GroundPlan
from ..tectonics.crust import RUGGED_UPLIFT, Crust, TectonicRelief, move_plates
from .elevation import HIGHEST_MEAN, TUNED_PEAK, Elevation, ocean_of

ON_LAND = {"desert": 1.5, "forest": 1.5, "city": 1.5, "lake": 2.6}
"""Kinds that get an island, so many times as wide, if they are put in the sea."""
SMALLEST = {"mountains": 0.45 / BREADTH, "volcano": 1.2}
"""In spacings: the radius from which the cells carry a feature. It is 2 for the other kinds."""

THICKENING, THINNING = 3.0, 4.2
"""Of the crust for each radian from the coast, inland and offshore."""
SEAWARD_REACH, LANDWARD_REACH = 0.16, 0.06
"""Radians over which new land shapes the old ground, and new sea does."""
RANGE_HEIGHT, CORDILLERA_HEIGHT, HILL_HEIGHT, VOLCANO_SWELL = 5800.0, 4800.0, 1100.0, 1200.0
USUAL_RANGES = 480.0
"""Metres that ranges add to the mean height of a drawn world's land, if they can."""
LAKE_SHORE = 140.0
"""Metres: the lowest that the land round a placed lake may be."""


def island_under(footprint: Footprint) -> Footprint:
    feature = dataclasses.replace(footprint.feature, kind="land", strength=0.35)
    return Footprint(feature, min(footprint.radius * ON_LAND[footprint.kind], 1.3))


def on_cells(recipe: Recipe, cells: Cells, *kinds: str) -> Footprints:
    """Those of these kinds that the cells carry. The others are added sample by sample."""
    placed = footprints(recipe, *kinds) if recipe.terrain.source == "plates" else ()
    return tuple(
        each for each in placed if each.radius >= SMALLEST.get(each.kind, 2) * cells.spacing
    )


def directed(
    recipe: Recipe, base: Elevation, plan: GroundPlan, is_coarse: bool
) -> Steps[Elevation]:
    cells, cover = base.cells, recipe.liquid.cover * recipe.liquid.enabled
    placed = on_cells(recipe, cells, *GROUND_KINDS, "volcano", *ON_LAND)
    plan = dataclasses.replace(plan, placed=placed)
    if not plan or base.source:
        return base
    crust = yield from move_plates(recipe.seed, recipe.plates, cover, is_coarse)
    locate = None if cells is crust.cells else (yield from make_locator(crust.cells))
    return (yield from _directed(recipe.seed, base, crust, locate, plan, recipe.plates.mountains))


@dataclass(frozen=True, eq=False)
class _Shores:
    land: Mask
    scale: Floats
    """How much faster than a continent's the crust thickens, as it must on a small island."""
    hills: Floats
    """Metres."""


@heavy_stage("Features")
def _directed(
    seed: int,
    base: Elevation,
    crust: Crust,
    locate: Locator | None,
    plan: GroundPlan,
    mountains: float,
) -> Steps[Elevation]:
    """Heights are those of a world of the tuned peak, until the end."""
    yield Progress("Features", 0.0)
    cells, rng, scale = base.cells, Rng.of(seed, "directed"), base.peak / TUNED_PEAK
    heights, rugged = base.heights / scale, base.ruggedness.copy()
    shores = _shores(base, plan)
    gained, lost = shores.land & base.sea, ~shores.land & ~base.sea
    if gained.any() or lost.any():
        rising, sinking = yield from span(_nearness(cells, gained, lost), 0.1, 0.4)
        index = np.flatnonzero(rising + sinking > 0)
        at = Samples(cells.samples.points[:, index], cells.spacing)
        inland = (yield from span(_from_coast(cells, shores.land), 0.4, 0.7))[index]
        relief, velocity = _plates_at(crust, locate, index, at)
        if plan.coast:
            relief = _with_cordilleras(relief, plan.coast, velocity, inland, rng, at, mountains)
            if len(index) > cells.count / 2:
                relief = _as_mountainous(relief, inland > 0, USUAL_RANGES * mountains)
        new, new_rugged = _new_crust(relief, inland * shores.scale[index], shores.hills[index])
        for values, target in ((heights, new), (rugged, new_rugged)):
            own = mix(values[index], np.minimum(values[index], target), sinking[index])
            own = mix(own, np.maximum(own, target), rising[index])
            values[index] = np.where((gained | lost)[index], target, own)

    yield Progress("Features", 0.8)
    _raise_ranges(cells, plan, rng, shores.land, heights, rugged)
    is_same = heights == base.heights / scale
    heights = np.where(shores.land, np.maximum(heights, 2.0), np.minimum(heights, -2.0))
    heights = np.where(is_same, base.heights, np.minimum(heights, HIGHEST_MEAN) * scale)
    sea = heights <= 0
    ocean = yield from ocean_of(cells, sea)
    return dataclasses.replace(base, heights=heights, sea=sea, ocean=ocean, ruggedness=rugged)


def _shores(base: Elevation, plan: GroundPlan) -> _Shores:
    cells = base.cells
    shores = _Shores(~base.sea, np.ones(cells.count), np.zeros(cells.count))
    land = shores.land
    if plan.coast:
        drawn = plan.coast(cells.samples)
        land[drawn.land + drawn.sea > 0.5] = (drawn.land > drawn.sea)[drawn.land + drawn.sea > 0.5]
    for footprint in plan.placed:
        if footprint.kind in ON_LAND and not land[dot(cells.sites, footprint.axes[2]).argmax()]:
            footprint = island_under(footprint)
        for patch in patches([footprint] * (footprint.kind in GROUND_KINDS), cells.samples):
            index = patch.indices
            if footprint.kind == "mountains":
                land[index] |= uplift(patch) > 0.2
                continue
            inside = patch.inside(0.68)
            land[index[inside > 0]] = footprint.kind == "land"
            if footprint.kind == "sea":
                shores.scale[index] *= mix(1.0, footprint.strength, smoothstep(-0.2, 0.0, inside))
                continue
            steep = mix(1.0, min(max(0.08 / footprint.radius, 1.0), 4.0), patch.fade)
            shores.scale[index] = np.maximum(shores.scale[index], steep)
            spine = smoothstep(0.5, 0.0, np.abs(patch.noise("spine", 1.1, 0.5, 4)))
            hills = smoothstep(0.0, 0.7, inside) * (0.1 + spine * spine) * footprint.strength
            shores.hills[index] = np.maximum(shores.hills[index], HILL_HEIGHT * hills)
    return shores


def _nearness(cells: Cells, gained: Mask, lost: Mask) -> Steps[tuple[Floats, Floats]]:
    _, to_gained = yield from nearest_of(cells, gained, SEAWARD_REACH)
    _, to_lost = yield from nearest_of(cells, lost, LANDWARD_REACH)
    return (
        smoothstep(SEAWARD_REACH, 0.3 * SEAWARD_REACH, to_gained),
        smoothstep(LANDWARD_REACH, 0.0, to_lost),
    )


def _from_coast(cells: Cells, land: Mask) -> Steps[Floats]:
    """Radians, negative at sea."""
    reach = 0.22
    shore = cells.touching(land) & cells.touching(~land)
    _, distance = yield from nearest_of(cells, shore, reach)
    signed = (np.minimum(distance, reach) + cells.spacing / 2) * np.where(land, 1.0, -1.0)
    # Smoothed, but never across the coast.
    smooth = cells.smooth(signed, 2)
    return np.where(land, np.maximum(smooth, 0.3 * signed), np.minimum(smooth, 0.3 * signed))


def _plates_at(
    crust: Crust, locate: Locator | None, index: Ints, at: Samples
) -> tuple[TectonicRelief, Floats]:
    table = np.stack([*vars(crust.relief).values(), *crust.velocity], axis=1).astype(np.float32)
    rows = locate(at.points).blend(table) if locate else table[index].T
    return TectonicRelief(*rows[:-3]), rows[-3:]


def _with_cordilleras(
    relief: TectonicRelief,
    coast: DrawnCoast,
    velocity: Floats,
    inland: Floats,
    rng: Rng,
    at: Samples,
    mountains: float,
) -> TectonicRelief:
    """A continent rides over the sea floor ahead of it, which raises a range behind that coast."""
    step = 0.1 * velocity / (np.sqrt(dot(velocity, velocity)) + 0.15)
    leading = coast.broad(at.points - step)[0] - coast.broad(at.points + step)[0]
    vigour, bends, folds = (
        Fractal(rng.child(name), frequency, 3, 0.6)(at)
        for name, frequency in (("vigour", 3.5), ("bends", 7.0), ("folds", 17.0))
    )
    behind = inland - 0.04 + 0.04 * bends
    profile = bell(behind, 0.02) + 0.35 * bell(behind - 0.04, 0.04)
    force = smoothstep(0.15, 0.55, leading) * smoothstep(-0.4, 0.15, vigour) * mountains
    raised = (
        CORDILLERA_HEIGHT * profile * force * mix(1.0, 0.5, smoothstep(0.0, 0.4, np.abs(folds)))
    )
    rugged = np.maximum(relief.land_ruggedness, raised / RUGGED_UPLIFT)
    return dataclasses.replace(
        relief, ranges=np.maximum(relief.ranges, raised), land_ruggedness=rugged
    )


def _as_mountainous(relief: TectonicRelief, land: Mask, wanted: float) -> TectonicRelief:
    """A seed's continents gather at its plates' borders, and drawn ones may miss them all."""
    gain = min(max(wanted * land.sum() / (relief.ranges[land].sum() + 1.0), 1.0), 3.0)
    ranges = np.maximum(relief.ranges, RANGE_HEIGHT * np.tanh(gain * relief.ranges / RANGE_HEIGHT))
    rugged = relief.land_ruggedness + (ranges - relief.ranges) / RUGGED_UPLIFT
    return dataclasses.replace(relief, ranges=ranges, land_ruggedness=rugged)


def _new_crust(relief: TectonicRelief, inland: Floats, hills: Floats) -> tuple[Floats, Floats]:
    thickness = inland * np.where(inland > 0, THICKENING, THINNING)
    heights, rugged = relief.place(thickness)
    # Swells and volcanoes may not move the coast.
    least = 250.0 * np.tanh(2.0 * thickness)
    heights = np.where(inland > 0, np.maximum(heights, least) + hills, np.minimum(heights, least))
    rugged = np.clip(rugged + 1.3 * hills / RUGGED_UPLIFT, 0.0, 1.0)
    return HIGHEST_MEAN * soft_limit(heights / HIGHEST_MEAN, 0.6), rugged


def _raise_ranges(
    cells: Cells, plan: GroundPlan, rng: Rng, land: Mask, heights: Floats, rugged: Floats
) -> None:
    """In place, with the swells under volcanoes and the hollows round lakes."""

    def lifted(ground: Floats, metres: Floats) -> Floats:
        room = np.maximum(HIGHEST_MEAN - ground, 1.0)
        return ground + room * soft_limit(metres / room, 0.5)

    if plan.mountains:
        share, weight = painted_uplift(plan.mountains, rng, cells.samples)
        index = np.flatnonzero((weight > 0) & land)
        plain = 500.0 * np.tanh(heights[index] / 500.0)
        shore = smoothstep(-0.2, 0.9, cells.smooth(land.astype(np.float32) * 2 - 1, 3))[index]
        raised = lifted(plain, RANGE_HEIGHT * share[index] * shore)
        heights[index] = mix(heights[index], raised, weight[index])
        rugged[index] = mix(rugged[index], np.minimum(1.6 * share[index], 1.0), weight[index])
    shaping = [each for each in plan.placed if each.kind in ("mountains", "volcano", "lake")]
    for patch in patches(shaping, cells.samples):
        kind, strength, index = patch.footprint.kind, patch.footprint.strength, patch.indices
        is_land = land[index]
        if kind == "lake":
            inside = patch.inside()
            if (is_land & (inside > 0)).any():
                floor = max(np.quantile(heights[index][is_land & (inside > 0)], 0.15), LAKE_SHORE)
                level = smoothstep(-0.5, 0.0, inside) * is_land
                heights[index] = mix(
                    heights[index], floor * (1.0 - 1.2 * (inside - 0.3).clip(-1, 0)), level
                )
                rugged[index] = mix(rugged[index], np.clip(rugged[index], 0.14, 0.3), level)
            continue
        is_range = kind == "mountains"
        share = uplift(patch) if is_range else bell(patch.distance, 0.9) * patch.fade
        metres = (RANGE_HEIGHT if is_range else VOLCANO_SWELL) * strength * share * is_land
        heights[index] = lifted(heights[index], metres)
        rugged[index] = np.minimum(np.hypot(rugged[index], metres / RUGGED_UPLIFT), 1.0)
