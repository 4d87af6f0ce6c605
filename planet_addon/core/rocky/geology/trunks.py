"""The cells' rivers as streams, and their mouths: deltas, estuaries and fjords."""

from dataclasses import dataclass, replace

import numpy as np

from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, Ints
from ...numerics.curves import mix, smoothstep
from ...numerics.randomness import Rng
from ...numerics.sphere import cross, dot, normalize
from ...recipe.sections.world import Geology
from ..cells.regions import nearest_of
from ..height_scale import compress
from ..hydrology.drainage import EARTH_RADIUS_KM, LEAST_FLOW, Drainage
from ..hydrology.routing import FlowTree
from ..terrain.elevation import TUNED_PEAK, Elevation
from .mouths import Mouths
from .provinces import Provinces
from .scales import KM
from .streams import Streams, chances, names_of, offspring
from .tributaries import channel_width

MEANDER_BELT = 9.0
"""Half-widths of a river that its flood plain spans to each side."""
FJORD_DEPTH, ESTUARY_DEPTH = 420.0, 9.0
"""Metres by which ice, and a risen sea, have drowned a valley's end."""
LEAST_MUDDY_FLOW, LEAST_DELTA_FLOW = 120.0, 700.0
DELTA_RADIUS, WIDEST_DELTA = 11.0 * KM, 48.0 * KM
"""Of a river of 1,000 cubic metres a second, and of any."""
FORKS = 3
BAR_DEPTH = 0.6
"""Metres, at a distributary's end. Any deeper, and it would drown the delta around it."""


@dataclass(frozen=True, eq=False)
class Trunks:
    streams: Streams
    mouths: Mouths


def valley_floor(rugged: Floats, glaciated: Floats, arid: Floats, geology: Geology) -> Floats:
    """Half its width, beside the root of its catchment."""
    worn = mix(0.03, 0.005, np.minimum(1.6 * rugged, 1.0)) * (1.0 + 0.3 * arid) * geology.rivers
    return worn + 0.036 * glaciated * geology.ice


def meandering(rugged: Floats, arid: Floats, geology: Geology) -> Floats:
    return smoothstep(0.5, 0.08, rugged) * (1.0 - 0.6 * arid) * min(geology.rivers, 1.15)


@heavy_stage("Valleys")
def trace_trunks(
    seed: int,
    elevation: Elevation,
    drainage: Drainage,
    provinces: Provinces,
    geology: Geology,
    widening: float,
    radius_km: float,
) -> Steps[Trunks]:
    yield Progress("Valleys", 0.0)
    cells, receivers, key = elevation.cells, drainage.receivers, Rng.of(seed, "trunks").key
    province, rugged = provinces.of_cells, elevation.ruggedness
    unit, may_move_coasts = elevation.peak / TUNED_PEAK, elevation.source is None
    areas = FlowTree(receivers).accumulate(cells.areas * ~elevation.sea)
    flow = drainage.flow * (EARTH_RADIUS_KM / radius_km) ** 2
    flow *= flow > 0.2 * LEAST_FLOW
    # A dry bed is as wide as its floods, which soak away before they have gone far.
    formative = np.maximum(
        flow, province.runoff * np.minimum(areas, 12 * cells.areas) * (flow == 0)
    )
    sources = np.flatnonzero(receivers != np.arange(cells.count))
    ends = receivers[sources]
    mains = np.full(cells.count, -1)
    by_size = np.argsort(areas[sources], kind="stable")
    mains[ends[by_size]] = by_size
    is_main = mains[ends] == np.arange(len(sources))

    def along(values: Floats) -> Floats:
        """A river swells toward the next cell's, unless it is a tributary there."""
        own = values[sources]
        return np.stack(
            [own * np.where(mains[sources] < 0, 0.4, 1.0), np.maximum(own, values[ends] * is_main)]
        )

    meander = meandering(rugged, province.arid, geology)
    width = channel_width(formative, widening)
    plain = valley_floor(rugged, province.glaciated, province.arid, geology)
    plain = np.maximum(
        plain * np.minimum(np.sqrt(areas), 70 * KM), width * (1.6 + MEANDER_BELT * meander)
    )
    beds = np.where(elevation.sea, 0.0, drainage.levels)
    if may_move_coasts:
        by_sea = cells.smooth(1.0 * cells.touching(elevation.sea)) * elevation.sea.any()
        scoured = (
            province.glaciated * smoothstep(0.03, 0.3, cells.smooth(rugged)) * min(geology.ice, 1.5)
        )
        beds = mix(beds, -FJORD_DEPTH * unit, np.minimum(scoured * by_sea * 1.25, 1.0) ** 2)
    start, end = cells.sites[:, sources], cells.sites[:, ends]
    streams = Streams(
        start,
        end,
        np.stack([beds[sources], np.minimum(beds[ends], beds[sources])]),
        arc_angles(end - start, start, mains[sources], key),
        along(width),
        along(plain),
        flow[sources],
        meander[sources],
        names_of(start),
    )
    yield Progress("Valleys", 0.5)

    last = np.flatnonzero(elevation.sea[ends] & (streams.flow > LEAST_MUDDY_FLOW))
    ashore, offshore = (compress(drainage.heights[each[last]]) for each in (sources, ends))
    reach = streams[last]
    crossing = np.clip(ashore / (ashore - offshore + 1e-9), 0.2, 0.9)
    is_quiet = (rugged[sources[last]] < 0.3) & (reach.bed[0] > 0) & may_move_coasts
    is_delta = is_quiet & (reach.flow > LEAST_DELTA_FLOW) & (chances(reach.names, key, 1)[0] < 0.3)
    radius = np.minimum(DELTA_RADIUS * (reach.flow / 1000) ** 0.42, WIDEST_DELTA)
    lobe = radius * is_delta * min(geology.rivers, 1.3)
    coast, seaward = (
        normalize(mix(reach.start, reach.end, crossing)),
        normalize(reach.end - reach.start),
    )
    apex = normalize(
        mix(reach.start, reach.end, np.maximum(crossing - 0.6 * radius / reach.length, 0.15))
    )
    drowned = is_quiet & (lobe == 0)
    apex_bed = np.where(
        drowned,
        -ESTUARY_DEPTH * unit,
        np.minimum(reach.bed[0], np.where(lobe > 0, 1.5 * unit, reach.bed[0] * 0.4)),
    )
    upper = replace(reach, end=apex, bed=np.stack([reach.bed[0], apex_bed]))
    lower = replace(
        reach,
        start=apex,
        bed=np.stack([apex_bed, np.minimum(apex_bed, reach.bed[1])]),
        width=np.stack([reach.width[1]] * 2),
        plain=reach.plain[1] * np.where(drowned, np.array([[0.5], [1.3]]), 1.0),
        angle=0 * reach.angle,
        names=offspring(reach.names, 4),
    )
    deltas = np.flatnonzero(lobe)
    around = np.vstack([ends[last[deltas]], cells.neighbours[:, ends[last[deltas]]]])
    outlets = cells.sites[:, np.where(elevation.sea[around], around, around[0])]
    forked = _distributaries(lower[deltas], seaward[:, deltas], lobe[deltas], outlets, key)
    others = np.setdiff1d(np.arange(len(streams)), last)
    streams = Streams.joined([streams[others], upper, lower[np.flatnonzero(lobe == 0)], *forked])

    greatest = np.full(cells.count, -1)
    by_flow = np.argsort(reach.flow, kind="stable")
    greatest[ends[last[by_flow]]] = by_flow
    nearest, _ = yield from nearest_of(cells, greatest >= 0, 3.0 * cells.spacing)
    table = np.vstack([coast, seaward, radius, lobe]).T
    mouths = Mouths(np.vstack([table, np.zeros(8)]), greatest[nearest], Rng.of(seed, "mouths"))
    light = {
        name: getattr(streams, name).astype(np.float32)
        for name in ("bed", "angle", "width", "plain", "flow", "meander")
    }
    return Trunks(replace(streams, **light), mouths)


