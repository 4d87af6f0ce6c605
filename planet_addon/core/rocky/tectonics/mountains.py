"""Ranges, plateaus and rifts, as profiles of the distance to a plate border, varied by noise.

They are drawn by eye and not simulated. Distances are radians and heights metres.
"""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import bell, mix, smoothstep
from .cell_noise import CellNoise
from .continents import Continents
from .plates import Margin

USUAL_UPLIFT = 330.0
"""Metres that young ranges and their plateaus add to the mean height of the land."""


def young_ranges(
    noise: CellNoise, closing: Margin, continents: Continents
) -> tuple[Floats, Floats]:
    """Ranges along closing borders, and the plateaus behind them."""
    force, collision = smoothstep(0.0, 0.8, closing.speed), continents.collision
    inland = continents.inland + 0.035 * noise.fractal("bends", 7.0, 2, 0.7)
    vigour = smoothstep(-0.45, 0.35, noise.fractal("vigour", 4.5, 2))
    breadth = smoothstep(-0.25, 0.35, noise.fractal("breadth", 2.6, 2))
    width = mix(0.014, 0.027, smoothstep(-0.3, 0.35, noise.fractal("width", 7.0, 1)))
    massifs = np.maximum(1.0 + 0.6 * noise.fractal("massifs", 12.0, 2, 0.8), 0.0)
    strands = noise.strands("folds", closing, inland)

    from_crest = inland - 0.012 - width
    front = 0.8 * bell(from_crest, width) + 0.2 * bell(from_crest, 2.8 * width)
    front *= mix(2100.0, 4900.0, vigour) * mix(0.65, 1.1, strands)
    back = 0.05 + breadth * mix(0.09, 0.17, collision)
    belt = smoothstep(0.01, 0.04, inland) * smoothstep(back + 0.06, back - 0.02, inland)
    behind = belt * strands * strands * mix(900.0, 2000.0, vigour)
    ranges = np.maximum(front, behind) * massifs * force
    plateau = belt * breadth * mix(700.0, 2400.0, collision) * mix(0.5, 1.0, vigour)
    plateau = noise.cells.spread(plateau * force, 4) * (1 - front / 7000)

    # Worlds with many collisions spread their strength thinner.
    land = smoothstep(0.0, 0.1, continents.thickness).astype(np.float64)
    built = float(((ranges + plateau) * land).sum() / (land.sum() + 1.0))
    uplift_scale = min((USUAL_UPLIFT / (built + 1.0)) ** 0.6, 1.15)
    return ranges * uplift_scale**0.5, plateau * uplift_scale**1.5


def uplands(noise: CellNoise, faulted: Floats) -> Floats:
    """Broad plateaus, with escarpments along old faults."""
    raised = noise.fractal("uplands", 2.1, 5) + 0.2 * noise.blocks("horsts", 3.5, faulted)
    return 650.0 * smoothstep(0.02, 0.4, raised) + 1100.0 * np.maximum(raised - 0.2, 0.0)


def worn_ranges(noise: CellNoise, sutures: Margin, uplands: Floats) -> Floats:
    """What is left of earlier collisions, and the hills of the uplands."""
    strands = 0.35 + noise.strands("old folds", sutures, sutures.distance)
    left = smoothstep(-0.35, 0.3, noise.fractal("wear", 5.0, 2))
    hills = np.maximum(noise.fractal("hills", 11.0, 3, 0.65) + uplands / 1500 - 0.32, 0.0)
    return 1500.0 * sutures.speed * left * bell(sutures.distance, 0.04) * strands + 850.0 * hills


def rifts(noise: CellNoise, parting: Margin) -> Floats:
    """A chain of sunken floors between raised shoulders."""
    opened = smoothstep(-0.3, 0.3, noise.fractal("rifts", 10.0, 2))
    distance = np.abs(parting.distance + 0.03 * noise.fractal("rift steps", 14.0, 1))
    floors = mix(500.0, 1800.0, opened) * bell(distance, mix(0.009, 0.018, opened))
    shoulders = mix(500.0, 900.0, opened) * bell(distance, 0.05)
    return (shoulders - floors) * smoothstep(0.0, 0.3, parting.speed)
