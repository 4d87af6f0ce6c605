"""The chart broken into the forms of real weather, from 900 km down to 50 m.

A tuple of numbers is a strength for each octave of a texture, from the octave named before it.
"""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import smoothstep
from ...numerics.lat_lon import LatLonGrid
from ...numerics.noise.cascade import Partial
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from .decks import density_fields
from .synoptic import Chart
from .textures import Textures
from .thunderstorms import thunderstorms

LAND_LIFT = 500.0
"""Metres. Drier air must rise further before it clouds."""
MERGING = 0.5
"""The convection at which anvils run together into one shield."""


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
        ragged = at.points + push * (0.006 / self.scale)
        convection = chart.convection + noise.patches(0, (0.5, 0.6, 0.4)).seen
        storms = thunderstorms(
            self.rng.child("storms"), at, ragged, convection, chart.wind, self.scale
        )
        shield = np.minimum(1.1 * (convection - MERGING), 0.6 * (convection - MERGING)) - 0.25
        anvils = np.maximum(storms.anvils, np.tanh(shield))
        kinds = (
            _sheets(chart, noise),
            _stratus(chart, noise),
            _cirrus(chart, noise),
            _cumulus(chart, noise, storms.inflow) + _towers(noise, storms.towers),
            _anvils(noise, anvils),
        )
        lumps = noise.heaps(2, (0.5, 0.5, 0.36, 0.2, 0.11, 0.06, 0.03))
        lumps *= 0.25 + 0.75 * chart.unrest
        lumps += noise.eddies(3, (0.9, 0.7, 0.5, 0.3))
        lumps += noise.rolls(0, (0.7, 0.4)) * smoothstep(0.1, 0.35, noise.patches.octave(1))
        return density_fields(kinds, chart.ground + LAND_LIFT * chart.land, lumps.seen)


def _sheets(chart: Chart, noise: Textures) -> Partial:
    """Frontal cloud, combed by the jet in some regions and dappled in others."""
    eddies = noise.eddies(0, (0.22, 0.3, 0.32, 0.3, 0.22, 0.14, 0.1, 0.07, 0.05, 0.04, 0.03, 0.02))
    dappled = smoothstep(-0.2, 0.7, chart.grain)
    combed = noise.fibres(0, (0.28, 0.2, 0.12, 0.07)) * (1.0 - 0.6 * dappled)
    dapples = noise.heaps(1, (0.08, 0.1, 0.12, 0.14, 0.1, 0.06)) * (0.15 + dappled * chart.unrest)
    return chart.sheets + eddies + combed + dapples


def _stratus(chart: Chart, noise: Textures) -> Partial:
    """Closed cells with rifts between their banks, and open ones in the cold air."""
    banks = noise.patches(0, (0.36, 0.36, 0.28, 0.2, 0.14, 0.1, 0.07)) * (0.4 + 0.7 * chart.unrest)
    banks -= noise.eddies(0, (0.15, 0.2, 0.2, 0.1))
    rifts = 0.24 * noise.patches.creases(1, 0.06) + 0.1 * noise.eddies.creases(3, 0.08)
    closed = (0.1 + chart.closed_cells * (0.36 - 0.2 * chart.unrest)) * (1.0 - chart.open_cells)
    cells = noise.cells(chart.grain, 1) * closed - noise.cells(chart.grain, 0) * (
        0.6 * chart.open_cells
    )
    grain = noise.heaps(4, (0.13, 0.11, 0.08, 0.06, 0.04, 0.03))
    grain += noise.eddies(8, (0.07, 0.06, 0.05, 0.04, 0.04))
    rolls = noise.rolls(0, (0.2, 0.2)) * chart.streets
    return chart.stratus + banks - rifts + cells + grain * (0.65 + 0.45 * chart.grain) + rolls


def _cirrus(chart: Chart, noise: Textures) -> Partial:
    fibres = noise.fibres(0, (0.36, 0.34, 0.28, 0.22, 0.16, 0.12, 0.09, 0.07))
    patches = noise.eddies(1, (0.34, 0.34, 0.26, 0.17, 0.12, 0.09, 0.07, 0.05, 0.04))
    return chart.cirrus + fibres + patches


def _cumulus(chart: Chart, noise: Textures, inflow: Floats) -> Partial:
    """Over the sea it rings pools of cold air. Over warm land it is even, like popcorn."""
    oceanic = 1.0 - 0.6 * chart.popcorn
    pools = noise.cells(chart.grain, 0) * (-0.16 * oceanic - 0.25 * chart.open_cells)
    lanes = 0.2 * noise.patches.creases(0, 0.06) + 0.16 * noise.eddies.creases(2, 0.09)
    herds = noise.patches(1, (0.2, 0.24, 0.26, 0.26, 0.22)) * (oceanic * (0.4 + 0.7 * chart.unrest))
    streets = noise.rolls(0, (0.16, 0.36, 0.3)) * chart.streets
    broad = chart.cumulus + (pools + lanes) * (1.0 - 0.7 * chart.streets) + herds + streets
    broad += 0.45 * inflow - noise.eddies(1, (0.16, 0.16, 0.1)).seen
    # However likely they are, there is sinking air between them.
    broad = Partial(np.minimum(broad.seen, 0.42 * broad.seen - 0.01), broad.variance)

    small = smoothstep(-0.6, 0.8, chart.grain)
    thermals = broad + noise.heaps(3, (0.22 - 0.15 * small, 0.3 - 0.12 * small, 0.08))
    torn = noise.heaps(5, (0.2, 0.2, 0.12, 0.07, 0.04, 0.02))
    torn += noise.eddies(7, (0.16, 0.16, 0.14, 0.11, 0.08, 0.05, 0.03, 0.02))
    # The largest go on growing, most in unstable air. Only broad ones do, or they would be spikes.
    strong = np.maximum(thermals.seen - 0.12, 0.0)
    growth = 2.0 + 5.0 * smoothstep(-0.5, 0.4, chart.convection)
    return thermals + torn + strong * growth / np.sqrt(1.0 + 5.0 * strong)


def _towers(noise: Textures, towers: Floats) -> Floats:
    turrets = noise.heaps(1, (6.0, 9.0, 7.0, 3.0)).seen + 2.0 + 15.0 * towers
    return np.maximum(turrets, 0.0) * towers**0.7


def _anvils(noise: Textures, anvils: Floats) -> Partial:
    fringe = noise.eddies(2, (0.4, 0.5, 0.42, 0.32, 0.26, 0.2, 0.14, 0.08))
    fringe += noise.fibres(1, (0.3, 0.34, 0.32, 0.27, 0.18))
    near = smoothstep(-0.9, -0.45, anvils)
    return fringe * near + (0.7 * anvils + 0.4 * near - 0.28)