def arc_angles(ways: Floats, starts: Floats, feeders: Ints, key: int) -> Floats:
    """A river shares each turn with the main one that feeds it."""
    angles = 0.5 * chances(names_of(starts), key, 2)
    fed = np.flatnonzero(feeders >= 0)
    into, out = ways[:, feeders[fed]], ways[:, fed]
    half_turns = 0.5 * np.arctan2(dot(cross(into, out), starts[:, fed]), dot(into, out))
    angles[0, fed], angles[1, feeders[fed]] = -half_turns, half_turns
    return angles


def _distributaries(
    arms: Streams, seaward: Floats, radius: Floats, outlets: Floats, key: int
) -> list[Streams]:
    """Each arm forks in two, with unequal shares of its flow. The last make for the nearest of
    their river's (3, k, n) `outlets`, which are out at sea."""
    generations, heading, river = [], seaward, np.arange(len(arms))
    for fork in range(FORKS):
        lean, share = chances(arms.names, key + fork, 2)
        names = np.hstack([offspring(arms.names, rank) for rank in (5, 6)])
        both = np.tile(np.arange(len(arms)), 2)
        arms, heading, river = arms[both], heading[:, both], river[both]
        share = np.concatenate([0.5 + 0.45 * share, 0.5 - 0.45 * share])
        side = np.repeat([1.0, -1.0], len(lean))
        turn = side * mix(0.9, 0.2, share) * 0.9**fork + 0.15 * lean[both]
        heading = normalize(heading + 0.7 * seaward[:, river])
        heading = normalize(heading * np.cos(turn) + cross(arms.start, heading) * np.sin(turn))
        arms = replace(
            arms,
            end=normalize(arms.start + heading * (radius[river] * (0.25 + 0.45 * share))),
            bed=np.stack([arms.bed[0], 0.6 * arms.bed[0]]),
            plain=np.stack([0.04 * radius[river]] * 2),
            angle=np.stack([-0.6 * turn, 0.3 * turn]),
            width=np.stack([arms.width[0] * share**0.62] * 2),
            flow=arms.flow * share,
            names=names,
        )
        generations.append(arms)
        arms = replace(arms, start=arms.end, bed=arms.bed[::-1])
    gaps = outlets[..., river] - (arms.start + 0.6 * radius[river] * heading)[:, None]
    outlet = outlets[:, dot(gaps, gaps).argmin(axis=0), river]
    mouths = replace(
        arms,
        end=normalize(mix(outlet, arms.start + radius[river] * heading, 0.3)),
        bed=np.stack([arms.bed[0], np.full(len(arms), -BAR_DEPTH)]),
        angle=0 * arms.angle,
        names=offspring(arms.names, 4),
        width=arms.width * np.array([[1.0], [1.6]]),
    )
    return [*generations, mouths]
