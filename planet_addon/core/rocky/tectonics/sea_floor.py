"""The ocean's floor and its volcanoes. Distances are radians and heights metres."""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import bell, mix, smoothstep
from ...numerics.sphere import dot
from .cell_noise import CellNoise
from .continents import Continents
from .plates import Margin, PlateLayout

RIDGE_DEPTH, OLD_FLOOR_DEPTH, TRENCH_DEPTH = 1900.0, 5300.0, 3800.0
MOST_HOTSPOTS = 32


def spreading_floor(noise: CellNoise, parting: Margin) -> Floats:
    """Floor that sinks with the root of its age (Parsons and Sclater 1977)."""
    fractures = noise.fractal("fractures", 16.0, 2, 0.7, noise.toward(parting, 0.88))
    travelled = np.maximum(parting.distance * (1 + 0.3 * fractures) + 0.03 * fractures, 0.0)
    age = noise.cells.spread(travelled / (0.07 + 0.16 * parting.speed))
    rises = noise.fractal("rises", 3.5, 4, 0.55)
    depth = mix(RIDGE_DEPTH, OLD_FLOOR_DEPTH, np.tanh(0.9 * np.sqrt(age)))
    return 350.0 * rises + 5000.0 * np.clip(rises - 0.45, 0.0, 0.25) - depth


def trenches(closing: Margin, continents: Continents) -> Floats:
    sinking = closing.speed * (1 - continents.collision)
    return TRENCH_DEPTH * sinking * bell(continents.inland + 0.008, 0.012)


def island_arcs(noise: CellNoise, closing: Margin, inland: Floats, islands: float) -> Floats:
    """Volcanoes behind the trenches: about 0.8 reaches the surface from the deep floor."""
    vigour = noise.fractal("arcs", 4.5, 2, 0.7)
    vents = 0.85 * noise.fractal("vents", 24.0, 2, 0.8) + vigour
    height = np.clip(0.1 + 0.7 * islands**0.5 + vents, 0.0, 0.75 + 0.4 * islands**0.25)
    # Arcs swing to and from their trench, and spread where they are vigorous.
    behind = inland - 0.04 - 0.05 * noise.fractal("festoons", 8.0, 1)
    width = mix(0.013, 0.042, smoothstep(-0.1, 0.55, vigour))
    return height * smoothstep(0.0, 0.5, closing.speed) * bell(behind, width)


def hotspot_chains(noise: CellNoise, layout: PlateLayout, islands: float) -> Floats:
    """Volcanoes on the same scale, sinking as their plate carries them from the plume."""
    points = noise.cells.samples.points
    chains = np.zeros(points.shape[1], np.float32)
    plumes = noise.rng.child("plumes").directions(round(MOST_HOTSPOTS * islands))
    for plume in plumes.T.astype(np.float32):
        nearness = dot(points, plume[:, None])
        near = np.flatnonzero(nearness > 0.95)
        drift = layout.velocity[:, nearness.argmax(), None]
        gaps = points[:, near] - plume[:, None]
        along = np.clip(dot(gaps, drift) / (dot(drift, drift) + 1e-9), 0.0, 0.25)
        aside = gaps - drift * along
        chain = bell(np.sqrt(dot(aside, aside)), 0.017) * (1.1 - 1.8 * along)
        chains[near] = np.maximum(chains[near], chain)
    return chains * np.clip(0.9 + noise.fractal("seamounts", 36.0, 1), 0.0, 1.1)
