"""The chart broken into the forms of real weather, from 900 km down to 50 m."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import smoothstep
from ...numerics.lat_lon import LatLonGrid
from ...numerics.noise import perlin
from ...numerics.noise.cascade import Cascade, Partial
from ...numerics.noise.heaps import heaps
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from .decks import density_fields
from .synoptic import Chart
from .thunderstorms import Thunderstorms, thunderstorms

DRIFTS = (1.0, 0.85, 0.6, 0.36, 0.2, 0.1, 0.05)
"""How much of the flow each octave has lived through: small clouds are young."""
FIBRE_STRETCH, STREET_STRETCH = 5.0, 9.0
LAND_LIFT = 500.0
"""Metres. Drier air must rise further before it clouds."""


@dataclass(frozen=True, eq=False)
class Textures:
    """Each octave is 2.1 times finer than the last. The sizes are those on Earth."""

    eddies: Cascade
    """From 900 km."""
    patches: Cascade
    """From 430 km."""
    heaps: Cascade
    """From 80 km."""
    fibres: Cascade
    """From 140 km across."""
    rolls: Cascade
    """From 16 km across."""

    @classmethod
    def of(cls, rng: Rng, at: Samples, chart: Chart, scale: float) -> "Textures":
        def drifted(octave: int) -> Floats:
            return at.points + DRIFTS[octave] * chart.drift if octave < len(DRIFTS) else at.points

        def cascade(name: str, first: int, count: int) -> Cascade:
            frequency = 7.0 * 2.1**first * scale
            own = rng.child(name)
            return Cascade.of(own, perlin, at, frequency, count, lambda i: drifted(i + first), 0.55)

        def streaks(name: str, stretch: float, frequency: float, count: int, to: Floats) -> Cascade:
            # Outward is a spare dimension, in which the noise is made to change across the wind.
            points = at.points * (1.0 / stretch) + outward * to
            return Cascade.of(
                rng.child(name), perlin, at, frequency * scale, count, lambda _: points, 0.3
            )

        eddies, patches = cascade("eddies", 0, 15), cascade("patches", 1, 7)
        outward = at.points
        ragged = at.points + 0.07 * chart.drift
        ragged += np.stack([eddies.octave(4), patches.octave(3), patches.octave(4)]) * (
            0.0025 / scale
        )
        heaped = Cascade.of(
            rng.child("heaps"),
            heaps,
            at,
            80.0 * scale,
            11,
            lambda i: ragged if i < 4 else at.points,
            0.22,
            2.0,
        )
        waver = (
            eddies.octave(2) * 0.012 + patches.octave(2) * 0.002 + eddies.octave(5) * 0.0007
        ) / scale
        aloft = 0.6 * chart.stream - 0.5 * at.points[2] - 0.3 * chart.drift[2] + waver
        fibres = streaks("fibres", FIBRE_STRETCH, 45.0, 8, aloft)
        rolls = streaks("rolls", STREET_STRETCH, 400.0, 3, 0.8 * chart.stream + 0.3 * waver)
        return cls(eddies, patches, heaped, fibres, rolls)

    def cells(self, grain: Floats, first: int) -> Partial:
        """Heaps of one size in each region, out of three."""
        large, small = smoothstep(0.0, -0.7, grain), smoothstep(0.0, 0.7, grain)
        return self.heaps(first, (large, 1.0 - 0.6 * large - 0.9 * small, 0.25 + 0.75 * small))


@dataclass(frozen=True)
class WeatherForms(Layer):
    writes = ("cloud_densities", "cloud_variances", "cloud_floor", "cloud_lumps")

    chart: LatLonGrid
    rng: Rng
    scale: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        chart = Chart.read(self.chart, at)
        noise = Textures.of(self.rng, at, chart, self.scale)
        push = np.stack([noise.eddies.octave(3), noise.patches.octave(2), noise.patches.octave(3)])
        convection = chart.convection + noise.patches(0, (0.5, 0.6, 0.4)).seen
        ragged = at.points + push * (0.006 / self.scale)
        storms = thunderstorms(
            self.rng.child("storms"), at, ragged, convection, chart.wind, self.scale
        )
        kinds = (
            _sheets(chart, noise),
            _stratus(chart, noise),
            _cirrus(chart, noise),
            _cumulus(chart, noise, storms),
            _anvils(noise, storms),
        )
        lumps = noise.heaps(2, (0.5, 0.5, 0.36, 0.2, 0.11, 0.06, 0.03)) + noise.eddies(
            3, (0.9, 0.7, 0.5, 0.3)
        )
        return density_fields(kinds, chart.ground + LAND_LIFT * chart.land, lumps.seen)


def _sheets(chart: Chart, noise: Textures) -> Partial:
    """Frontal cloud, combed by the jet, and dappled where it is thin."""
    eddies = noise.eddies(
        0, (0.2, 0.3, 0.36, 0.34, 0.26, 0.17, 0.1, 0.07, 0.05, 0.035, 0.025, 0.02)
    )
    dappled = smoothstep(-0.2, 0.7, chart.grain)
    combed = noise.fibres(0, (0.26, 0.2, 0.12, 0.07)) * (1.0 - 0.7 * dappled)
    dapples = noise.heaps(0, (0.14, 0.13, 0.12, 0.12, 0.14, 0.1, 0.06)) * (0.3 + 0.9 * dappled)
    return chart.sheets + eddies + combed + dapples


def _stratus(chart: Chart, noise: Textures) -> Partial:
    """Closed cells with rifts between their banks, and open ones in the cold air."""
    banks = noise.patches(0, (0.34, 0.36, 0.32, 0.25, 0.16, 0.1, 0.07)) * (0.4 + 0.7 * chart.unrest)
    rifts = 0.22 * noise.patches.creases(1, 0.06) + 0.12 * noise.eddies.creases(3, 0.08)
    cells = (
        noise.cells(chart.grain, 1)
        * (0.12 + chart.closed_cells * (0.42 - 0.24 * chart.unrest))
        * (1.0 - chart.open_cells)
    )
    cells -= noise.cells(chart.grain, 0) * (0.7 * chart.open_cells)
    grain = noise.heaps(4, (0.13, 0.11, 0.08, 0.06, 0.04, 0.03)) + noise.eddies(
        8, (0.07, 0.06, 0.05, 0.04, 0.04)
    )
    rolls = noise.rolls(0, (0.2, 0.2)) * chart.streets
    return chart.stratus + banks - rifts + cells + grain + rolls - noise.eddies(1, (0.1, 0.15, 0.1))


def _cirrus(chart: Chart, noise: Textures) -> Partial:
    fibres = noise.fibres(0, (0.3, 0.3, 0.26, 0.2, 0.16, 0.12, 0.09, 0.07))
    return (
        chart.cirrus
        + fibres
        + noise.eddies(1, (0.28, 0.3, 0.24, 0.17, 0.12, 0.09, 0.07, 0.05, 0.04))
    )


def _cumulus(chart: Chart, noise: Textures, storms: Thunderstorms) -> Partial:
    """Over the sea it rings pools of cold air. Over warm land it is even, like popcorn."""
    oceanic = 1.0 - 0.6 * chart.popcorn
    pools = noise.cells(chart.grain, 0) * (-0.22 * oceanic - 0.25 * chart.open_cells)
    lanes = 0.17 * noise.patches.creases(1, 0.1) + 0.12 * noise.eddies.creases(3, 0.14)
    herds = noise.patches(1, (0.18, 0.26, 0.3, 0.28, 0.22)) * (
        oceanic * (0.4 + 0.7 * chart.unrest)
    ) - noise.eddies(1, (0.14, 0.14, 0.1))
    broad = chart.cumulus + (pools + lanes) * (1.0 - 0.7 * chart.streets) + herds
    broad += noise.rolls(0, (0.16, 0.36, 0.3)) * chart.streets + 0.1 * smoothstep(
        -1.0, -0.2, storms.anvils
    )
    # However likely they are, there is sinking air between them.
    broad = Partial(np.minimum(broad.seen, 0.42 * broad.seen - 0.01), broad.variance)
    small = smoothstep(-0.6, 0.8, chart.grain)
    heaped = broad + noise.heaps(3, (0.22 - 0.15 * small, 0.3 - 0.12 * small, 0.28))
    torn = noise.heaps(6, (0.2, 0.12, 0.07, 0.04, 0.02))
    torn += noise.eddies(7, (0.16, 0.16, 0.14, 0.11, 0.08, 0.05, 0.03, 0.02))
    # The largest go on growing, most in unstable air. Only broad ones do, or they would be spikes.
    thermal = np.maximum((heaped - 0.7 * noise.heaps(5, (0.28,))).seen - 0.12, 0.0)
    congestus = (
        thermal
        * (2.0 + 5.0 * smoothstep(-0.5, 0.4, chart.convection))
        / np.sqrt(1.0 + 5.0 * thermal)
    )
    turrets = noise.heaps(1, (5.0, 7.5, 6.0, 2.5)).seen + 4.0 + 13.0 * storms.towers
    return heaped + torn + congestus + np.maximum(turrets, 0.0) * storms.towers**0.7


def _anvils(noise: Textures, storms: Thunderstorms) -> Partial:
    fringe = noise.eddies(2, (0.4, 0.55, 0.5, 0.36, 0.24, 0.15, 0.1, 0.06)) + noise.fibres(
        1, (0.3, 0.34, 0.28, 0.2, 0.1)
    )
    return (
        fringe * smoothstep(-1.0, -0.55, storms.anvils)
        + 0.7 * storms.anvils
        + 0.12
        - 0.4 * smoothstep(-0.7, -1.0, storms.anvils)
    )
