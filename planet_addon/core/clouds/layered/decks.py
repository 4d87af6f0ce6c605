"""From the densities of five kinds of cloud to the opacity and heights of three decks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import mix, smoothstep
from ...numerics.noise.cascade import Partial
from ...numerics.samples import Samples

LOW_BASE, MIDDLE_BASE, HIGH_BASE = 750.0, 3600.0, 8400.0
"""Metres above the sea."""
TROPOPAUSE, TOWER_TOP = 11_000.0, 10_600.0
"""Only a tower's highest turrets overshoot its anvil."""
DENSEST = 30.0


class Kind(NamedTuple):
    edge: float
    """The range of density over which it begins."""
    thinnest: float
    """Optical depth just inside that."""
    depth: float
    """More for each unit of density."""
    core: float
    """And for its square."""


SHEETS, STRATUS, CIRRUS, CUMULUS, ANVILS = range(5)
KINDS = (
    Kind(0.13, 0.03, 1.35, 5.5),
    Kind(0.03, 0.2, 1.1, 1.1),
    Kind(0.3, 0.0, 0.45, 0.8),
    Kind(0.04, 0.15, 4.2, 6.0),
    Kind(0.09, 0.03, 1.2, 5.5),
)


class Condensed(NamedTuple):
    cover: Floats
    """The share of a sample that has any of it."""
    excess: Floats
    """The mean density of that share, above the edge."""
    opacity: Floats


@dataclass(frozen=True)
class DeckOpacities(Layer):
    """Cloud is where a density passes `clear`. What a sample cannot resolve counts by its mean."""

    reads = ("cloud_densities", "cloud_variances")
    writes = ("cloud", "cloud_opacities")

    clear: float
    softness: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        sheets, stratus, cirrus, cumulus, anvils = (each.opacity for each in self.condensed(fields))
        opacities = np.stack([over(stratus, cumulus), sheets, over(cirrus, anvils)])
        return {"cloud": together(opacities), "cloud_opacities": opacities}

    def condensed(self, fields: Fields) -> list[Condensed]:
        each = zip(KINDS, fields["cloud_densities"], fields["cloud_variances"], strict=True)
        return [
            self._condense(kind, density - self.clear, variance) for kind, density, variance in each
        ]

    def _condense(self, kind: Kind, density: Floats, variance: Floats) -> Condensed:
        variance = variance + (0.3 * kind.edge * self.softness) ** 2
        cover = smoothstep(-2.1, 2.1, density / np.sqrt(variance))
        density = np.minimum(density, DENSEST)
        excess = 0.5 * (density + np.sqrt(density * density + 2.4 * variance))
        depth = (
            kind.thinnest
            + excess * (kind.depth + kind.core * excess) * (0.3 + 0.7 * self.softness) ** -0.6
        )
        # The reflectance of a layer that absorbs nothing, by the two-stream approximation.
        return Condensed(cover, excess, cover * depth / (1.0 + depth))


class Stacking(Layer):
    """A layer that gives the decks their heights."""

    clears_peaks: ClassVar[bool] = False
    """Whether even the lowest deck lies above the mountains, rather than among them."""

    @property
    def ceiling(self) -> float:
        """Metres that no top exceeds."""
        return 1.1 * TROPOPAUSE


@dataclass(frozen=True)
class DeckHeights(Stacking):
    reads = (*DeckOpacities.reads, "cloud_floor", "cloud_lumps")
    writes = ("cloud_bases", "cloud_tops")

    cut: DeckOpacities

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        sheets, stratus, _, cumulus, anvils = self.cut.condensed(fields)
        floor, lumps = fields["cloud_floor"], fields["cloud_lumps"]
        low = low_base(floor)
        excess = cumulus.excess
        heaped = np.sqrt(cumulus.cover) * (360.0 * np.sqrt(excess) + 640.0 * excess)
        room = TOWER_TOP - low
        heaped = room * np.tanh(heaped / room) * (1.0 + 0.06 * lumps)
        flat = stratus.cover * 1100.0 * np.tanh(1.2 * stratus.excess)

        middle = np.maximum(MIDDLE_BASE, 0.8 * floor + 2200.0)
        depth = np.tanh(1.2 * sheets.excess**1.7)
        piled = (HIGH_BASE - middle) * depth * (0.8 + 0.22 * lumps) + (
            500.0 + 600.0 * lumps
        ) * sheets.opacity**2

        spread = np.tanh(1.6 * anvils.excess) * anvils.cover
        high = np.full_like(low, HIGH_BASE)
        bases = np.stack([low, middle, mix(high, HIGH_BASE - 900.0, spread)])
        # It thickens with its own fibres, which a low sun picks out.
        dome = np.sqrt(spread) * (450.0 + 2200.0 * np.tanh(anvils.excess) + 850.0 * np.tanh(lumps))
        return {
            "cloud_bases": bases,
            "cloud_tops": np.stack(
                [
                    low + np.maximum(heaped, flat),
                    middle + np.maximum(piled, 0.0),
                    high + np.maximum(dome, 0.0),
                ]
            ),
        }


def low_base(floor: Floats) -> Floats:
    return LOW_BASE + 0.8 * floor


def density_fields(kinds: Sequence[Partial], floor: Floats, lumps: Floats) -> Fields:
    """All that the decks are made from."""
    return {
        "cloud_densities": np.stack([each.seen for each in kinds]),
        "cloud_variances": np.stack([each.variance + 0 * floor for each in kinds]),
        "cloud_floor": floor,
        "cloud_lumps": lumps,
    }


def over(one: Floats, other: Floats) -> Floats:
    return 1.0 - (1.0 - one) * (1.0 - other)


def together(opacities: Floats) -> Floats:
    return over(over(opacities[0], opacities[1]), opacities[2])
