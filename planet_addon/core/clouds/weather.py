"""Weather as seen from orbit: the chart's likelihoods, broken into clouds by fine noise.

Three kinds of cloud lie over each other: deep storm cloud, low cumulus and stratus, and cirrus.
Streaks follow the flow, but the finest grain does not, so nothing smears like marble.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..engine.fields import Fields
from ..engine.layers import Layer
from ..numerics.arrays import Floats
from ..numerics.lat_lon import LatLonGrid
from ..numerics.noise.grain import Grain, blurred_step
from ..numerics.randomness import Rng
from ..numerics.samples import Samples

CHART_FREQUENCY = 27.0
STREAK_STRETCH = 2.6

STREAKS = Grain(9.0, (0.7, 0.58, 0.46, 0.32, 0.16))
LUMPS = Grain(15.0, (0.34, 0.33, 0.28, 0.2, 0.14, 0.09, 0.06, 0.04, 0.025, 0.015))
CELLS = Grain(36.0, (0.26, 0.42), billows=True)
SPECKS = Grain(165.0, (0.44, 0.42, 0.34, 0.26, 0.18, 0.1, 0.06), billows=True)


@dataclass(frozen=True)
class Weather(Layer):
    """The chart's likelihoods plus streaks, lumps, cells and specks of noise."""

    writes = ("cloud_densities", "cloud_variances")

    chart: LatLonGrid
    rng: Rng
    scale: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        chart = at.smoothly(self.chart, CHART_FREQUENCY)
        shift, (deep, low, cirrus, convective, broken) = chart[:3], chart[3:]
        squeezed = Samples(at.points, at.spacing * STREAK_STRETCH, at.grid)
        combed = (at.points + shift) * np.array([[1.0], [1.0], [STREAK_STRETCH]], np.float32)
        streaks, streak_variance = self._sum("streaks", STREAKS, squeezed, combed)
        drifted = at.points + 0.13 * shift
        lumps, lump_variance = self._sum("lumps", LUMPS, at, drifted)
        cells, cell_variance = self._sum("cells", CELLS, at, drifted)
        specks, speck_variance = self._sum("specks", SPECKS, at, drifted)

        lumpy = 0.85 + 0.35 * convective
        streaky = 0.4 - 0.28 * convective
        cellular = 0.22 + 0.95 * broken
        speckled = 0.36 + 0.8 * broken
        density = (
            deep + streaky * streaks + lumpy * lumps + 0.2 * specks + 0.5 * convective * cells,
            low - 0.24 * streaks + cellular * cells + speckled * specks - 0.5 * lumps,
            cirrus + 0.5 * streaks + 0.45 * lumps,
        )
        variance = (
            lump_variance * lumpy * lumpy + streak_variance * streaky * streaky,
            cell_variance * cellular * cellular + speck_variance * speckled * speckled,
            np.full_like(deep, 0.25 * streak_variance + 0.2 * lump_variance),
        )
        return {"cloud_densities": np.stack(density), "cloud_variances": np.stack(variance)}

    def _sum(self, name: str, grain: Grain, at: Samples, points: Floats) -> tuple[Floats, float]:
        grain = replace(grain, frequency=grain.frequency * self.scale)
        return grain(self.rng.child(name), at, points), grain.unresolved(at)


VEILS = (  # kind of cloud, density at which it starts, range over which it thickens, full opacity
    (0, -0.04, 0.26, 0.26),
    (0, -0.08, 1.0, 1.0),
    (1, 0.0, 0.85, 0.42),
    (1, 0.0, 1.9, 0.8),
    (1, 0.1, 0.1, 0.12),
    (1, -0.3, 0.7, 0.04),
    (2, -0.2, 1.1, 0.5),
)


@dataclass(frozen=True)
class Veils(Layer):
    """Thresholds each kind of cloud, and multiplies what they let through."""

    reads = ("cloud_densities", "cloud_variances")
    writes = ("cloud",)

    clear: float
    softness: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        density, variance = fields["cloud_densities"], fields["cloud_variances"]
        seen_through = np.ones(density.shape[1], np.float32)
        for kind, start, width, opacity in VEILS:
            width *= self.softness
            depth = density[kind] - (self.clear + start + width / 2)
            seen_through *= 1.0 - opacity * blurred_step(depth, width, variance[kind])
        return {"cloud": 1.0 - seen_through}
