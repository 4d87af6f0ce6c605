"""A regional height map, set into a generated world.

The cells take the map's heights, and an apron of irregular width leads from its edges to the
world's own, so that rivers and climate know of it. `Inset` then restores what is finer than cells.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, pick
from ...numerics.curves import mix, smoothstep
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import normalize
from ..cells.voronoi import Cells
from ..guides.mapped_heights import MappedHeights
from ..height_scale import compress, expand

APRON_SHARE, FEWEST_APRON_CELLS, WIDEST_APRON = 0.6, 5.0, 0.3
"""The apron's usual width: as a share of the map's shorter side, in cells, and in radians."""
FEWEST_RIVER_CELLS = 12
"""Across a map. In a smaller one, the cells' rivers would cut across its valleys."""
LEAST_SIZE = 1e-8
"""Radians. The noise along the edge of a thinner sliver would overflow its lattice."""
ROUGHNESS = 250_000.0
"""Metres per radian of texel: the height of the noise that is added below the map's own detail."""
SHORE_SLOPE = 2000.0
"""Metres per radian, by which a shore is softened to the samples' spacing."""

RIVER_FIELDS = ("river_cover", "rivers", "riverside")


@dataclass(frozen=True)
class Inset(Layer):
    """The map's own heights and coasts, fading into the simulated ground along its edges."""

    reads = ("height", "level", "water", "lake", "crest", "ruggedness", *RIVER_FIELDS)
    writes = (*reads, "remade")

    mapped: MappedHeights
    rng: Rng
    blend: float
    cell_spacing: float
    wet: bool

    @property
    def size(self) -> float:
        """Radians along the shorter side."""
        extent = self.mapped.extent
        return max(math.radians(min(extent.ground_width, extent.height)), LEAST_SIZE)

    @property
    def peak(self) -> float:
        return 1.25 * self.mapped.highest

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        sides, ends = self.mapped.extent.inside(at.points)
        index = np.flatnonzero((sides > 0) & (ends > 0))
        result = {name: fields[name] for name in self.reads}
        result["remade"] = np.zeros(at.points.shape[1], np.float32)
        if len(index):
            within = Samples(pick(at.points, index, 1), at.spacing)
            wavering = Fractal(self.rng.child("edge"), 5 / self.size, 4)(within)
            margin = max(self.blend, 1e-3) * self.size * np.clip(0.8 + wavering, 0.3, 1.3)
            weight = smoothstep(0, 1, sides[index] / margin)
            weight *= smoothstep(0, 1, ends[index] / margin)
            simulated = {name: values[index] for name, values in result.items()}
            for name, values in self._blended(within, simulated, weight).items():
                result[name] = result[name].copy()
                result[name][index] = values
        return result

    def _blended(self, at: Samples, simulated: Fields, weight: Floats) -> Fields:
        # Where the map is no finer than the cells, their valleys are better than its smoothness.
        freedom = min(max(2.5 * self.mapped.texel / self.cell_spacing - 0.5, 0.0), 1.0)
        own, ground = self._detailed(at, simulated["ruggedness"]), simulated["height"]
        wanted = mix(own, ground, freedom)
        if self.wet:
            floor = own if self.mapped.has_floor else np.minimum(own, ground)
            wanted = np.where(own > 0, np.maximum(wanted, 0.1 * own), floor)
        height = mix(ground, wanted, weight)

        edge = SHORE_SLOPE * min(at.spacing, self.cell_spacing) + 1e-4
        sea = smoothstep(edge, -edge, height) * self.wet
        kept = 1 - weight * (1 - freedom)
        lowest = 0.0 if self.wet else -np.inf
        lake_depth = simulated["level"] - np.maximum(ground, lowest)
        pond = simulated["lake"] * (simulated["level"] > 0) * smoothstep(0.4, 0.6, kept)
        water = mix(simulated["water"], np.maximum(sea, pond), smoothstep(0.0, 0.02, weight))
        has_rivers = self.size > FEWEST_RIVER_CELLS * self.cell_spacing
        flowing = (1 - sea * weight) * (1.0 if has_rivers else kept)
        return {
            "height": height,
            "level": np.maximum(height, lowest) + lake_depth * kept,
            "water": water,
            "lake": np.minimum(simulated["lake"], water),
            "crest": simulated["crest"] * kept,
            "remade": 1 - kept,
            **{name: simulated[name] * flowing for name in RIVER_FIELDS},
        }

    def _detailed(self, at: Samples, ruggedness: Floats) -> Floats:
        own, texel = self.mapped(at, {})["height"], self.mapped.texel
        if visibility := at.visibility(0.5 / texel):
            noise = Fractal(self.rng.child("detail"), 0.5 / texel, 8, 0.45)(at).clip(-1, 1)
            height = np.minimum(ROUGHNESS * texel * (0.1 + ruggedness), 0.2 * np.abs(own))
            return own + noise * height * visibility
        return own


def blend_cells(cells: Cells, heights: Floats, inset: Inset) -> Steps[tuple[Floats, Floats]]:
    """The cells' heights with the map set into them, and the map's share in each."""
    yield Progress("Height map", 0.0)
    mapped, points = inset.mapped, cells.samples.points
    apron = max(min(APRON_SHARE * inset.size, WIDEST_APRON), FEWEST_APRON_CELLS * cells.spacing)
    outside = np.hypot(*(np.minimum(each, 0.0) for each in mapped.extent.inside(points)))
    noises = []
    for name in ("apron", "x", "y", "z"):
        noises.append((yield from cells.noise(Fractal(inset.rng.child(name), 0.9 / apron, 5, 0.6))))
    share = smoothstep(1.0, 0.0, outside / (apron * np.exp(2.2 * noises[0]).clip(0.3, 2.5)))
    near = np.flatnonzero(share > 0)
    # Beyond the map its edges are repeated, along paths that wander so that they leave no streaks.
    wandered = normalize(points + 2.0 * np.minimum(outside, apron) * np.stack(noises[1:]))
    own = mapped(Samples(wandered[:, near], cells.spacing / 2), {})["height"]
    blended = heights.copy()
    blended[near] = expand(mix(compress(heights[near]), compress(own), share[near]))
    return blended, share
